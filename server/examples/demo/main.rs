//! The demo fixtures, which `slimwire check` runs its reference cases against.

mod lab;

use slimwire_server::{Control, Date, Failure, Fixtures, Object, Value};
use std::collections::HashMap;
use std::process::ExitCode;
use std::time::Duration;

#[derive(Default)]
struct Echo {
    text: Option<String>,
}

impl Echo {
    fn new(text: Option<String>) -> Self {
        Self { text }
    }

    fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    fn next_day(&self, date: Date) -> Option<Date> {
        let year = date.year();
        let month = date.month();
        let day = date.day();
        Date::new(year, month, day + 1).or(Date::new(year, month + 1, 1)).or(Date::new(
            year + 1,
            1,
            1,
        ))
    }
}

struct Driver(Object<Echo>);
struct Shelf(String);
struct OtherShelf(String);
struct Broken;
struct Menu;

fn interrupt(control: Control, message: &str) -> Result<(), Failure> {
    Err(Failure::with_control(control, message))
}

fn main() -> ExitCode {
    slimwire_server::run(fixtures())
}

pub(crate) fn fixtures() -> Fixtures {
    let mut fixtures = Fixtures::new();
    fixtures
        .class::<Echo>("demo.Echo")
        .constructor(Echo::default)
        .constructor(Echo::new)
        .describe(|echo| format!("Echo({})", echo.text().unwrap_or("null")))
        .method("echo", |_: &Echo, text: Option<String>| text)
        .method("text", Echo::text)
        .method("set_text", |echo: &mut Echo, text: Option<String>| echo.text = text)
        .method("add", |_: &Echo, a: i32, b: i32| a.wrapping_add(b))
        .method("half", |_: &Echo, number: f64| number / 2.0)
        .method("negate", |_: &Echo, flag: bool| !flag)
        .method("next_day", Echo::next_day)
        .method("size", |_: &Echo, list: Vec<Value>| list.len())
        .method("reverse", |_: &Echo, list: Vec<Value>| list.into_iter().rev().collect::<Vec<_>>())
        .method("lookup", |_: &Echo, mut hash: HashMap<String, String>, key: &str| hash.remove(key))
        .method("spawn", |_: &Echo, text: Option<String>| Object::new(Echo::new(text)))
        // Taking the object unlocked lets it be its own argument.
        .method("text_of", |_: Object<Echo>, other: Object<Echo>| {
            other.lock().map(|other| other.text.clone())
        })
        .method("fail", |_: &Echo, message: String| Err::<(), _>(message))
        .method("stop_test", |_: &Echo, message: &str| interrupt(Control::StopTest, message))
        .method("stop_suite", |_: &Echo, message: &str| interrupt(Control::StopSuite, message))
        .method("ignore_script", |_: &Echo| interrupt(Control::IgnoreScriptTest, ""))
        .method("ignore_all", |_: &Echo| interrupt(Control::IgnoreAllTests, ""))
        .method("print", |_: &Echo, text: &str| println!("{text}"))
        .method("sleep", |_: Object<Echo>, milliseconds: u64| {
            std::thread::sleep(Duration::from_millis(milliseconds))
        });
    fixtures
        .class::<Driver>("demo.Driver")
        .constructor(|| Driver(Object::new(Echo::new(Some("inner".into())))))
        .system_under_test(|driver| driver.0.clone())
        .method("name", |_: &Driver| "driver")
        .method("echo", |_: &Driver, text: &str| format!("driver:{text}"));
    fixtures
        .class::<Shelf>("demo.Shelf")
        .constructor(Shelf)
        .method("shelf", |shelf: &Shelf| shelf.0.clone())
        .method("text", |shelf: &Shelf| format!("shelf:{}", shelf.0));
    fixtures
        .class::<OtherShelf>("other.Shelf")
        .constructor(OtherShelf)
        .method("shelf", |shelf: &OtherShelf| format!("other:{}", shelf.0));
    fixtures.class::<Broken>("demo.Broken").constructor(|| Err("broken"));
    fixtures.class::<Menu>("demo.Menu").constructor(|| Menu).method("query", |_: &Menu| {
        [[("dish", "tea"), ("price", "2")], [("dish", "🍮"), ("price", "7")]]
    });
    lab::register(&mut fixtures);
    fixtures
}
