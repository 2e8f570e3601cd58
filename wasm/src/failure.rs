//! Errors, which JavaScript catches as a `SlimwireError`.

use crate::imports::{Diagnosis, diagnosis_of, error_of};
use slimwire_core::capture::Fault;
use slimwire_core::slim::Cause;
use slimwire_core::{Dialect, Error, ErrorKind};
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

impl From<Failure> for JsValue {
    fn from(Failure(fault): Failure) -> Self {
        let error = fault.error;
        let kind = format!("{:?}", error.kind());
        let diagnosis = fault.cause.and_then(diagnosis);
        error_of(&fault.to_string(), &kind, error.offset() as f64, error.amount(), diagnosis)
    }
}

pub fn diagnosis(cause: Cause) -> Option<Diagnosis> {
    diagnosis_of(cause.code(), &cause.to_string(), cause.dialect().map(Dialect::name))
}
