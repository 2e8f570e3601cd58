//! Fixtures in C, listed in a table. It takes the place of a host's own dispatch, and needs no
//! heap.

mod arguments;
mod board;
mod call;
mod dispatch;
mod entry;
mod objects;
mod results;
mod returned;
mod run;
#[cfg(feature = "hosted")]
mod serve;

pub use arguments::*;
pub use board::*;
pub use call::*;
pub use entry::*;
pub use results::*;
pub use run::*;
#[cfg(feature = "hosted")]
pub use serve::*;
