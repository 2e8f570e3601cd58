//! The five instructions, typed.

use crate::slim::{Item, Items, Writer};
use crate::{Buffer, ErrorKind, Result};

/// The instance of a script table.
pub(crate) const ACTOR: &str = "scriptTableActor";

pub(crate) fn is_optional(instance: &str, method: &str, count: usize) -> bool {
    let is_listed = match count {
        0 => matches!(method, "reset" | "execute" | "beginTable" | "endTable"),
        1 => method == "table",
        _ => false,
    };
    is_listed && instance != ACTOR
}

/// What an instruction asks for, apart from its id and arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named as the specification names them")]
pub enum Operation<'a> {
    /// Adds a path under which classes are sought.
    Import { path: &'a str },
    /// Constructs an instance.
    Make { instance: &'a str, class: &'a str },
    /// Calls a method.
    Call { instance: &'a str, method: &'a str },
    /// Calls a method and keeps its result in a symbol.
    CallAndAssign { symbol: &'a str, instance: &'a str, method: &'a str },
    /// Keeps its one argument in a symbol.
    Assign { symbol: &'a str },
}

/// One instruction of a batch.
///
/// ```
/// use slimwire_core::slim::{Instruction, Operation, Writer};
///
/// let call = Operation::Call { instance: "till", method: "add" };
/// let mut writer = Writer::new([0; 128]);
/// writer.list(|batch| batch.instruction("id1", call, |args| args.text("7")));
///
/// let read = Instruction::parse(writer.finish_list()?.get(0).unwrap())?;
/// assert_eq!((read.id, read.operation, read.args.len()), ("id1", call, 1));
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Instruction<'a> {
    /// What its reply will carry.
    pub id: &'a str,
    /// What it asks for.
    pub operation: Operation<'a>,
    /// The arguments; for `assign`, the value.
    pub args: Items<'a>,
}

impl<'a> Instruction<'a> {
    /// Reads an item of a batch. Operation names ignore case.
    #[inline]
    pub fn parse(item: Item<'a>) -> Result<Self> {
        Self::read(item).ok_or(ErrorKind::BadInstruction.into())
    }

    /// Whether it calls one of the methods that FitNesse tries on every table, and that a fixture
    /// may lack.
    pub fn is_optional(&self) -> bool {
        let Operation::Call { instance, method } = self.operation else { return false };
        is_optional(instance, method, self.args.len())
    }

    #[inline(always)]
    pub(crate) fn read(item: Item<'a>) -> Option<Self> {
        let mut items = Items::unchecked(item)?;
        let mut word = || items.next().map(|item| item.text());
        let id = word()?;
        let name = word()?;
        let first = word()?;
        let is = |known: &str| name == known || name.eq_ignore_ascii_case(known);
        let operation = if is("call") {
            Operation::Call { instance: first, method: word()? }
        } else if is("make") {
            Operation::Make { instance: first, class: word()? }
        } else if is("callAndAssign") {
            Operation::CallAndAssign { symbol: first, instance: word()?, method: word()? }
        } else if is("import") {
            Operation::Import { path: first }
        } else if is("assign") && items.count > 0 {
            Operation::Assign { symbol: first }
        } else {
            return None;
        };
        items.ended_well().then_some(Self { id, operation, args: items })
    }
}

impl<B: Buffer> Writer<B> {
    /// An instruction, whose arguments `args` writes.
    pub fn instruction(
        &mut self,
        id: &str,
        operation: Operation<'_>,
        args: impl FnOnce(&mut Self),
    ) {
        let mark = self.open_instruction(id, operation);
        args(self);
        self.close(mark);
    }

    /// Starts an instruction. Write its arguments, then [close](Self::close) it.
    pub fn open_instruction(&mut self, id: &str, operation: Operation<'_>) -> super::Mark {
        let words: &[&str] = match operation {
            Operation::Import { path } => &[id, "import", path],
            Operation::Make { instance, class } => &[id, "make", instance, class],
            Operation::Call { instance, method } => &[id, "call", instance, method],
            Operation::CallAndAssign { symbol, instance, method } => {
                &[id, "callAndAssign", symbol, instance, method]
            }
            Operation::Assign { symbol } => &[id, "assign", symbol],
        };
        let mark = self.open();
        words.iter().for_each(|word| self.text(word));
        mark
    }
}
