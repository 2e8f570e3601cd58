//! Whatever is sent and whatever the host answers, the reply is well formed and each handle is released once.

use arbitrary::{Result, Unstructured};
use slimwire_core::slim::generate::Tree;
use slimwire_core::slim::{
    Answer, Arg, Args, Client, ClientEvent, Control, Engine, Exception, Handle, List, Outcome,
    Request, grammar,
};
use slimwire_core::{Buffer, Dialect};
use std::collections::HashSet;

const NAMES: &[&str] = &[
    "a",
    "ab",
    "größe",
    "Ärger",
    "library1",
    "library2",
    "scriptTableActor",
    "p.Q",
    "",
    "$a",
    "x$ab$größe",
    " $a = ",
];
const METHODS: &[&str] =
    &["m", "Über", "9", "getFixture", "pushFixture", "PopFixture", "cloneSymbol"];

fn argument(source: &mut Unstructured<'_>, depth: usize) -> Result<Tree> {
    Ok(match source.int_in_range(0..=9)? {
        0..=5 => Tree::Text(source.choose(NAMES)?.to_string()),
        6 | 7 if depth > 0 => Tree::List(
            (0..source.int_in_range(0..=3)?)
                .map(|_| argument(source, depth - 1))
                .collect::<Result<_>>()?,
        ),
        8 => Tree::Text("é".repeat(source.int_in_range(0..=200)?)),
        _ => source.arbitrary()?,
    })
}

fn instruction(source: &mut Unstructured<'_>, id: usize) -> Result<Tree> {
    let (name, other, method) =
        (*source.choose(NAMES)?, *source.choose(NAMES)?, *source.choose(METHODS)?);
    let words: &[&str] = match source.int_in_range(0..=9)? {
        0 => &["import", name],
        1 | 2 => &["make", name, other],
        3 | 4 => &["call", name, method],
        5..=7 => &["callAndAssign", other, name, method],
        8 => &["assign", name],
        _ => &[name],
    };
    let mut items: Vec<_> =
        [&*id.to_string()].iter().chain(words).map(|word| Tree::Text(word.to_string())).collect();
    for _ in 0..source.int_in_range(0..=2)? {
        items.push(argument(source, 2)?);
    }
    Ok(Tree::List(items))
}

fn assert_alive(args: Args<'_>, live: &HashSet<Handle>) {
    assert_eq!(args.len(), args.count());
    assert!(args.map(|arg| arg.to_string()).eq(args.to_buf().args().map(|arg| arg.to_string())));
    for arg in args {
        match arg {
            Arg::Object { handle, .. } => assert!(live.contains(&handle)),
            Arg::List(items) => assert_alive(items, live),
            _ => {}
        }
    }
}

fn outcome(source: &mut Unstructured<'_>) -> Result<Outcome<'static>> {
    Ok(match source.int_in_range(0..=15)? {
        0..=4 => Outcome::Object(Handle(source.int_in_range(0..=5)?)),
        5..=8 => Outcome::NotFound("Class"),
        9 => Outcome::Text(source.choose(NAMES)?),
        10 => Outcome::List(
            List::parse("[000002:000002:😀:000009:[000000:]:]".as_bytes(), Dialect::Utf16).unwrap(),
        ),
        11 => Outcome::Exception(
            Exception::new("a >> b")
                .with_control(Control::ALL.get(source.int_in_range(0..=12)?).copied()),
        ),
        _ => *source.choose(&[
            Outcome::Void,
            Outcome::Null,
            Outcome::NoConstructor,
            Outcome::NoConverter("T"),
            Outcome::TimedOut(1),
        ])?,
    })
}

fn converse(mut engine: Engine<impl Buffer>, source: &mut Unstructured<'_>) -> Result<()> {
    let (mut live, mut client) = (HashSet::new(), Client::new(Vec::new(), Vec::new()));
    client.feed(&mut &b"Slim -- V0.5\n"[..]).unwrap();
    engine.set_tracing(source.arbitrary()?);
    while !source.is_empty() {
        let count = source.int_in_range(0..=12)?;
        let frame =
            Tree::List((0..count).map(|id| instruction(source, id)).collect::<Result<_>>()?)
                .to_frame(Dialect::Utf16);
        let mut batch =
            engine.begin(List::parse(grammar::frame(&frame).unwrap().1, Dialect::Utf16).unwrap());
        while let Some(request) = engine.next(&mut batch) {
            match request {
                Request::Release { object } => assert!(live.remove(&object), "released twice"),
                Request::Construct { args, .. } => assert_alive(args, &live),
                Request::Invoke { object, args, .. } => {
                    assert!(live.contains(&object));
                    assert_alive(args, &live);
                }
                Request::Describe { object } | Request::SystemUnderTest { object } => {
                    assert!(live.contains(&object))
                }
                _ => {}
            }
            let takes_outcome = !matches!(
                request,
                Request::Release { .. } | Request::Started { .. } | Request::Answered { .. }
            );
            let outcome = if takes_outcome { outcome(source)? } else { Outcome::Void };
            live.extend(if let Outcome::Object(handle) = outcome { Some(handle) } else { None });
            assert_eq!(engine.resolve(&mut batch, outcome).is_ok(), takes_outcome);
        }
        client.send().unwrap();
        let Some(ClientEvent::Replies(mut replies)) =
            client.feed(&mut engine.reply().unwrap()).unwrap()
        else {
            panic!("no replies")
        };
        let answered = replies.list().len();
        let last = (0..answered)
            .map(|id| replies.find(&id.to_string()).expect("replies keep their ids").answer)
            .fold(None, |_, answer| Some(answer));
        assert!(
            answered == count
                || matches!(last, Some(Answer::Exception(Exception { control: Some(_), .. })))
        );
    }
    while let Some(object) = engine.release_next() {
        assert!(live.remove(&object), "released twice");
    }
    assert!(live.is_empty(), "never released");
    client.finish().unwrap();
    Ok(())
}

pub fn engine(data: &[u8]) {
    let source = &mut Unstructured::new(data);
    let [tables, scratch, reply] =
        source.arbitrary::<[u8; 3]>().unwrap().map(|size| 4 * usize::from(size));
    if tables % 3 == 0 {
        converse(Engine::default(), source).unwrap();
    } else {
        converse(
            Engine::new(
                &mut vec![0xAA; tables][..],
                &mut vec![0xAA; scratch][..],
                &mut vec![0xAA; 256 + reply][..],
            ),
            source,
        )
        .unwrap();
    }
}
