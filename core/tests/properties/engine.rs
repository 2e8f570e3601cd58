//! Whatever is sent and whatever the host answers, the reply is well formed and each handle is
//! released once.

use arbitrary::{Result, Unstructured};
use slimwire_core::slim::generate::Tree;
use slimwire_core::slim::{
    Answer, Arg, Args, Client, ClientEvent, Control, Engine, Exception, Handle, List, Offers,
    Outcome, Request, Scope, grammar,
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
    "$`a`",
    "x$`1`$`2`",
    "p.Q.m",
    "queryTable_0",
    "tableTable_0",
    slimwire_core::slim::HANDLES_SYMBOLS,
];
/// What a fixture might say that FitNesse could take for protocol.
const WORDS: &[&str] = &[
    "a >> b",
    "true",
    " ",
    "TIMED_OUT",
    "x NO_INSTANCE",
    "message:<<NO_METHOD_IN_CLASS>>",
    "message:<<",
    "IGNORE_ALL_TESTS:",
    "__EXCEPTION__:IGNORE_SCRIPT_TEST:",
    "[000001:000032:x__EXCEPTION__:IGNORE_ALL_TESTS::]",
    "[000001:000044:<table><tr><td>a</td><td>b</td></tr></table>:]",
    "<table class=\"hash_table\">\r\n",
];
const METHODS: &[&str] = &[
    "m",
    "Über",
    "9",
    "getFixture",
    "pushFixture",
    "PopFixture",
    "cloneSymbol",
    "toString",
    "Q.m",
    "query",
    "table",
    "doTable",
];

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
    let name = *source.choose(NAMES)?;
    let other = *source.choose(NAMES)?;
    let method = *source.choose(METHODS)?;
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
    Ok(match source.int_in_range(0..=18)? {
        0..=4 => Outcome::Object(Handle(source.int_in_range(0..=5)?)),
        5..=8 => Outcome::NotFound("Class"),
        9 => Outcome::Text(source.choose(NAMES)?),
        16 => Outcome::Text(source.choose(WORDS)?),
        17 => Outcome::Exception(Exception::default().with_detail(source.choose(WORDS)?)),
        18 => Outcome::NotFound(""),
        10 => Outcome::List(
            List::parse("[000002:000002:😀:000009:[000000:]:]".as_bytes(), Dialect::Utf16).unwrap(),
        ),
        11 => Outcome::Exception(
            Exception::new(source.choose(WORDS)?)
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

/// Reads and assigns symbols as a fixture would. A handle that is taken must be released later.
fn meddle(
    mut scope: Scope<'_, impl Buffer>,
    live: &mut HashSet<Handle>,
    source: &mut Unstructured<'_>,
) -> Result<()> {
    for _ in 4..source.int_in_range(0..=7)? {
        let name = source.choose(NAMES)?;
        if let Some(Outcome::Object(handle)) = scope.symbol(name) {
            assert!(live.contains(&handle));
        }
        let value = outcome(source)?;
        if let (Ok(()), Outcome::Object(handle)) = (scope.assign(name, value), value) {
            live.insert(handle);
        }
    }
    Ok(())
}

/// FitNesse obeys a tag wherever it stands, so one may stand only at the start of an exception.
fn assert_has_no_stray_tag(reply: &[u8], stops: usize) {
    let reply = String::from_utf8_lossy(reply);
    let tags = ["__EXCEPTION__:IGNORE_", "__EXCEPTION__:ABORT_"];
    let found: usize = tags.iter().map(|tag| reply.matches(tag).count()).sum();
    assert!(found <= stops + reply.matches("reply buffer is full").count(), "{reply}");
}

fn converse(mut engine: Engine<impl Buffer>, source: &mut Unstructured<'_>) -> Result<()> {
    let mut live = HashSet::new();
    let mut client = Client::new(Vec::new(), Vec::new());
    let mut offers = Offers::NONE;
    [offers.static_calls, offers.method_lists, offers.expressions, offers.patterns] =
        source.arbitrary()?;
    engine.set_offers(offers);
    client.feed(&mut &b"Slim -- V0.5\n"[..]).unwrap();
    engine.set_tracing(source.arbitrary()?);
    while !source.is_empty() {
        let count = source.int_in_range(0..=12)?;
        let frame =
            Tree::List((0..count).map(|id| instruction(source, id)).collect::<Result<_>>()?)
                .to_frame(Dialect::Utf16);
        let mut batch =
            engine.begin(List::parse(grammar::frame(&frame).unwrap().1, Dialect::Utf16).unwrap());
        let mut stops = 0;
        while let Some((request, scope)) = engine.next_in_scope(&mut batch) {
            match request {
                Request::Release { object } => assert!(live.remove(&object), "released twice"),
                Request::Construct { args, .. } => assert_alive(args, &live),
                Request::InvokeStatic { args, .. } => {
                    assert!(offers.static_calls);
                    assert_alive(args, &live);
                }
                Request::ListMethods { object } => {
                    assert!(offers.method_lists && live.contains(&object))
                }
                Request::Evaluate { .. } => assert!(offers.expressions),
                Request::MatchPattern { .. } => assert!(offers.patterns),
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
            if takes_outcome {
                meddle(scope, &mut live, source)?;
            }
            let outcome = if takes_outcome { outcome(source)? } else { Outcome::Void };
            stops += usize::from(matches!(
                outcome,
                Outcome::Exception(Exception { control: Some(_), .. })
            ));
            live.extend(if let Outcome::Object(handle) = outcome { Some(handle) } else { None });
            assert_eq!(engine.resolve(&mut batch, outcome).is_ok(), takes_outcome);
        }
        assert_has_no_stray_tag(engine.reply().unwrap(), stops);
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
