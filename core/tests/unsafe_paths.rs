//! A few inputs through the properties that reach `unsafe` code. They are few enough for Miri.

#[path = "properties/codec.rs"]
#[allow(dead_code, reason = "only some of the properties are run here")]
mod codec;

use slimwire_core::Dialect;
use slimwire_core::slim::generate::Tree;

#[test]
fn text_is_taken_for_utf8_only_if_it_is() {
    let text = |text: &str| Tree::Text(text.into());
    let tree = Tree::List(vec![text("plain"), Tree::List(vec![text("Köln"), text("a😀b")])]);
    let frame = tree.to_frame(Dialect::Utf16);
    let payload = &frame["000000:".len()..];
    codec::reader(payload);
    for (index, _) in payload.iter().enumerate().filter(|(_, byte)| !byte.is_ascii()) {
        let mut broken = payload.to_vec();
        broken[index] = b'x';
        codec::reader(&broken);
        assert_eq!(slimwire_core::kernel::first_to_disagree(&broken), None);
    }
    codec::round_trip(payload);
}
