//! A copy of a request, which a fixture can go on using after the engine has given up on it.

use slimwire_core::slim::{ArgsBuf, Handle, Purpose, Request};

/// Its storage is used again for the next request, so that copying allocates nothing.
pub(super) struct Job {
    /// The request without what it borrows.
    shape: Request<'static>,
    first_text: String,
    second_text: String,
    args: ArgsBuf,
    pub(super) purpose: Purpose,
}

impl Job {
    pub(super) fn new() -> Self {
        Self {
            shape: Request::Release { object: Handle(0) },
            first_text: String::new(),
            second_text: String::new(),
            args: ArgsBuf::default(),
            purpose: Purpose::Show,
        }
    }

    #[inline]
    pub(super) fn set(&mut self, request: Request<'_>, purpose: Purpose) {
        self.purpose = purpose;
        let no_args = Default::default();
        self.shape = match request {
            Request::Invoke { object, method, args } => {
                method.clone_into(&mut self.first_text);
                self.args.set(args);
                Request::Invoke { object, method: "", args: no_args }
            }
            Request::Construct { class, args } => {
                class.clone_into(&mut self.first_text);
                self.args.set(args);
                Request::Construct { class: "", args: no_args }
            }
            Request::InvokeStatic { class, method, args } => {
                class.clone_into(&mut self.first_text);
                method.clone_into(&mut self.second_text);
                self.args.set(args);
                Request::InvokeStatic { class: "", method: "", args: no_args }
            }
            Request::Evaluate { source } => {
                source.clone_into(&mut self.first_text);
                Request::Evaluate { source: "" }
            }
            Request::Import { path } => {
                path.clone_into(&mut self.first_text);
                Request::Import { path: "" }
            }
            Request::MatchPattern { pattern, text } => {
                pattern.clone_into(&mut self.first_text);
                text.clone_into(&mut self.second_text);
                Request::MatchPattern { pattern: "", text: "" }
            }
            Request::SystemUnderTest { object } => Request::SystemUnderTest { object },
            Request::Describe { object } => Request::Describe { object },
            Request::ListMethods { object } => Request::ListMethods { object },
            Request::Release { object } => Request::Release { object },
            _ => unreachable!("the engine makes no other request of a host"),
        };
    }

    #[inline]
    pub(super) fn request(&self) -> Request<'_> {
        let first = &self.first_text;
        let second = &self.second_text;
        match self.shape {
            Request::Invoke { object, .. } => {
                Request::Invoke { object, method: first, args: self.args.args() }
            }
            Request::Construct { .. } => {
                Request::Construct { class: first, args: self.args.args() }
            }
            Request::InvokeStatic { .. } => {
                Request::InvokeStatic { class: first, method: second, args: self.args.args() }
            }
            Request::Evaluate { .. } => Request::Evaluate { source: first },
            Request::Import { .. } => Request::Import { path: first },
            Request::MatchPattern { .. } => Request::MatchPattern { pattern: first, text: second },
            plain => plain,
        }
    }
}
