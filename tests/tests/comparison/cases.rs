//! Every type of parameter, crossed with every kind of argument and every route to a member.

use serde_json::{Value, json};
use slimwire_core::slim::convert::HashTable;

/// `probe.OfText`, `probe.OfBool` and so on have parameters of these types.
pub const TYPES: &[&str] = &[
    "Text",
    "Bool",
    "Byte",
    "Int",
    "Long",
    "Float",
    "Double",
    "Char",
    "Date",
    "Size",
    "MaybeInt",
    "MaybeBool",
    "Texts",
    "Numbers",
    "Grid",
    "Hash",
    "Thing",
];

/// The methods of `probe.Source`. A symbol of the same name keeps the result of each.
const KEPT: &[&str] = &[
    "text", "flag", "number", "big", "real", "day", "texts", "numbers", "hash", "thing",
    "stranger", "nothing", "act",
];

const TEXTS: &[&str] = &[
    "",
    " ",
    "x",
    "word",
    " word ",
    "é",
    "😀",
    "null",
    "true",
    "TRUE",
    "yes",
    "no",
    "false",
    " true",
    "1",
    "0",
    "-1",
    "+3",
    "007",
    " 5 ",
    "127",
    "128",
    "-128",
    "-129",
    "2147483647",
    "2147483648",
    "9007199254740993",
    "9223372036854775807",
    "9223372036854775808",
    "0x10",
    "1_000",
    "1,5",
    "٣",
    "1.0",
    "2.5",
    "-0",
    "1e3",
    "1e-7",
    ".5",
    "4f",
    "NaN",
    "Infinity",
    "inf",
    "1e39",
    "7.038531e-26",
    "28-Feb-2024",
    "5-march-2001",
    "30-Feb-2024",
    "28-Feb-2024 13:45",
    "28-Feb-2024 at tea",
    "2024-02-28",
    "13:45",
    "15-Mar",
    "Small",
    "small",
    "EXTRALARGE",
    "extra large",
    "Small, Medium",
    "42",
    "[]",
    "[a, b]",
    "[1, 2]",
    "1, 2",
    "[1,2,]",
    "[1, x]",
    "[[1, 2], [3, 4]]",
    "[a",
    "1.5e308",
    "1e309",
    "4.9e-324",
    "1e",
    "--1",
    "+",
    "12 13",
    "YES",
    "y",
    "on",
    "01-Jan-0001",
    "31-Dec-1999",
    "1-Foo-2024",
    "Medium ",
    "[ a ]",
    "a,b,,",
    "[,]",
    "[true]",
    "<b>x</b>",
    "a\nb",
    "$",
    "$$text",
    "$text2",
    "$undefined",
    "$number$number",
    "<$text>",
    "$number=",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    Instance,
    Constructor,
    Static,
    StaticOnInstance,
    Library,
    SystemUnderTest,
    Query,
}

const ROUTES: [Route; 7] = [
    Route::Instance,
    Route::Constructor,
    Route::Static,
    Route::StaticOnInstance,
    Route::Library,
    Route::SystemUnderTest,
    Route::Query,
];

#[derive(Debug)]
pub struct Case {
    pub parameter: &'static str,
    pub route: Route,
    /// Text is its own label. Any other argument has a few words in parentheses.
    pub label: String,
    argument: Value,
}

fn arguments() -> Vec<(String, Value)> {
    let table = |rows: &[(&str, &str)]| json!(HashTable(rows.iter().copied()).to_string());
    let others = [
        ("(empty list)", json!([])),
        ("(list of words)", json!(["a", "b"])),
        ("(list of numbers)", json!(["1", "$number"])),
        ("(list with null)", json!(["1", "$nothing"])),
        ("(list of lists)", json!([["1", "2"], ["3"]])),
        ("(table)", table(&[("a", "1"), ("b", "x < y")])),
        ("(empty table)", table(&[])),
    ];
    let symbols = KEPT.iter().map(|name| format!("${name}"));
    let texts = TEXTS.iter().map(ToString::to_string).chain(symbols);
    let texts = texts.map(|text| (text.clone(), json!(text)));
    texts.chain(others.map(|(label, argument)| (label.into(), argument))).collect()
}

pub fn cases(parameter: &'static str) -> Vec<Case> {
    let routes = |(label, argument): (String, Value)| {
        ROUTES.map(|route| Case {
            parameter,
            route,
            label: label.clone(),
            argument: argument.clone(),
        })
    };
    // Before version 19, Java writes some large floats with a digit too many.
    let is_large = |label: &str| label.len() >= 10 && label.parse::<u64>().is_ok();
    let is_stable = |(label, _): &(String, Value)| parameter != "Float" || !is_large(label);
    arguments().into_iter().filter(is_stable).flat_map(routes).collect()
}

/// What a server runs before the cases of one type. `package` is what its class names start with.
pub fn set_up(package: &str, parameter: &str) -> Vec<Value> {
    let class = format!("{package}Of{parameter}");
    let instances = [
        json!(["make", "source", format!("{package}Source")]),
        json!(["make", "probe", class]),
        json!(["make", "owner", format!("{package}OwnerOf{parameter}")]),
    ];
    let symbols = KEPT.iter().map(|name| json!(["callAndAssign", name, "source", name]));
    instances.into_iter().chain(symbols).collect()
}

impl Case {
    /// The reply that counts is the first that fails, or else the last.
    pub fn instructions(&self, package: &str) -> Vec<Value> {
        let class = format!("{package}Of{}", self.parameter);
        let argument = &self.argument;
        let make_and_call = |method| {
            vec![json!(["make", "made", class, argument]), json!(["call", "made", method])]
        };
        match self.route {
            Route::Instance => vec![json!(["call", "probe", "take", argument])],
            Route::Constructor => make_and_call("held"),
            Route::Static => vec![json!(["call", "source", format!("{class}.pass"), argument])],
            Route::StaticOnInstance => vec![json!(["call", "probe", "pass", argument])],
            Route::Library => vec![
                json!(["make", "library1", class]),
                json!(["call", "source", "take", argument]),
            ],
            Route::SystemUnderTest => vec![json!(["call", "owner", "take", argument])],
            Route::Query => make_and_call("query"),
        }
    }
}
