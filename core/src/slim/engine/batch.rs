//! How far the engine has come in a batch, and in the current instruction.

use super::finder::Finder;
use super::scratch::{Scratch, Span};
use super::{Args, Handle, Purpose};
use crate::Buffer;
pub(super) use crate::slim::messages::instruction::ACTOR;
use crate::slim::messages::instruction::is_optional;
use crate::slim::{Instruction, Item, Items, Mark, Operation};
use crate::text::find;

/// How far the engine has come in a batch. It borrows the instructions.
#[derive(Debug)]
pub struct Batch<'a> {
    pub(super) waiting: Items<'a>,
    /// The open frame of replies, until the batch ends.
    pub(super) frame: Option<Mark>,
    /// A control exception has ended the batch early.
    pub(super) stopped: bool,
    pub(super) stage: Stage<'a>,
    pub(super) current: Current<'a>,
    pub(super) built: Built,
    pub(super) finder: Option<Finder<'a>>,
}

impl Batch<'_> {
    /// How many instructions have not begun yet. A host that times instructions watches it change.
    pub fn remaining(&self) -> usize {
        self.waiting.len()
    }

    #[inline]
    pub(super) fn purpose(&self) -> Purpose {
        match (self.stage, self.current.operation) {
            (Stage::Evaluate { .. }, _) => Purpose::Keep,
            (Stage::Describe { .. } | Stage::LookUp { .. }, _) => Purpose::Show,
            (_, Some(Operation::Make { .. } | Operation::CallAndAssign { .. })) => Purpose::Keep,
            _ if self.current.is_query() => Purpose::Rows,
            _ => Purpose::Show,
        }
    }
}

/// The current instruction, as it arrived.
#[derive(Debug)]
pub(super) struct Current<'a> {
    pub(super) item: Item<'a>,
    pub(super) id: &'a str,
    /// None if it is malformed.
    pub(super) operation: Option<Operation<'a>>,
    pub(super) args: Items<'a>,
    /// Where its reply starts, which a later draft overwrites.
    pub(super) reply_start: Mark,
}

impl<'a> Current<'a> {
    #[inline(always)]
    pub(super) fn read(item: Item<'a>, reply_start: Mark) -> Self {
        match Instruction::read(item) {
            Some(Instruction { id, operation, args }) => {
                Self { item, id, operation: Some(operation), args, reply_start }
            }
            None => Self::malformed(item, reply_start),
        }
    }

    #[cold]
    pub(super) fn malformed(item: Item<'a>, reply_start: Mark) -> Self {
        let id = item.as_list().and_then(|list| list.get(0)).map_or("", |id| id.text());
        Self { item, id, operation: None, args: Items::default(), reply_start }
    }

    /// The instance that is made or called.
    #[inline(always)]
    pub(super) fn instance(&self) -> &'a str {
        match self.operation {
            Some(
                Operation::Make { instance, .. }
                | Operation::Call { instance, .. }
                | Operation::CallAndAssign { instance, .. },
            ) => instance,
            _ => "",
        }
    }

    #[inline(always)]
    pub(super) fn method(&self) -> &'a str {
        match self.operation {
            Some(Operation::Call { method, .. } | Operation::CallAndAssign { method, .. }) => {
                method
            }
            _ => "",
        }
    }

    /// The symbol that keeps a call's result.
    #[inline(always)]
    pub(super) fn symbol(&self) -> Option<&'a str> {
        match self.operation {
            Some(Operation::CallAndAssign { symbol, .. }) => Some(symbol),
            _ => None,
        }
    }

    pub(super) fn is_make(&self) -> bool {
        matches!(self.operation, Some(Operation::Make { .. }))
    }

    #[inline(always)]
    pub(super) fn calls(&self, name: &str, count: usize) -> bool {
        self.args.len() == count && self.method() == name
    }

    /// Whether the instance belongs to this kind of table. FitNesse starts its name with the kind.
    pub(super) fn is_in(&self, kind: &str) -> bool {
        find(kind, self.instance().as_bytes()).is_some()
    }

    #[inline(always)]
    pub(super) fn is_query(&self) -> bool {
        self.calls("query", 0) && self.symbol().is_none() && self.instance() != ACTOR
    }

    pub(super) fn is_optional(&self) -> bool {
        is_optional(self.instance(), self.method(), self.args.len())
    }
}

/// What the current instruction has built in the scratch space. The fields are in the order of
/// their bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Built {
    /// Its arguments, if symbols had to be replaced in them.
    pub(super) args: Option<Span>,
    /// The class that is sought, as it was written but with symbols replaced.
    pub(super) class: Span,
    /// The static method that is sought in that class.
    pub(super) static_method: Option<Span>,
    /// Where the names that are tried start. Each try overwrites the last.
    pub(super) tries: usize,
}

/// Why an object is being described.
#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    /// An argument refers to it.
    Argument,
    /// The method returned it.
    Result,
    /// Its `toString` was called.
    Text,
}

/// What happens next to the current instruction.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stage<'a> {
    // These wait for the host's outcome.
    Construct {
        place: Place,
        class: Span,
    },
    Invoke(Attempt),
    InvokeStatic {
        place: Place,
        class: Span,
        method: Span,
        swapped: bool,
    },
    SystemUnderTest {
        object: Handle,
    },
    Describe {
        object: Handle,
        role: Role,
    },
    ListMethods {
        object: Handle,
    },
    Evaluate {
        source: &'a str,
    },
    /// The host describes the object that a lookup starts from.
    LookUp {
        object: Handle,
        source: &'a str,
    },
    NotEvaluated {
        source: &'a str,
    },
    /// The host is asked to load this.
    Import {
        path: &'a str,
    },
    MatchPattern {
        pattern: Span,
        text: Span,
    },

    // The engine takes these steps without the host. Each is a stage of its own, because it writes
    // to the scratch space, which the host's last outcome may still borrow.
    Between,
    Started,
    Replace,
    SeekClass {
        after: Option<Place>,
    },
    Swap(Attempt),
    SwapStatic {
        place: Place,
        class: Span,
    },
    SeekLibrary {
        below: usize,
    },
    Answered,
}

impl Stage<'_> {
    pub(super) fn awaits_outcome(self) -> bool {
        matches!(
            self,
            Self::Construct { .. }
                | Self::Invoke(_)
                | Self::InvokeStatic { .. }
                | Self::SystemUnderTest { .. }
                | Self::Describe { .. }
                | Self::ListMethods { .. }
                | Self::Evaluate { .. }
                | Self::LookUp { .. }
                | Self::Import { .. }
                | Self::MatchPattern { .. }
        )
    }
}

/// One try at a method.
#[derive(Clone, Copy, Debug)]
pub(super) struct Attempt {
    pub(super) target: Target,
    pub(super) object: Handle,
    /// Whether the name's first letter is in the other case.
    pub(super) swapped: bool,
}

/// What the object is to the call.
#[derive(Clone, Copy, Debug)]
pub(super) enum Target {
    Instance,
    SystemUnderTest,
    Library(usize),
}

/// Where a class is sought. The order is: by itself, under each import from the latest back, and
/// then, with its first letter's case swapped, under each import again and last by itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) import: Option<usize>,
    pub(super) swapped: bool,
}

impl Place {
    pub(super) const FIRST: Self = Self { import: None, swapped: false };
}

impl<B: Buffer> Scratch<B> {
    /// The arguments of the current instruction: those built here, or else those on the wire.
    #[inline]
    pub(super) fn args<'a>(&'a self, batch: &Batch<'a>) -> Args<'a> {
        match batch.built.args {
            Some(span) => Args::built(self.get(span), batch.current.args.len()),
            None => batch.current.args.into(),
        }
    }
}
