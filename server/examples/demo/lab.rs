//! `demo.Lab` and `demo.Stock`, with which `slimwire check` tests traces, kept values, hashes and
//! static calls.

use slimwire_server::{Control, Date, Failure, Fixtures, FromInput, Input, Object, Output};
use slimwire_server::{Symbols, ToOutput};
use std::collections::BTreeMap;
use std::time::Duration;

/// A type of our own. The page shows only its day, and a symbol keeps all of it.
#[derive(Clone)]
struct Moment {
    day: Date,
    hour: u8,
}

impl ToOutput for Moment {
    fn to_output(&self) -> Output {
        Output::text(self.day).keeping(self.clone())
    }
}

impl FromInput for Moment {
    fn from_input(input: Input<'_>) -> Result<Self, Failure> {
        match input.kept() {
            Some(moment) => Ok(moment),
            None => Ok(Self { day: input.parse()?, hour: 0 }),
        }
    }
}

struct Basket {
    fruit: Vec<&'static str>,
}

#[derive(Default)]
struct Lab {
    trouble: String,
    kilos: i32,
}

struct Stock;

fn when() -> Moment {
    Moment { day: Date::new(2024, 2, 28).expect("there is such a day"), hour: 15 }
}

fn basket() -> Object<Basket> {
    Object::new(Basket { fruit: vec!["fig"] })
}

fn count_of(basket: &Object<Basket>) -> Result<usize, Failure> {
    Ok(basket.lock()?.fruit.len())
}

fn hash<T>(key: &'static str, value: T) -> BTreeMap<&'static str, T> {
    BTreeMap::from([(key, value)])
}

fn skip(control: Control, reason: &str) -> Result<(), Failure> {
    Err(Failure::with_control(control, reason))
}

fn linger() {
    std::thread::spawn(|| std::thread::sleep(Duration::from_secs(60)));
}

pub(crate) fn register(fixtures: &mut Fixtures) {
    type Hash = BTreeMap<String, String>;
    fixtures
        .class::<Lab>("demo.Lab")
        .constructor(Lab::default)
        .factory("create", Lab::default)
        .function("twice", |number: i32| 2 * number)
        .method("echo", |_: &Lab, text: String| text)
        .method("fail", |_: &Lab, message: &str| -> bool { panic!("{message}") })
        .method("skip_because", |_: &Lab, reason: &str| skip(Control::IgnoreScriptTest, reason))
        .method("skip_all", |_: &Lab| skip(Control::IgnoreAllTests, ""))
        .method("set_kilos", |lab: &mut Lab, kilos: i32| lab.kilos = kilos)
        .method("kilos", |lab: &Lab| lab.kilos)
        .method("set_trouble", |lab: &mut Lab, trouble: String| lab.trouble = trouble)
        .method("execute", |lab: &Lab| match lab.trouble.as_str() {
            "" => Ok(()),
            trouble => Err(trouble.to_owned()),
        })
        .method("when", |_: &Lab| when())
        .method("hour_of", |_: &Lab, moment: Moment| moment.hour)
        .method("basket", |_: &Lab| basket())
        .method("baskets", |_: &Lab| vec![basket()])
        .method("count_of", |_: &Lab, basket: Object<Basket>| count_of(&basket))
        .method("count_of_first", |_: &Lab, [first]: [Object<Basket>; 1]| count_of(&first))
        .method("flat", |_: &Lab| hash("lid", "red"))
        .method("nested", |_: &Lab| hash("box", hash("lid", "red")))
        .method("bold", |_: &Lab| hash("tag", "<b>hot</b>"))
        .method("dated", |_: &Lab| hash("due", when().to_output()))
        .method("same", |_: &Lab, hash: Hash| hash)
        .method("lid", |_: &Lab, mut hash: Hash| hash.remove("lid"))
        .method("recall", |_: &Lab, symbols: Symbols, name: &str| symbols.get::<String>(name))
        .method("remember", |_: &Lab, symbols: Symbols, name: &str, text: &str| {
            symbols.set(name, text)
        })
        .method("linger", |_: &Lab| linger())
        .method("quit", |_: &Lab| -> bool { std::process::exit(3) });
    fixtures.class::<Basket>("demo.Basket").method("count", |basket: &Basket| basket.fruit.len());
    fixtures
        .class::<Stock>("demo.Stock")
        .constructor(|| Stock)
        .method("query", |_: &Stock| [hash("dish", "tea"), hash("dish", "a < b")])
        .method("label", |_: &Stock| hash("dish", "tea"));
}
