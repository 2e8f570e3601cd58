//! `#[fixture]` and the derives.

mod common;

use common::{ask, frame, json_of, list_in};
use serde_json::{Value, json};
use slimwire_core::slim::{Engine, Request};
use slimwire_server::{Fixtures, FromInput, Habits, Host, OutcomeSlot, Symbols, ToOutput, fixture};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Copy, FromInput, ToOutput)]
enum Size {
    Small,
    ExtraLarge,
}

#[derive(ToOutput)]
struct Order {
    dish_name: &'static str,
    size: Size,
    price: f64,
}

#[derive(Default)]
struct Till {
    total: i32,
}

#[fixture]
impl Till {
    pub fn ring(&mut self, price: i32) -> i32 {
        self.total += price;
        self.total
    }
}

struct Shop {
    name: String,
    visits: Rc<Cell<u32>>,
    greet: Box<dyn Fn(&str) -> String>,
    till: Till,
}

#[fixture("town.Shop", system_under_test = till)]
impl Shop {
    pub fn new(name: &str) -> Self {
        let greet = Box::new(|name: &str| format!("hello {name}"));
        Self { name: name.into(), visits: Rc::default(), greet, till: Till::default() }
    }

    pub async fn licensed(name: String) -> Result<Shop, String> {
        if name.is_empty() { Err("no licence".into()) } else { Ok(Self::new("licensed")) }
    }

    pub fn twice(number: i32) -> i32 {
        2 * number
    }

    pub async fn visit(&self) -> String {
        self.visits.set(self.visits.get() + 1);
        std::future::ready(format!("{} {}", (self.greet)(&self.name), self.visits.get())).await
    }

    pub fn get_url<'a>(&'a self, path: &'a str) -> &'a str {
        if path.is_empty() { &self.name } else { path }
    }

    pub fn lengths(&self, _: Symbols<'_>, lists: &[Vec<i32>], pair: [u8; 2]) -> Vec<usize> {
        lists.iter().map(Vec::len).chain([pair.len()]).collect()
    }

    pub fn r#type(&self, size: &Size) -> Size {
        *size
    }

    pub fn price(&self) -> f64 {
        self.secret() + f64::from(self.till.total)
    }

    pub fn query(&self) -> Vec<Order> {
        vec![Order { dish_name: "tea", size: Size::Small, price: self.skipped(2.0) }]
    }

    #[fixture(skip)]
    pub fn skipped<T>(&self, value: T) -> T {
        value
    }

    #[cfg(any())]
    pub fn absent(&self) {}

    fn secret(&self) -> f64 {
        4.0
    }
}

mod back_room {
    #[derive(Default)]
    pub(crate) struct Till;

    #[slimwire_server::fixture]
    impl Till {}
}

/// Runs each instruction, which has no id, and gives its reply.
fn run(engine: &mut Engine<Vec<u8>>, fixtures: &Fixtures, instruction: &Value) -> Value {
    let words = [&[json!("id")], &instruction.as_array().unwrap()[..]].concat();
    let frame = frame(&json!([words]));
    let mut batch = engine.begin(list_in(&frame));
    while let Some(request) = engine.next(&mut batch) {
        let mut slot = OutcomeSlot::default();
        let is_release = matches!(request, Request::Release { .. });
        fixtures.answer(request, &mut slot);
        if !is_release {
            engine.resolve(&mut batch, slot.get()).unwrap();
        }
    }
    json_of(list_in(engine.reply().unwrap()).as_item())[0][1].clone()
}

/// A reply is the expected one, or an exception that holds it.
fn assert_answers(fixtures: Fixtures, steps: Value) {
    let steps = steps.as_array().unwrap();
    let replies = ask(&Arc::new(fixtures), &[], steps.iter().map(|step| step[0].clone()).collect());
    assert_eq!(replies.len(), steps.len());
    for (step, reply) in steps.iter().zip(replies) {
        let part = step[1].as_str().and_then(|expected| expected.strip_prefix("error: "));
        let is_right = match (part, reply.as_str()) {
            (Some(part), Some(text)) => text.starts_with("__EXCEPTION__:") && text.contains(part),
            _ => reply == step[1],
        };
        assert!(is_right, "{step}: {reply}");
    }
}

#[test]
fn public_functions_are_offered_by_their_kind() {
    let steps = json!([
        [["make", "s", "town.Shop"], "error: NO_CONSTRUCTOR"],
        [["make", "s", "Shop", "x"], "error: NO_CLASS"],
        [["make", "s", "town.Shop.licensed", ""], "error: no licence"],
        [["make", "s", "town.Shop.licensed", "x"], "OK"],
        [["call", "s", "visit"], "hello licensed 1"],
        [["make", "s", "town.Shop", "Ann's"], "OK"],
        [["call", "s", "visit"], "hello Ann's 1"],
        [["call", "s", "town.Shop.twice", "4"], "8"],
        [["call", "s", "getURL", ["a"]], "[a]"],
        [["call", "s", "lengths", "[[1, 2], [3]]", "[1, 2]"], ["2", "1", "2"]],
        [["call", "s", "type", "extra large"], "ExtraLarge"],
        [["call", "s", "type", "huge"], "error: to one of Small, ExtraLarge"],
        [["call", "s", "ring", "3"], "3"],
        [["call", "s", "price"], "7.0"],
        [["call", "s", "secret"], "error: NO_METHOD_IN_CLASS"],
        [["call", "s", "skipped", "1"], "error: NO_METHOD_IN_CLASS"],
        [["make", "t", "Till"], "OK"],
        [["make", "t", "Attribute.Till"], "OK"],
    ]);
    assert_answers(Fixtures::new().with::<Shop>().with::<Till>(), steps);
}

#[test]
fn derived_rows_find_their_columns_and_follow_the_habits() {
    for (habits, four, two) in [(Habits::Java, "4.0", "2.0"), (Habits::RustSlim, "4", "2")] {
        let row =
            json!([["dish name", "tea"], ["dish_name", "tea"], ["size", "Small"], ["price", two]]);
        let steps = json!([
            [["make", "queryTable_0", "town.Shop", "x"], "OK"],
            [["call", "queryTable_0", "price"], four],
            [["call", "queryTable_0", "table", [["dish name", "size", "price"]]], "error: NO_"],
            [["call", "queryTable_0", "query"], [row]],
        ]);
        assert_answers(Fixtures::new().with::<Shop>().with_habits(habits), steps);
    }
}

#[test]
fn a_name_that_two_types_share_means_neither() {
    let steps = json!([
        [["make", "t", "Till"], "error: NO_CLASS"],
        [["import", "Attribute.BackRoom"], "OK"],
        [["make", "t", "Till"], "OK"],
        [["call", "t", "ring", "1"], "error: NO_METHOD_IN_CLASS"],
    ]);
    assert_answers(Fixtures::new().with::<Till>().with::<back_room::Till>(), steps);
}

#[test]
fn state_that_is_not_send_is_refused_on_another_thread() {
    let fixtures = Fixtures::new().with::<Shop>();
    let mut engine = Engine::default();
    assert_eq!(run(&mut engine, &fixtures, &json!(["make", "s", "town.Shop", "x"])), "OK");
    let elsewhere = move || run(&mut engine, &fixtures, &json!(["call", "s", "visit"]));
    let reply = std::thread::spawn(elsewhere).join().unwrap();
    assert!(reply.as_str().unwrap().contains("is not Send"), "{reply}");
}

#[cfg(all(feature = "chrono", feature = "tokio"))]
#[test]
fn chrono_dates_convert_and_tokio_runs() {
    use chrono::{NaiveDate, NaiveDateTime, Timelike};

    #[derive(Default)]
    struct LogFile;

    #[fixture]
    impl LogFile {
        pub async fn noon_after(&self, day: NaiveDate) -> Option<NaiveDateTime> {
            tokio::spawn(async move { day.succ_opt()?.and_hms_opt(12, 0, 0) }).await.ok()?
        }

        pub fn hour(&self, moment: NaiveDateTime) -> u32 {
            moment.hour()
        }
    }

    let steps = json!([
        [["make", "d", "LogFile"], "OK"],
        [["callAndAssign", "noon", "d", "noonAfter", "28-Feb-2024"], "29-Feb-2024"],
        [["call", "d", "hour", "$noon"], "12"],
    ]);
    assert_answers(Fixtures::new().with::<LogFile>(), steps);
}
