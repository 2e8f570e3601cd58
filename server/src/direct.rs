//! Running batches with no time limit: the host answers each request where the engine makes it.

use crate::host::{ask, engine_for, takes_outcome};
use crate::progress::Progress;
use crate::{Host, Options, OutcomeSlot, Scope, panics, stdio};
use slimwire_core::slim::{Engine, List, Request};
use std::cell::RefCell;
use std::io::{self, Write};
use std::sync::Arc;

pub(crate) struct Direct<'a, H> {
    host: &'a H,
    engine: Engine<Vec<u8>>,
    slot: OutcomeSlot,
    progress: Arc<Progress>,
}

impl<'a, H: Host> Direct<'a, H> {
    pub(crate) fn new(host: &'a H, options: &Options) -> Self {
        panics::watch_this_thread();
        let engine = engine_for(host, options);
        Self { host, engine, slot: OutcomeSlot::default(), progress: Progress::new() }
    }

    pub(crate) fn run(&mut self, instructions: List<'_>, output: &mut dyn Write) -> io::Result<()> {
        self.progress.begin(instructions);
        let mut batch = self.engine.begin(instructions);
        while let Some((request, scope)) = self.engine.next_in_scope(&mut batch) {
            self.progress.set_remaining(scope.remaining());
            let is_awaited = takes_outcome(&request);
            let scope = Scope { purpose: scope.purpose(), symbols: &RefCell::new(scope) };
            ask(self.host, request, scope, &mut self.slot);
            if is_awaited {
                self.engine.resolve(&mut batch, self.slot.get()).map_err(io::Error::other)?;
            }
        }
        self.progress.end();
        stdio::flush_prints();
        output.write_all(self.engine.reply().map_err(io::Error::other)?)
    }

    /// Releases every object.
    pub(crate) fn close(&mut self) {
        while let Some(object) = self.engine.release_next() {
            ask(self.host, Request::Release { object }, Scope::EMPTY, &mut self.slot);
        }
        stdio::flush_prints();
    }
}
