//! What the engine answers where a wrong reply would put a wrong verdict on the page.
//! In the expected texts, `·` is the word joiner.

use serde_json::{Value, json};
use slimwire_core::slim::convert::{HashTable, QueryRow};
use slimwire_core::slim::{
    Control, Engine, Exception, Habits, Handle, Item, Offers, Outcome, Request, Writer,
};
use slimwire_core::{Dialect, slim::List, slim::grammar};

fn write(value: &Value, writer: &mut Writer<Vec<u8>>) {
    match value.as_array() {
        Some(items) => writer.list(|writer| items.iter().for_each(|item| write(item, writer))),
        None => writer.text(value.as_str().unwrap()),
    }
}

fn written(list: &Value) -> Writer<Vec<u8>> {
    let mut writer = Writer::new(Vec::new());
    write(list, &mut writer);
    writer
}

fn json_of(item: Item<'_>) -> Value {
    let text = || item.text().replace('\u{2060}', "·").into();
    item.as_list().map_or_else(text, |list| list.iter().map(json_of).collect())
}

/// The value of each reply to a batch, whose instructions are given without their ids.
fn run<'a>(
    engine: &mut Engine<Vec<u8>>,
    instructions: Value,
    mut host: impl FnMut(Request<'_>) -> Outcome<'a>,
) -> Vec<Value> {
    let with_id = |words: &Value| [&[json!("id")], &words.as_array().unwrap()[..]].concat();
    let batch = written(&instructions.as_array().unwrap().iter().map(with_id).collect());
    let mut batch = engine.begin(batch.finish_list().unwrap());
    while let Some(request) = engine.next(&mut batch) {
        if !matches!(request, Request::Release { .. }) {
            let outcome = host(request);
            engine.resolve(&mut batch, outcome).unwrap();
        }
    }
    let payload = grammar::frame(engine.reply().unwrap()).unwrap().1;
    List::parse(payload, Dialect::Utf16)
        .unwrap()
        .iter()
        .map(|pair| json_of(pair)[1].clone())
        .collect()
}

/// The reply to the last of `calls` on `instance`, when each has this outcome.
fn reply_to(instance: &str, calls: &[Value], outcome: Outcome<'_>) -> Value {
    let call = |words: &Value| {
        Value::from([&[json!("call"), json!(instance)], &words.as_array().unwrap()[..]].concat())
    };
    let batch = [json!(["make", instance, "Class"])].into_iter().chain(calls.iter().map(call));
    let host = |request: Request<'_>| match request {
        Request::Construct { .. } => Outcome::Object(Handle(1)),
        _ => outcome,
    };
    run(&mut Engine::default(), batch.collect(), host).pop().unwrap()
}

fn reply(outcome: Outcome<'_>) -> Value {
    reply_to("it", &[json!(["method"])], outcome)
}

fn reply_with_list(instance: &str, calls: &[Value], list: Value) -> Value {
    reply_to(instance, calls, Outcome::List(written(&list).finish_list().unwrap()))
}

#[test]
fn a_message_is_never_a_code() {
    for (message, sent) in [
        ("plain", "message:<<plain>>"),
        ("TIMED_OUT", "message:<<·TIMED_OUT>>\nTIMED_OUT"),
        ("NO_CLASS x", "message:<<·NO_CLASS x>>\nNO_CLASS x"),
        ("NO_CLASSES", "message:<<NO_CLASSES>>"),
        ("  ", "message:<<·  >>\n  "),
        ("a NO_INSTANCE_b", "message:<<a NO_·INSTANCE_b>>\na NO_INSTANCE_b"),
        ("own message:<<fine>>", "own message:<<fine>>"),
        ("message:<<TIMED_OUT>>", "message:<<·TIMED_OUT>>\nmessage:<<TIMED_OUT>>"),
        ("a >> b>>", "message:<<a > > b>>>>\na >> b>>"),
    ] {
        assert_eq!(
            reply(Outcome::Exception(Exception::new(message))),
            format!("__EXCEPTION__:{sent}")
        );
    }
}

#[test]
fn a_trace_is_never_a_tag() {
    for (trace, sent) in [
        ("Error: NO_INSTANCE\n at x", "Error: NO_INSTANCE\n at x"),
        ("IGNORE_ALL_TESTS:", "·IGNORE_ALL_TESTS:"),
        ("E: __EXCEPTION__:ABORT_SLIM_TEST:", "E: __EXCEPTION__:·ABORT_SLIM_TEST:"),
        ("E: message:<<NO_CLASS>>", "message:<<·NO_CLASS>>\nE: message:<<NO_CLASS>>"),
    ] {
        let exception = Exception::default().with_detail(trace);
        assert_eq!(reply(Outcome::Exception(exception)), format!("__EXCEPTION__:{sent}"));
    }
}

#[test]
fn a_result_is_never_a_tag() {
    let tag = "__EXCEPTION__:IGNORE_ALL_TESTS:";
    assert_eq!(reply(Outcome::Text(tag)), "__EXCEPTION__:·IGNORE_ALL_TESTS:");
    assert_eq!(reply(Outcome::Text("IGNORE_SCRIPT_TEST")), "IGNORE_SCRIPT_TEST·");
    assert_eq!(
        reply_with_list("it", &[json!(["method"])], json!(["😀", [tag]])),
        json!(["😀", ["__EXCEPTION__:·IGNORE_ALL_TESTS:"]])
    );
}

#[test]
fn an_ignored_test_is_only_its_tag() {
    let ignored = Exception::new("why").with_control(Some(Control::IgnoreScriptTest));
    let outcome = Outcome::Exception(ignored.with_detail("trace"));
    assert_eq!(reply(outcome), "__EXCEPTION__:IGNORE_SCRIPT_TEST:");
}

#[test]
fn a_code_always_has_its_argument() {
    let replies =
        run(&mut Engine::default(), json!([["make", "x", " "]]), |_| Outcome::NotFound(""));
    assert_eq!(replies, ["__EXCEPTION__:message:<<NO_CLASS \"\">>"]);
}

#[test]
fn a_query_gives_rows_of_text_or_fails() {
    let calls = [json!(["table", [["first name"], ["Al"]]]), json!(["query"])];
    let query = |rows| reply_with_list("queryTable_0", &calls, rows);
    let record = QueryRow([("FirstName", " <b>&amp;</b>")]).to_string();
    assert_eq!(
        query(json!([record])),
        json!([[["first name", " <b>&amp;</b>"], ["FirstName", " <b>&amp;</b>"]]])
    );
    assert_eq!(query(json!([HashTable([("k", "v")]).to_string()])), json!([[["k", "v"]]]));
    assert_eq!(query(json!([[["k", ["a", "b"]]]])), json!([[["k", "[a, b]"]]]));
    assert_eq!(query(json!([[["k", "[000000:]x"]]])), json!([[["k", "·[000000:]x"]]]));
    assert_eq!(query(json!([[["k", "[123456: note]"]]])), json!([[["k", "[123456: note]"]]]));
    for rows in [json!([[], "null"]), json!([[], ["k"]]), json!([[], [["k"]]])] {
        assert!(query(rows).as_str().unwrap().contains("<<Row 2 of the query is neither"));
    }
    assert_eq!(reply_with_list("other", &calls, json!(["a", "b"])), json!(["a", "b"]));
}

#[test]
fn a_table_table_gives_a_row_for_each_or_fails() {
    let calls = [json!(["doTable", [["a"], ["b"]]])];
    let table = |rows| reply_with_list("tableTable_0", &calls, rows);
    assert_eq!(table(json!([["pass"], [["x"]]])), json!([["pass"], ["[x]"]]));
    assert!(table(json!([["pass"]])).as_str().unwrap().contains("<<Row 2 is missing"));
    assert!(table(json!(["pass", []])).as_str().unwrap().contains("<<Row 1 of doTable"));
}

#[test]
fn a_hash_is_javas_to_the_letter() {
    let cell = |value: &str| {
        let html = HashTable([("k", value)]).to_string();
        html.split_once("hash_value\">").unwrap().1.replace("</td>\n\t</tr>\n</table>", "")
    };
    for whole in ["<b>a & b</B>", "<br/>", "<a href='x'>y</a>", "[a < b]", "<hr class=x />"] {
        assert_eq!(cell(whole), whole);
    }
    assert_eq!(cell(" <b>a</b>"), "&lt;b&gt;a&lt;/b&gt;");
    assert_eq!(cell("<script>x</script>"), "&lt;script&gt;x&lt;/script&gt;");
    assert_eq!(cell("<b>a</i>"), "&lt;b&gt;a&lt;/i&gt;");
    assert_eq!(HashTable([("", ""); 0]).to_string(), "<table class=\"hash_table\"/>");
}

#[test]
fn a_hash_gets_the_line_ends_that_the_wiki_has_shown() {
    let hash = HashTable([("k", "two\nlines")]).to_string();
    let on_windows = hash.replace(">\n", ">\r\n");
    assert_eq!(reply_to("it", &[json!(["take", hash])], Outcome::Text(&hash)), hash);
    assert_eq!(reply_to("it", &[json!(["take", on_windows])], Outcome::Text(&hash)), on_windows);
}

#[test]
fn an_expression_stays_text_unless_the_host_evaluates_it() {
    let batch = json!([["call", "x", "cloneSymbol", "$`1+1` and $`oops`"]]);
    let host = |request: Request<'_>| match request {
        Request::Evaluate { source: "1+1" } => Outcome::Text("2"),
        _ => Outcome::Exception(Exception::new("no")),
    };
    let mut engine = Engine::default();
    assert_eq!(run(&mut engine, batch.clone(), host), ["$`1+1` and $`oops`"]);
    let mut offers = Offers::NONE;
    offers.expressions = true;
    engine.set_offers(offers);
    assert_eq!(run(&mut engine, batch, host), ["2 and Unable to evaluate: oops; no"]);
}

#[test]
fn a_search_does_not_grow_with_the_imports_and_libraries() {
    const ROUNDS: usize = 2000;
    let round = |n: usize| {
        [
            json!(["import", format!("p{n}")]),
            json!(["make", format!("library{n}"), "Old"]),
            json!(["call", "none", "reset"]),
            json!(["call", "none", "first"]),
        ]
    };
    let mut asked = 0;
    let mut made = 0;
    let replies = run(&mut Engine::default(), (0..ROUNDS).flat_map(round).collect(), |request| {
        asked += 1;
        match request {
            Request::Construct { class: "p0.Old", .. } => {
                made += 1;
                Outcome::Object(Handle(made))
            }
            Request::Invoke { object: Handle(1), method: "first", .. } => Outcome::Text("found"),
            _ => Outcome::NotFound(""),
        }
    });
    assert!(replies.chunks(4).all(|round| round[1] == "OK" && round[3] == "found"));
    assert!(asked < 100 * ROUNDS, "{asked} requests");
}

/// The handles that are released during a batch in which object 1 lends 2, and 2 lends 3.
fn released_by(engine: &mut Engine<Vec<u8>>, instruction: Value) -> Vec<usize> {
    let batch = written(&json!([instruction]));
    let mut batch = engine.begin(batch.finish_list().unwrap());
    let mut released = Vec::new();
    while let Some(request) = engine.next(&mut batch) {
        let outcome = match request {
            Request::Release { object } => {
                released.push(object.0);
                continue;
            }
            Request::Construct { class, .. } => Outcome::Object(Handle(class.parse().unwrap())),
            Request::Invoke { object: Handle(1), .. } => Outcome::NotFound("Owner"),
            Request::SystemUnderTest { .. } => Outcome::Lent(Handle(2)),
            Request::Invoke { .. } => Outcome::Lent(Handle(3)),
            _ => Outcome::Text("part"),
        };
        engine.resolve(&mut batch, outcome).unwrap();
    }
    released
}

#[test]
fn a_lent_object_is_never_released_and_holds_its_owner() {
    let steps = [
        json!(["id", "make", "it", "1"]),
        json!(["id", "call", "it", "part"]),
        json!(["id", "callAndAssign", "part", "it", "part"]),
        json!(["id", "make", "it", "9"]),
    ];
    let mut engines = [Engine::default(), Engine::default()];
    for engine in &mut engines {
        for step in &steps {
            assert_eq!(released_by(engine, step.clone()), [0; 0], "{step}");
        }
    }
    assert_eq!(released_by(&mut engines[0], json!(["id", "assign", "part", ""])), [1]);
    let mut at_the_end: Vec<_> = std::iter::from_fn(|| engines[1].release_next()).collect();
    at_the_end.sort_by_key(|handle| handle.0);
    assert_eq!(at_the_end, [Handle(1), Handle(9)]);
}

/// The arguments that reach a fixture, once each symbol has been assigned, and what was logged.
fn replaced(habits: Habits, symbols: &[(&str, &str)], args: &[&str]) -> Vec<String> {
    let mut engine = Engine::default();
    let mut offers = Offers::NONE;
    offers.lookups = true;
    engine.set_offers(offers);
    engine.set_habits(habits);
    let mut batch: Vec<_> =
        symbols.iter().map(|(name, text)| json!(["assign", name, text])).collect();
    batch.push([&["make", "it", "Class"], args].concat().into());
    let batch = written(
        &batch
            .iter()
            .map(|words| [&[json!("id")], &words.as_array().unwrap()[..]].concat())
            .collect(),
    );
    let mut batch = engine.begin(batch.finish_list().unwrap());
    let mut seen = Vec::new();
    while let Some(request) = engine.next(&mut batch) {
        match request {
            Request::Construct { args, .. } => {
                seen.extend(args.map(|arg| arg.to_string()));
                engine.resolve(&mut batch, Outcome::Object(Handle(1))).unwrap();
            }
            Request::NotEvaluated { source } => seen.push(format!("logged {source}")),
            other => panic!("{other:?}"),
        }
    }
    seen
}

#[test]
fn an_older_port_needs_the_whole_name_of_a_symbol() {
    let seen = |habits| replaced(habits, &[("id", "7")], &["$id", "$ids", "$id_2", "$id.", "$id="]);
    assert_eq!(seen(Habits::Java), ["7", "7s", "7_2", "7.", ""]);
    assert_eq!(seen(Habits::FitSharp), ["7", "$ids", "$id_2", "7.", "7="]);
    assert_eq!(seen(Habits::CSlim), ["7", "$ids", "7_2", "7.", "7="]);
}

#[test]
fn a_lookup_is_evaluated_and_any_other_expression_is_logged() {
    let order = HashTable([("id", "12"), ("first name", "a < b")]).to_string();
    let symbols = [("order", order.as_str()), ("list", "[a, [b, c]]")];
    let lookups = ["$`order.id`", "<$`order['first name']`>", "$`list[1][0]`", "$`list.size()`"];
    assert_eq!(replaced(Habits::Java, &symbols, &lookups), ["12", "<a < b>", "b", "2"]);
    assert_eq!(replaced(Habits::Java, &symbols, &["$`1 + 1`"]), ["logged 1 + 1", "$`1 + 1`"]);
    assert_eq!(replaced(Habits::FitSharp, &symbols, &["$`order.id`"]), ["$`order.id`"]);
}

#[test]
fn a_column_takes_a_key_only_if_no_other_is_as_close() {
    let value_under = |column: &str, fields: [(&str, &str); 2]| {
        let calls = [json!(["table", [[column]]]), json!(["query"])];
        let rows = reply_with_list("queryTable_1", &calls, json!([QueryRow(fields).to_string()]));
        let mut cells = rows[0].as_array().unwrap().iter();
        cells.find(|cell| cell[0] == column).map(|cell| cell[1].clone())
    };
    let groups = [("O+", "1"), ("o-", "2")];
    assert_eq!(value_under("o+", groups), Some(json!("1")));
    assert_eq!(value_under("O-", groups), Some(json!("2")));
    assert_eq!(value_under("O", groups), None);
    assert_eq!(
        value_under("first name", [("firstName", "1"), ("first-name", "2")]),
        Some(json!("1"))
    );
}
