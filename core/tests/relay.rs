//! What SkillBridge's relay does with the line breaks in a question.

use core::time::Duration;
use slimwire_core::skillbridge::{Action, Relay};

#[test]
fn a_final_line_end_is_dropped_and_any_other_is_refused() {
    let mut relay = Relay::new([0; 256], [0; 256], [0; 256]);
    let refused = relay.feed_client(&mut &b"         41\n2\n"[..], Duration::ZERO);
    assert!(
        matches!(refused, Ok(Some(Action::ToClient(reply))) if reply[10..].starts_with(b"failure"))
    );
    let passed = relay.feed_client(&mut &b"         71 + 2\r\n"[..], Duration::ZERO);
    assert_eq!(passed, Ok(Some(Action::ToSkill(b"1 + 2\n"))));
}
