//! Reporting a result by its shape, or an exception by its classes.

use crate::edge::*;
use crate::messages::control_number;
use crate::request::*;
use crate::result::*;
use crate::serve::slimwire_slot;
use crate::spell::gather;
use crate::text::slimwire_text;
use core::ffi::c_void;
use slimwire_core::slim::Writer;
use slimwire_core::slim::call::{Node, report, spell_nodes, thrown};
use std::vec::Vec;

/// What a part of a result is: one of the `SLIMWIRE_NODE_` constants.
pub type slimwire_node_kind = u32;
/// `text`. For a number or a date, use a `slimwire_format_` function.
pub const SLIMWIRE_NODE_TEXT: slimwire_node_kind = 0;
/// Null.
pub const SLIMWIRE_NODE_NULL: slimwire_node_kind = 1;
/// A list. Its `number` items follow.
pub const SLIMWIRE_NODE_LIST: slimwire_node_kind = 2;
/// A map, or the fields of a query's row. Its `number` keys follow, each with its value after it.
pub const SLIMWIRE_NODE_MAP: slimwire_node_kind = 3;
/// An object with no text of its own. `text` is its class. It keeps its `number`, which no other
/// object of the run has.
pub const SLIMWIRE_NODE_OBJECT: slimwire_node_kind = 4;

/// One part of a result. A list or a map comes before its own parts.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_node {
    /// What it is.
    pub kind: slimwire_node_kind,
    /// A count, or an object's identity.
    pub number: usize,
    /// Text, or an object's class.
    pub text: slimwire_text,
}

/// # Safety
/// The header's rules hold for the nodes and their texts.
unsafe fn read<'a>(
    nodes: *const slimwire_node,
    count: usize,
) -> Answer<impl Iterator<Item = Node<'a>>> {
    let read = |node: &slimwire_node| -> Answer<Node<'a>> {
        // SAFETY: the caller's promise.
        let text = || unsafe { node.text.str() };
        Ok(match node.kind {
            SLIMWIRE_NODE_TEXT => Node::Text(text()?),
            SLIMWIRE_NODE_NULL => Node::Null,
            SLIMWIRE_NODE_LIST => Node::List(node.number),
            SLIMWIRE_NODE_MAP => Node::Map(node.number),
            SLIMWIRE_NODE_OBJECT => Node::Object { class: text()?, identity: node.number },
            _ => return Err(Stop::BAD_ARGUMENT),
        })
    };
    // SAFETY: the caller's promise.
    let nodes: &'a [_] = unsafe { items(nodes, count)? };
    nodes.iter().try_for_each(|node| read(node).map(drop))?;
    Ok(nodes.iter().flat_map(read))
}

/// Puts a result into `slot` as the page shows it. In a query's result, each map is a row.
/// If this fails, the slot is unchanged.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_slot_report(
    slot: *mut slimwire_slot,
    nodes: *const slimwire_node,
    count: usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let slot = output(slot)?.assume_init_mut();
        let mut writer = Writer::new(Vec::new());
        slot.outcome.set(report(read(nodes, count)?, slot.purpose(), &mut writer)?);
        Ok(())
    })
}

/// Writes a result as text, in which a list reads `[a, b]`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_format_nodes(
    nodes: *const slimwire_node,
    count: usize,
    buffer: *mut c_void,
    size: usize,
    text: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let nodes = read(nodes, count)?;
            let mut spelled = Ok(());
            let space = room(buffer.cast(), size)?;
            let written = gather(space, |put| spelled = spell_nodes(nodes, put));
            spelled?;
            give(text, written?.into())
        })
    }
}

/// Gives the outcome for an exception that a fixture threw, which borrows these texts. `classes`
/// names its class and then each base class, with spaces between them. A name such as
/// `StopTestError` stops or skips the test. Any other exception shows its `trace`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_outcome_thrown(
    classes: slimwire_text,
    message: slimwire_text,
    trace: slimwire_text,
    outcome: *mut slimwire_outcome,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        // The texts are checked later, when the outcome is set. Even if they are refused then, a
        // stop still stops the test.
        let exception = thrown(classes.str()?, "message", "");
        let found = slimwire_outcome {
            kind: SLIMWIRE_OUTCOME_EXCEPTION,
            control: control_number(exception.control),
            text: exception.message.map(|_| message).unwrap_or_default(),
            detail: trace,
            ..Default::default()
        };
        give(outcome, found)
    })
}
