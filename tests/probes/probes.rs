//! The classes of `tests/java/probe/Probes.java`, in Rust.

use slimwire_server::{Date, Fixtures, FromInput, Object, Output, ToOutput};
use std::collections::BTreeMap;
use std::process::ExitCode;

#[derive(Clone, FromInput, ToOutput)]
enum Size {
    Small,
    Medium,
    ExtraLarge,
}

struct Thing;
struct Stranger;
struct Source;
struct Probe<T>(Option<T>);
struct Owner<T>(Object<Probe<T>>);

fn add<T: FromInput + ToOutput + Clone + Send + 'static>(fixtures: &mut Fixtures, name: &str) {
    fixtures
        .class::<Probe<T>>(&format!("probe.Of{name}"))
        .constructor(|| Probe(None))
        .constructor(|value: T| Probe(Some(value)))
        .method("held", |probe: &Probe<T>| probe.0.clone())
        .method("take", |_: &Probe<T>, value: T| value)
        .function("pass", |value: T| value)
        .method("query", |probe: &Probe<T>| [[("value", probe.0.clone())]]);
    fixtures
        .class::<Owner<T>>(&format!("probe.OwnerOf{name}"))
        .constructor(|| Owner(Object::new(Probe(None))))
        .system_under_test(|owner| owner.0.clone());
}

fn main() -> ExitCode {
    let mut fixtures = Fixtures::new();
    fixtures.class::<Thing>("probe.Thing");
    fixtures.class::<Stranger>("probe.Stranger");
    fixtures
        .class::<Source>("probe.Source")
        .constructor(|| Source)
        .method("text", |_: &Source| "word")
        .method("flag", |_: &Source| true)
        .method("number", |_: &Source| 7)
        .method("big", |_: &Source| 5_000_000_000_i64)
        .method("real", |_: &Source| 2.5)
        .method("day", |_: &Source| Date::new(2024, 2, 28))
        .method("texts", |_: &Source| vec!["a", "b"])
        .method("numbers", |_: &Source| vec![1, 2])
        .method("hash", |_: &Source| BTreeMap::from([("key", "value")]))
        .method("thing", |_: &Source| Object::new(Thing))
        .method("stranger", |_: &Source| Object::new(Stranger))
        .method("nothing", |_: &Source| None::<Output>)
        .method("act", |_: &Source| ());
    add::<Option<String>>(&mut fixtures, "Text");
    add::<bool>(&mut fixtures, "Bool");
    add::<i8>(&mut fixtures, "Byte");
    add::<i32>(&mut fixtures, "Int");
    add::<i64>(&mut fixtures, "Long");
    add::<f32>(&mut fixtures, "Float");
    add::<f64>(&mut fixtures, "Double");
    add::<char>(&mut fixtures, "Char");
    add::<Date>(&mut fixtures, "Date");
    add::<Size>(&mut fixtures, "Size");
    add::<Option<i32>>(&mut fixtures, "MaybeInt");
    add::<Option<bool>>(&mut fixtures, "MaybeBool");
    add::<Vec<String>>(&mut fixtures, "Texts");
    add::<Vec<i32>>(&mut fixtures, "Numbers");
    add::<Vec<Vec<String>>>(&mut fixtures, "Grid");
    add::<BTreeMap<String, String>>(&mut fixtures, "Hash");
    add::<Object<Thing>>(&mut fixtures, "Thing");
    slimwire_server::run(fixtures)
}
