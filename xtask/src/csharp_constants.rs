//! The header's constants as C#, so that the binding repeats no number by hand.

use anyhow::{Context, Result, ensure};

/// One `#define` of a number, without `SLIMWIRE_`.
#[derive(Clone)]
struct Constant<'a> {
    name: &'a str,
    value: &'a str,
    doc: String,
}

/// The constants whose names start with `prefix`, as one enum.
struct Group {
    prefix: &'static str,
    name: &'static str,
    /// That of a public enum. One that has none is internal.
    summary: &'static str,
}

const fn public(prefix: &'static str, name: &'static str, summary: &'static str) -> Group {
    Group { prefix, name, summary }
}

const fn internal(prefix: &'static str, name: &'static str) -> Group {
    Group { prefix, name, summary: "" }
}

const ERROR_KIND: Group = public("", "ErrorKind", "What went wrong. Later versions may add kinds.");

const GROUPS: [Group; 11] = [
    public("DIALECT_", "Dialect", "What the lengths inside a Slim message count."),
    public("FRAMING_", "Framing", "How a stream is cut into frames."),
    public("FRAME_", "FrameKind", "What a frame is."),
    public("CAUSE_", "Cause", "Why a message cannot be read. Later versions may add more."),
    internal("ITEM_", "ItemKind"),
    internal("REQUEST_", "RequestKind"),
    internal("OFFER_", "Offers"),
    internal("PURPOSE_", "Purpose"),
    internal("OUTCOME_", "OutcomeKind"),
    internal("SKILLBRIDGE_", "SkillBridgeKind"),
    internal("SWANK_", "SwankTokenKind"),
];

pub fn of(header: &str) -> Result<String> {
    let constants = constants(header);
    let place = |name| constants.iter().position(|known| known.name == name).context(name);
    let errors = place("OK")? + 1..place("NEED_MORE")?;
    let mut public = enumeration(&ERROR_KIND, &constants[errors.clone()])?;
    // The error ITEM_OVERRUN is no kind of item.
    let others = [&constants[..errors.start], &constants[errors.end..]].concat();
    let mut internal = String::new();
    for group in &GROUPS {
        let section = if group.summary.is_empty() { &mut internal } else { &mut public };
        *section += &enumeration(group, &others)?;
    }
    let mut codes = String::new();
    for name in ["OK", "NEED_MORE", "END"] {
        codes += &field("int", name, constants[place(name)?].value);
    }
    let mut words = String::new();
    for name in
        ["framer", "writer", "list", "hash", "swank_reader", "swank_writer", "prococol_reader"]
    {
        words += &field("int", name, words_of(header, name).context(name)?);
    }
    internal += &class("Code", &codes);
    internal += &class("Shape", &field("uint", "LIST", constants[place("SHAPE_LIST")?].value));
    internal += &class("Words", &words);
    Ok(format!(
        "// Generated from include/slimwire.h by `cargo xtask listings`.\n\
         namespace Slimwire\n{{{public}}}\n\nnamespace Slimwire.Interop\n{{{internal}}}\n"
    ))
}

fn constants(header: &str) -> Vec<Constant<'_>> {
    let documented = header.split("/**").filter_map(|part| {
        let (comment, rest) = part.split_once("*/\n#define SLIMWIRE_")?;
        let (name, value) = rest.lines().next()?.split_once(' ')?;
        let words: Vec<_> = comment.split_whitespace().filter(|word| *word != "*").collect();
        Some(Constant { name, value, doc: words.join(" ") })
    });
    documented.collect()
}

/// The number of 64-bit words in an opaque struct.
fn words_of<'a>(header: &'a str, name: &str) -> Option<&'a str> {
    let (body, _) = header.split_once(&format!("];\n}} slimwire_{name};"))?;
    Some(body.rsplit_once('[')?.1)
}

fn enumeration(group: &Group, constants: &[Constant<'_>]) -> Result<String> {
    let is_public = !group.summary.is_empty();
    let mut members = String::new();
    for constant in constants {
        // In C#, no cause is null.
        let Some(name) = constant.name.strip_prefix(group.prefix).filter(|name| *name != "NONE")
        else {
            continue;
        };
        if is_public {
            let doc = constant.doc.replace('`', "").replace('&', "&amp;").replace('<', "&lt;");
            members += &format!("        /// <summary>{doc}</summary>\n");
        }
        members += &format!("        {} = {},\n", pascal_case(name), constant.value);
    }
    ensure!(!members.is_empty(), "the header has no SLIMWIRE_{} constants", group.prefix);
    let start = match is_public {
        true => format!("/// <summary>{}</summary>\n    public", group.summary),
        false => "internal".into(),
    };
    Ok(format!("\n    {start} enum {}\n    {{\n{members}    }}\n", group.name))
}

fn class(name: &str, fields: &str) -> String {
    format!("\n    internal static class {name}\n    {{\n{fields}    }}\n")
}

fn field(kind: &str, name: &str, value: &str) -> String {
    format!("        public const {kind} {} = {value};\n", pascal_case(name))
}

fn pascal_case(name: &str) -> String {
    let capitalise = |word: &str| word[..1].to_uppercase() + &word[1..].to_lowercase();
    name.replace("SKILLBRIDGE", "SKILL_BRIDGE").split('_').map(capitalise).collect()
}
