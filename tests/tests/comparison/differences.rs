//! The one list of the ways in which our servers may answer otherwise than Java's.

use crate::cases::{Case, Route};
use crate::servers::Answer;
use crate::servers::Language::{self, C, Cpp, DotNet, Node, Python, Rust};

pub struct Difference {
    /// This and the next three are the columns of the table in `docs/server.md`.
    pub case: &'static str,
    java: &'static str,
    ours: &'static str,
    why: &'static str,
    languages: &'static [Language],
    parameters: &'static [&'static str],
    /// The labels of the arguments. An empty list means all.
    arguments: &'static [&'static str],
    only_route: Option<Route>,
    /// Whether our servers fail. Otherwise they give a value.
    fails: bool,
}

impl Difference {
    pub fn applies_to(&self, language: Language) -> bool {
        self.languages.contains(&language) && self.parameters.iter().any(|name| language.has(name))
    }

    pub fn covers(&self, language: Language, case: &Case, ours: &Answer) -> bool {
        let is_as_listed =
            if self.fails { *ours == Answer::Failure } else { matches!(ours, Answer::Value(_)) };
        is_as_listed
            && self.languages.contains(&language)
            && self.parameters.contains(&case.parameter)
            && (self.arguments.is_empty() || self.arguments.contains(&case.label.as_str()))
            && self.only_route.is_none_or(|route| route == case.route)
    }

    pub fn row(&self) -> String {
        format!("| {} | {} | {} | {} |", self.case, self.java, self.ours, self.why)
    }
}

const ALL: &[Language] = &[Rust, C, Cpp, DotNet, Node, Python];
/// FitNesse's server empties a cell that assigns a symbol.
const BLANK: &[&str] = &["", " ", "$number="];

pub const DIFFERENCES: &[Difference] = &[
    Difference {
        case: "Digits of another script, or `0x10` for a byte",
        java: "A number",
        ours: "Fails",
        why: "An accident of Java's parsers",
        languages: ALL,
        parameters: &["Byte", "Int", "Long", "MaybeInt", "Numbers"],
        arguments: &["٣", "0x10"],
        only_route: None,
        fails: true,
    },
    Difference {
        case: "A blank cell for a byte or a 32-bit float",
        java: "Fails",
        ours: "0",
        why: "Java reads it as 0 for every other number",
        languages: &[Rust, C, Cpp, DotNet],
        parameters: &["Byte", "Float"],
        arguments: BLANK,
        only_route: None,
        fails: false,
    },
    Difference {
        case: "An integer above 2^53, in JavaScript",
        java: "The number",
        ours: "Fails",
        why: "A JavaScript number would round it",
        languages: &[Node],
        parameters: &["Long"],
        arguments: &["9007199254740993", "9223372036854775807"],
        only_route: None,
        fails: true,
    },
    Difference {
        case: "Text that does not fit one `char` of the language",
        java: "Its first UTF-16 unit",
        ours: "Fails",
        why: "A mistake would pass",
        languages: ALL,
        parameters: &["Char"],
        arguments: &[],
        only_route: None,
        fails: true,
    },
    Difference {
        case: "An emoji for a `char`, in Rust",
        java: "Half of it",
        ours: "The emoji",
        why: "It fits Rust's `char`",
        languages: &[Rust],
        parameters: &["Char"],
        arguments: &["😀"],
        only_route: None,
        fails: false,
    },
    Difference {
        case: "Null or a blank cell for a date or an enum",
        java: "Null",
        ours: "Fails",
        why: "Only an optional type has null",
        languages: ALL,
        parameters: &["Date", "Size"],
        arguments: &["", " ", "$number=", "$nothing", "$act"],
        only_route: None,
        fails: true,
    },
    Difference {
        case: "Null for a list or a hash, or as a row of a list",
        java: "Null",
        ours: "Fails, except in .NET",
        why: "Only an optional type has null",
        languages: &[Rust, Cpp, Node, Python],
        parameters: &["Texts", "Numbers", "Grid", "Hash"],
        arguments: &["$nothing", "$act", "(list with null)"],
        only_route: None,
        fails: true,
    },
    Difference {
        case: "Null for an object, in Rust, JavaScript and Python",
        java: "Null",
        ours: "Fails",
        why: "Only an optional type has null",
        languages: &[Rust, Node, Python],
        parameters: &["Thing"],
        arguments: &["$nothing", "$act"],
        only_route: None,
        fails: true,
    },
    Difference {
        case: "Null as a row of an array of arrays, in .NET",
        java: "A row that holds `null`",
        ours: "Null",
        why: "The row is what was null",
        languages: &[DotNet],
        parameters: &["Grid"],
        arguments: &["(list with null)"],
        only_route: None,
        fails: false,
    },
    Difference {
        case: "A blank cell for a list",
        java: "Null",
        ours: "An empty list",
        why: "Most languages have no null list",
        languages: ALL,
        parameters: &["Texts", "Numbers", "Grid"],
        arguments: BLANK,
        only_route: None,
        fails: false,
    },
    Difference {
        case: "A list of lists for an array of arrays",
        java: "Split at the inner commas too",
        ours: "Its rows",
        why: "Java refuses the same text for a `List` of lists",
        languages: ALL,
        parameters: &["Grid"],
        arguments: &["[[1, 2], [3, 4]]", "(list of lists)"],
        only_route: None,
        fails: false,
    },
    Difference {
        case: "A list of lists for a list of text",
        java: "Inner lists stay lists",
        ours: "Each inner list as text",
        why: "Java does not check the items",
        languages: ALL,
        parameters: &["Texts"],
        arguments: &["(list of lists)"],
        only_route: None,
        fails: false,
    },
    Difference {
        case: "The smallest `double`",
        java: "`4.9E-324`",
        ours: "`5.0E-324`",
        why: "Both read back as that number, and we write the fewest digits",
        languages: ALL,
        parameters: &["Double"],
        arguments: &["4.9e-324"],
        only_route: None,
        fails: false,
    },
    Difference {
        case: "`30-Feb-2024`",
        java: "The first of March",
        ours: "Fails",
        why: "A mistake would pass",
        languages: ALL,
        parameters: &["Date"],
        arguments: &["30-Feb-2024"],
        only_route: None,
        fails: true,
    },
    Difference {
        case: "Words after a date, in .NET",
        java: "Ignored",
        ours: "Fails",
        why: "A `DateTime` keeps the time, so none is dropped silently",
        languages: &[DotNet],
        parameters: &["Date"],
        arguments: &["28-Feb-2024 at tea"],
        only_route: None,
        fails: true,
    },
    Difference {
        case: "An ISO date, in .NET and Python",
        java: "Fails",
        ours: "The date",
        why: "Their programs write dates so, and it has one meaning",
        languages: &[DotNet, Python],
        parameters: &["Date"],
        arguments: &["2024-02-28"],
        only_route: None,
        fails: false,
    },
    Difference {
        case: "`extra large` for `ExtraLarge`, in Rust and Python",
        java: "Fails",
        ours: "That member",
        why: "It is taken only if no other member is as close",
        languages: &[Rust, Python],
        parameters: &["Size"],
        arguments: &["extra large", "Medium "],
        only_route: None,
        fails: false,
    },
    Difference {
        case: "A kept date or hash for text",
        java: "Java's `toString`",
        ours: "What the page showed",
        why: "Other languages have no such text",
        languages: ALL,
        parameters: &["Text", "Texts", "Grid"],
        arguments: &["$day", "$hash"],
        only_route: None,
        fails: false,
    },
    Difference {
        case: "A date or a hash in a query's cell",
        java: "Java's `toString`",
        ours: "As any other result",
        why: "Other languages have no such text",
        languages: ALL,
        parameters: &["Date", "Hash"],
        arguments: &[],
        only_route: Some(Route::Query),
        fails: false,
    },
];
