//! A batch that is sent in steps gets the reply that it would have got whole.

use arbitrary::{Result, Unstructured};
use slimwire_core::Dialect;
use slimwire_core::slim::generate::Tree;
use slimwire_core::slim::{
    Control, Engine, Exception, Handle, List, Outcome, Request, Steps, grammar,
};

/// A server whose answers depend on every call before.
#[derive(Default)]
pub struct Server {
    engine: Engine<Vec<u8>>,
    calls: usize,
}

impl Server {
    pub fn answer(&mut self, frame: &[u8]) -> Vec<u8> {
        let mut batch = self.engine.begin(list_in(frame));
        while let Some(request) = self.engine.next(&mut batch) {
            let said;
            let outcome = match request {
                Request::Release { .. } => continue,
                Request::Construct { .. } => Outcome::Object(Handle(self.calls)),
                Request::Invoke { method, mut args, .. } => {
                    said = format!(
                        "{}{}",
                        args.next().map_or(String::new(), |arg| arg.to_string()),
                        self.calls
                    );
                    outcome_of(method, &said)
                }
                _ => Outcome::Null,
            };
            self.calls += 1;
            self.engine.resolve(&mut batch, outcome).unwrap();
        }
        self.engine.reply().unwrap().into()
    }
}

fn outcome_of<'a>(method: &str, said: &'a str) -> Outcome<'a> {
    let interrupt = |control| Outcome::Exception(Exception::new(said).with_control(Some(control)));
    match method {
        "say" => Outcome::Text(said),
        "fail" => Outcome::Exception(Exception::new(said)),
        "throw" => Outcome::Exception(Exception::default().with_detail(said)),
        "stop" => interrupt(Control::StopTest),
        "ignore" => interrupt(Control::IgnoreAllTests),
        _ => Outcome::NotFound("Class"),
    }
}

pub fn list_in(frame: &[u8]) -> List<'_> {
    List::parse(grammar::length(frame).unwrap().0, Dialect::Utf16).unwrap()
}

fn instruction(id: usize, source: &mut Unstructured<'_>) -> Result<Tree> {
    const METHODS: [&str; 9] =
        ["say", "say", "say", "say", "fail", "throw", "none", "stop", "ignore"];
    const WORDS: [&str; 5] = ["$v", "😀", "__EXCEPTION__:ABORT_SLIM_TEST:", "ABORT_SLIM_TEST:", ""];
    let method = *source.choose(&METHODS)?;
    let id = id.to_string();
    let words = match source.int_in_range(0..=7)? {
        0 => return source.arbitrary(),
        1 | 2 => vec![&id, "make", "it", "Class"],
        3 => vec![&id, "callAndAssign", "v", "it", method],
        _ => vec![&id, "call", "it", method],
    };
    let argument = match source.arbitrary()? {
        true => Tree::Text(source.choose(&WORDS)?.to_string()),
        false => source.arbitrary()?,
    };
    Ok(Tree::List(
        words.into_iter().map(|word| Tree::Text(word.into())).chain([argument]).collect(),
    ))
}

pub fn batch(source: &mut Unstructured<'_>) -> Vec<u8> {
    let count = source.int_in_range(0..=8).unwrap();
    let instructions = (0..count).map_while(|id| instruction(id, source).ok());
    Tree::List(instructions.collect()).to_frame(Dialect::Utf16)
}

pub fn steps(data: &[u8]) {
    let source = &mut Unstructured::new(data);
    let mut whole = Server::default();
    let mut stepped = Server::default();
    for _ in 0..3 {
        let frame = batch(source);
        let mut steps = Steps::new(list_in(&frame));
        let mut refused = steps.clone();
        while steps.current().is_some() {
            steps.join(list_in(&stepped.answer(&steps.frame())));
        }
        assert_eq!(String::from_utf8(steps.reply()), String::from_utf8(whole.answer(&frame)));
        while refused.current().is_some() {
            refused.fail(Exception::new("too large"));
        }
        assert_eq!(list_in(&refused.reply()).len(), list_in(&frame).len());
    }
}
