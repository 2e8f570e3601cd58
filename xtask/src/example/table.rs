//! Shows the tables of a page that FitNesse has run, with their verdicts, in a terminal.

use std::fmt;
use std::io::IsTerminal;

#[derive(Clone, Copy)]
enum Verdict {
    None,
    Right,
    Wrong,
}

struct Cell {
    text: String,
    verdict: Verdict,
}

pub struct Page {
    tables: Vec<Vec<Vec<Cell>>>,
    right: usize,
    wrong: usize,
    exceptions: usize,
}

impl Page {
    /// `result` is FitNesse's XML report, with the page's HTML inside it.
    pub fn read(result: &str) -> Self {
        let html = unescape(elements(result, "content").next().unwrap_or(""));
        let row = |row| elements(row, "td").map(Cell::read).collect();
        let counts = elements(result, "counts").next().unwrap_or("");
        let count = |kind| elements(counts, kind).next().and_then(|text| text.parse().ok());
        Self {
            tables: elements(&html, "table")
                .map(|table| elements(table, "tr").map(row).collect())
                .collect(),
            right: count("right").unwrap_or(0),
            wrong: count("wrong").unwrap_or(0),
            exceptions: count("exceptions").unwrap_or(0),
        }
    }

    pub fn is_green(&self) -> bool {
        self.right > 0 && self.wrong == 0 && self.exceptions == 0
    }
}

impl Cell {
    fn read(html: &str) -> Self {
        let has = |class| html.contains(&format!("class=\"{class}\""));
        let (verdict, mark) = if has("fail") || has("error") {
            (Verdict::Wrong, " ✗")
        } else if has("pass") {
            (Verdict::Right, " ✓")
        } else {
            (Verdict::None, "")
        };
        let outside_tags =
            html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text));
        let text = unescape(&outside_tags.collect::<String>()).replace(char::is_control, " ");
        Self { text: format!("{}{mark}", text.trim()), verdict }
    }
}

impl fmt::Display for Page {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_colour = std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        for table in &self.tables {
            let width = table.iter().flatten().map(|cell| cell.text.chars().count()).max();
            let width = width.unwrap_or(0);
            for row in table {
                for Cell { text, verdict } in row {
                    match verdict {
                        Verdict::Right if has_colour => {
                            write!(f, "| \x1b[32m{text:width$}\x1b[0m ")?
                        }
                        Verdict::Wrong if has_colour => {
                            write!(f, "| \x1b[31m{text:width$}\x1b[0m ")?
                        }
                        _ => write!(f, "| {text:width$} ")?,
                    }
                }
                writeln!(f, "|")?;
            }
            writeln!(f)?;
        }
        write!(f, "{} right, {} wrong, {} exceptions", self.right, self.wrong, self.exceptions)
    }
}

/// What is inside each element with this name. Such elements must not nest.
fn elements<'a>(markup: &'a str, name: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    let start = format!("<{name}");
    let pieces: Vec<_> = markup.split(&format!("</{name}>")).collect();
    pieces.into_iter().filter_map(move |piece| Some(piece.split_once(&start)?.1.split_once('>')?.1))
}

fn unescape(text: &str) -> String {
    text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
}

#[test]
fn a_wrong_cell_is_marked_and_makes_the_page_red() {
    let page = Page::read(
        r#"<counts><right>1</right><wrong>1</wrong><exceptions>0</exceptions></counts><content>
        <table><tr class="row"><td><span class="pass">1</span></td>
        <td>[2] <span class="fail">expected [3]</span></td></tr></table></content>"#,
    );
    let texts: Vec<_> = page.tables[0][0].iter().map(|cell| cell.text.as_str()).collect();
    assert_eq!(texts, ["1 ✓", "[2] expected [3] ✗"]);
    assert!(!page.is_green());
    assert!(!Page::read("").is_green());
}
