//! What our own C and C++ headers declare in public: no comments, bodies or `detail`.
//! It knows only as much of the languages as those headers use.

use std::str::Chars;

/// A namespace, a class or a linkage.
struct Scope {
    is_public: bool,
}

pub fn list(header: &str) -> String {
    let joined = without_comments(header).replace("\\\n", " ");
    let (directives, code): (Vec<_>, Vec<_>) =
        joined.lines().partition(|line| line.starts_with('#'));
    let is_guard = |line: &&&str| line.ends_with("_H") || line.ends_with("_HPP");
    let macros = directives.iter().filter(|line| line.starts_with("#define") && !is_guard(line));
    let lines = macros.map(|line| tidy(line)).chain(declarations(&code.join("\n")));
    lines.map(|line| line + "\n").collect()
}

fn without_comments(header: &str) -> String {
    let mut code = String::new();
    let mut rest = header;
    while let Some(start) = ["/*", "//"].iter().filter_map(|opening| rest.find(opening)).min() {
        let (before, comment) = rest.split_at(start);
        code += before;
        rest = match comment.starts_with("/*") {
            true => comment.split_once("*/").map_or("", |(_, after)| after),
            false => comment.trim_start_matches(|c| c != '\n'),
        };
    }
    code + rest
}

fn declarations(code: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let mut scopes: Vec<Scope> = Vec::new();
    let mut statement = String::new();
    let mut chars = code.chars();
    while let Some(c) = chars.next() {
        let mut is_public = scopes.iter().all(|scope| scope.is_public);
        let indent = "  ".repeat(scopes.len());
        match c {
            '{' if opens_scope(&statement) => {
                let is_detail = tidy(&statement).ends_with("detail");
                is_public &= !is_detail;
                scopes.push(Scope { is_public });
            }
            '{' if statement.contains("enum ") => statement += &format!("{{{}", block(&mut chars)),
            '{' => drop(block(&mut chars)),
            '}' => drop(scopes.pop()),
            ';' => {}
            _ => {
                statement.push(c);
                if let (Some(scope), access @ ("public:" | "private:")) =
                    (scopes.last_mut(), statement.trim())
                {
                    scope.is_public = access == "public:";
                    statement.clear();
                }
                continue;
            }
        }
        let whole = tidy(&std::mem::take(&mut statement));
        // A constructor's initializers are part of its body.
        let declaration =
            whole.split_inclusive(") : ").next().unwrap_or_default().trim_end_matches(" : ");
        if is_public && !declaration.is_empty() {
            lines.push(indent + declaration);
        }
    }
    lines
}

fn opens_scope(statement: &str) -> bool {
    let has = |word| statement.split_whitespace().any(|other| other == word);
    let is_function = [")", "const", "&&"].iter().any(|end| statement.trim_end().ends_with(end));
    !is_function && !has("enum") && ["namespace", "extern", "class", "struct"].into_iter().any(has)
}

/// Takes the rest of a block, with its closing brace.
fn block(chars: &mut Chars<'_>) -> String {
    let mut text = String::new();
    let mut depth = 1;
    while depth > 0
        && let Some(c) = chars.next()
    {
        depth += i32::from(c == '{') - i32::from(c == '}');
        text.push(c);
    }
    text
}

fn tidy(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn only_public_declarations_are_listed() {
    let header =
        "#define A_H\n#define B(x) \\\n x\nnamespace n { namespace detail { int hidden(); }
        /* a */ template <class T> class C { public: C(int a) : a_(a) {} // b
        template <class U> int f() const { return 1; } private: int a_; }; }";
    let listed = "#define B(x) x\nnamespace n\n  template <class T> class C\n    C(int a)\n    template <class U> int f() const\n";
    assert_eq!(list(header), listed);
}
