//! Errors, as the text that `errors.ts` makes a `SlimwireError` of.

use slimwire_core::capture::Fault;
use slimwire_core::{Error, ErrorKind};
use wasm_bindgen::JsValue;

pub type Answer<T = ()> = Result<T, Failure>;

pub struct Failure(pub Fault);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(Fault::new(error, &[], 0, None))
    }
}

impl From<ErrorKind> for Failure {
    fn from(kind: ErrorKind) -> Self {
        Error::from(kind).into()
    }
}

/// Fields between zero bytes, which no message holds.
impl From<Failure> for JsValue {
    fn from(Failure(fault): Failure) -> Self {
        let error = fault.error;
        let cause = fault.cause.map(crate::values::describe).unwrap_or_default();
        format!("{:?}\0{}\0{}\0{fault}\0{cause}", error.kind(), error.offset(), error.amount())
            .into()
    }
}
