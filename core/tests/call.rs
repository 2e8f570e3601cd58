//! The rules of a call. `tests/tests/comparison` holds them against Java's server.

use slimwire_core::slim::call::*;
use slimwire_core::slim::{Arg, Control, Outcome, Purpose, Writer};
use std::ops::RangeInclusive;

struct Declared {
    name: &'static str,
    role: Role,
    is_static: bool,
    parameters: &'static [Kind],
}

impl Member for Declared {
    fn name(&self) -> &[u8] {
        self.name.as_bytes()
    }

    fn role(&self) -> Role {
        self.role
    }

    fn is_static(&self) -> bool {
        self.is_static
    }

    fn counts(&self) -> RangeInclusive<usize> {
        self.parameters.len()..=self.parameters.len()
    }

    fn parameter(&self, index: usize) -> Kind {
        self.parameters[index]
    }
}

const fn member(role: Role, name: &'static str, parameters: &'static [Kind]) -> Declared {
    Declared { name, role, is_static: false, parameters }
}

const TILL: [Declared; 7] = [
    member(Role::Constructor, "", &[Kind::Text]),
    member(Role::Constructor, "", &[Kind::Bool]),
    member(Role::Constructor, "", &[Kind::Integer]),
    member(Role::Method, "get_url", &[]),
    member(Role::Setter, "cash", &[Kind::Integer]),
    member(Role::Getter, "cash", &[]),
    Declared { is_static: true, ..member(Role::Method, "open_till", &[]) },
];

fn candidates(route: Route, name: &str, texts: &[&str], naming: Naming) -> Vec<usize> {
    let mut writer = Writer::new(Vec::new());
    writer.list(|writer| texts.iter().for_each(|text| writer.text(text)));
    let call = Call::new(route, name, writer.finish_list().unwrap().iter().into(), naming);
    call.candidates(TILL.iter()).map(|(index, _)| index).collect()
}

#[test]
fn a_constructor_that_converts_comes_before_one_that_takes_text() {
    assert_eq!(candidates(Route::Construct, "", &["7"], Naming::Exact), [2, 1, 0]);
    assert_eq!(candidates(Route::Construct, "", &["yes"], Naming::Exact), [1, 2, 0]);
    assert!(candidates(Route::Construct, "", &[], Naming::Exact).is_empty());
}

#[test]
fn a_static_member_is_found_through_an_instance_but_not_the_reverse() {
    assert_eq!(candidates(Route::Instance, "openTill", &[], Naming::SnakeCase), [6]);
    assert_eq!(candidates(Route::Static, "openTill", &[], Naming::SnakeCase), [6]);
    assert!(candidates(Route::Static, "getUrl", &[], Naming::SnakeCase).is_empty());
}

#[test]
fn names_match_as_the_language_writes_them() {
    assert_eq!(candidates(Route::Instance, "getURL", &[], Naming::SnakeCase), [3]);
    assert_eq!(candidates(Route::Instance, "setCash", &["1"], Naming::SnakeCase), [4]);
    assert_eq!(candidates(Route::Instance, "GETCASH", &[], Naming::FitSharp), [5]);
    assert!(candidates(Route::Instance, "getUrl", &[], Naming::Exact).is_empty());

    let mut list = String::new();
    list_members(TILL.iter(), Naming::SnakeCase, &mut |piece| list.push_str(piece));
    assert_eq!(list, "cash[0]\nsetCash[1]\ngetUrl[0]\nopenTill[0]");
}

#[test]
fn null_converts_only_to_text_and_to_optional_types() {
    for kind in (0..).map_while(Kind::from_code) {
        assert_eq!(convert(Arg::Null, Type::of(kind)).is_some(), kind == Kind::Text, "{kind:?}");
        assert!(matches!(convert(Arg::Null, Type::of(kind).optional()), Some(Value::Null)));
    }
}

#[test]
fn a_32_bit_float_is_rounded_once() {
    let converted = convert(Arg::Text("7.038531e-26"), Type::of(Kind::Float).with_bits(32));
    assert!(matches!(converted, Some(Value::Float(number)) if number as f32 == 7.038531e-26_f32));
}

#[test]
fn an_object_is_not_built_from_what_looks_like_a_mistake() {
    let customer = Type::named(Kind::Inferred, "Customer");
    for text in ["$custmer", "Customer@72"] {
        assert!(convert(Arg::Text(text), customer).is_none(), "{text}");
    }
    for text in ["alice", "$5"] {
        assert!(matches!(convert(Arg::Text(text), customer), Some(Value::Text)), "{text}");
    }
}

#[test]
fn a_result_with_a_missing_part_or_no_end_is_an_error() {
    let writer = || Writer::new(Vec::new());
    assert!(report([Node::List(2), Node::Null], Purpose::Show, &mut writer()).is_err());
    assert!(report(std::iter::repeat(Node::List(1)), Purpose::Show, &mut writer()).is_err());
    let object = Node::Object { class: "Till", identity: 3 };
    assert!(matches!(report([object], Purpose::Show, &mut writer()), Ok(Outcome::Text("Till@3"))));
}

#[test]
fn a_base_class_can_stop_the_test() {
    let stop = thrown("Halt MyStopTestException Exception", "why", "trace");
    assert_eq!((stop.control, stop.message), (Some(Control::StopTest), Some("why")));
    assert_eq!(thrown("Halt Exception", "why", "trace").control, None);
}
