//! The rules of a call: what happens between the engine's request and the fixture's body.
//!
//! These rules decide verdicts, so every host uses them and none has its own. A host only reflects,
//! marshals and calls. Like the engine, they need no allocator.
//!
//! | Step | The host says | The core decides |
//! |---|---|---|
//! | [Choose](Call) | A class's [members](Member) | Which of them a name and its arguments mean |
//! | [Convert](convert) | The [type](Type) of a parameter | Its [value](Value), or the [refusal](Refusal) |
//! | [Report](report) | The [shape](Node) of the result | What the page sees |
//!
//! ```
//! use slimwire_core::slim::Arg;
//! use slimwire_core::slim::call::{Refusal, Type, Value, convert};
//!
//! let byte = Type::unsigned(8);
//! assert!(matches!(convert(Arg::Text("12"), byte), Some(Value::Unsigned(12))));
//!
//! let cell = Arg::Text("256");
//! assert!(convert(cell, byte).is_none());
//! assert_eq!(
//!     Refusal::new(cell, byte).in_argument(2).to_string(),
//!     "Can't convert \"256\" to an unsigned integer of 8 bits (argument 2)"
//! );
//! ```

mod choose;
mod convert;
mod names;
mod refusal;
mod report;
mod types;

pub use choose::{Call, Member, Role, Route, list_members};
pub use convert::{Elements, Value, convert};
pub use names::Naming;
pub use refusal::Refusal;
pub use report::{Node, report, spell_nodes, thrown};
pub use types::{Kind, Type};
