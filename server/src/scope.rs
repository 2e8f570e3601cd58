//! What a host may know and change while it answers a request.

use crate::OutcomeSlot;
use slimwire_core::slim::{self, Outcome, Purpose};
use slimwire_core::{ErrorKind, Result};
use std::cell::RefCell;

/// The conversation's symbols, and the purpose of the current request.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub(crate) purpose: Purpose,
    pub(crate) symbols: &'a dyn SymbolTable,
}

impl Scope<'_> {
    /// The scope of a request that belongs to no instruction. It has no symbols.
    pub(crate) const EMPTY: Scope<'static> = Scope { purpose: Purpose::Show, symbols: &() };

    /// What the result is for.
    #[inline]
    pub fn purpose(&self) -> Purpose {
        self.purpose
    }

    /// A copy of the symbol `name`, given without its `$`: `Text`, `List`, `Object` or `Null`.
    /// A handle is lent until the instruction ends.
    pub fn symbol(&self, name: &str) -> Option<OutcomeSlot> {
        self.symbols.get(name)
    }

    /// Gives the symbol `name` a value: `Text`, `List`, `Object` or `Null`.
    /// Fails once the instruction has timed out; a new handle is then still the host's to release.
    pub fn assign(&self, name: &str, value: Outcome<'_>) -> Result<()> {
        self.symbols.set(name, value)
    }
}

/// Access to the engine's symbols. Under a time limit, it takes a lock.
pub(crate) trait SymbolTable {
    fn get(&self, name: &str) -> Option<OutcomeSlot>;
    fn set(&self, name: &str, value: Outcome<'_>) -> Result<()>;
}

impl SymbolTable for RefCell<slim::Scope<'_, Vec<u8>>> {
    fn get(&self, name: &str) -> Option<OutcomeSlot> {
        let mut copy = OutcomeSlot::default();
        copy.set(self.borrow().symbol(name)?);
        Some(copy)
    }

    fn set(&self, name: &str, value: Outcome<'_>) -> Result<()> {
        self.borrow_mut().assign(name, value)
    }
}

impl SymbolTable for () {
    fn get(&self, _: &str) -> Option<OutcomeSlot> {
        None
    }

    fn set(&self, _: &str, _: Outcome<'_>) -> Result<()> {
        Err(ErrorKind::OutOfOrder.into())
    }
}
