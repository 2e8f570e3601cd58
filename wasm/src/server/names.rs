//! The names of methods, which cross to JavaScript once and are then known by a number. Decoding a
//! string for each call, and looking it up there, would take a fifth of the call's time.

use super::sink::Sink;

const SLOTS: usize = 256;

/// A cache indexed by a name's hash. The sink keeps the same names in the same slots.
pub(super) struct Names(Vec<String>);

impl Names {
    pub(super) fn new() -> Self {
        Self(vec![String::new(); SLOTS])
    }

    pub(super) fn slot_of(&mut self, name: &str, sink: &Sink) -> usize {
        let mix = |hash: usize, byte: &u8| hash.wrapping_mul(31).wrapping_add(usize::from(*byte));
        let slot = name.as_bytes().iter().fold(0, mix) % SLOTS;
        if let Some(known) = self.0.get_mut(slot).filter(|known| *known != name) {
            *known = name.into();
            sink.name(slot, name);
        }
        slot
    }
}
