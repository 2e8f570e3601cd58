//! What a fixture has returned so far. Its text is copied, since it may be on the fixture's stack.

use crate::edge::{Answer, Stop};
use crate::messages::{SLIMWIRE_CONTROL_NONE, exception, slimwire_control};
use crate::request::refusal;
use crate::storage::Storage;
use core::ops::Range;
use slimwire_core::slim::{Handle, List, Outcome, Writer};
use slimwire_core::{Buffer, Dialect, ErrorKind};

/// Hands out a text in pieces.
pub(super) type Spell<'a> = &'a dyn Fn(&mut dyn FnMut(&str));

#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// An outcome that needs no copy.
    Whole(Outcome<'static>),
    Text,
    List,
    Message(slimwire_control),
    Trace,
}

pub(super) struct Returned<'a> {
    room: &'a mut Storage,
    used: Range<usize>,
    shape: Shape,
}

impl<'a> Returned<'a> {
    pub(super) fn void(room: &'a mut Storage) -> Self {
        Self { room, used: 0..0, shape: Shape::Whole(Outcome::Void) }
    }

    /// The first failure is the cause, so nothing replaces it.
    pub(super) fn has_failed(&self) -> bool {
        matches!(self.shape, Shape::Message(_) | Shape::Trace | Shape::Whole(Outcome::Exception(_)))
    }

    pub(super) fn is_object(&self, object: Handle) -> bool {
        matches!(self.shape, Shape::Whole(Outcome::Object(handle)) if handle == object)
    }

    pub(super) fn set(&mut self, outcome: Outcome<'static>) {
        if !self.has_failed() {
            self.shape = Shape::Whole(outcome);
        }
    }

    pub(super) fn refuse(&mut self, control: slimwire_control, stop: &Stop) {
        self.set(Outcome::Exception(refusal(control, stop)));
    }

    /// Copies the pieces that `spell` hands out.
    pub(super) fn spell(&mut self, shape: Shape, spell: Spell<'_>) {
        if self.has_failed() {
            return;
        }
        let mut size = 0_usize;
        spell(&mut |piece| {
            let start = size;
            size = size.saturating_add(piece.len());
            self.room.grow(size);
            let space = self.room.room_mut().get_mut(start..).unwrap_or_default();
            space.iter_mut().zip(piece.bytes()).for_each(|(slot, byte)| *slot = byte);
        });
        if size <= self.room.room().len() {
            self.used = 0..size;
            self.shape = shape;
        } else if let Shape::Message(control) = shape {
            self.refuse(control, &ErrorKind::BufferFull.into());
        } else {
            self.refuse(SLIMWIRE_CONTROL_NONE, &ErrorKind::BufferFull.into());
        }
    }

    pub(super) fn fail(&mut self, parts: &[&str]) {
        let shape = Shape::Message(SLIMWIRE_CONTROL_NONE);
        self.spell(shape, &|put| parts.iter().for_each(|part| put(part)));
    }

    /// Returns the list whose items `fill` writes.
    pub(super) fn write_list(
        &mut self,
        fill: impl FnOnce(&mut Writer<&mut Storage>) -> Answer,
    ) -> Answer {
        if self.has_failed() {
            return Ok(());
        }
        let mut writer = Writer::new(&mut *self.room);
        writer.list(fill)?;
        let end = writer.len();
        self.used = end.saturating_sub(writer.finish_list()?.text().len())..end;
        self.shape = Shape::List;
        Ok(())
    }

    #[inline]
    pub(super) fn into_outcome(self) -> Outcome<'a> {
        if let Shape::Whole(outcome) = self.shape {
            return outcome;
        }
        let room: &'a Storage = self.room;
        let bytes = room.room().get(self.used).unwrap_or_default();
        let text = core::str::from_utf8(bytes).unwrap_or_default();
        let failure = match self.shape {
            Shape::Message(control) => exception(control, text, ""),
            Shape::Trace => exception(SLIMWIRE_CONTROL_NONE, "", text),
            Shape::List => {
                return List::parse(bytes, Dialect::Utf16).map_or(Outcome::Null, Outcome::List);
            }
            _ => return Outcome::Text(text),
        };
        Outcome::Exception(failure.unwrap_or_else(|stop| refusal(SLIMWIRE_CONTROL_NONE, &stop)))
    }
}
