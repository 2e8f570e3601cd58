//! The model of a conversation, for the inspector.

use crate::decoder::dialect_of;
use crate::failure::Answer;
use slimwire_core::capture::{self, Times};
use slimwire_core::slim::List;
use std::time::Duration;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const LISTENER: &str = r#"
/** Is told of each table, then of each of its calls, and after each call of its symbols. */
export interface Listener {
  table(title: string): void;
  call(instruction: number | undefined, reply: number | undefined, status: string, milliseconds: number | undefined): void;
  symbol(name: string, value: string, assignedBy: number): void;
}
"#;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Listener")]
    pub type Listener;
    #[wasm_bindgen(method)]
    fn table(this: &Listener, title: &str);
    #[wasm_bindgen(method)]
    fn call(
        this: &Listener,
        instruction: Option<usize>,
        reply: Option<usize>,
        status: &str,
        milliseconds: Option<f64>,
    );
    #[wasm_bindgen(method)]
    fn symbol(this: &Listener, name: &str, value: &str, assigned_by: usize);
}

#[wasm_bindgen]
#[derive(Default)]
pub struct Conversation {
    inner: capture::Conversation,
    times: Times,
    batches: usize,
}

fn milliseconds(time: Option<Duration>) -> Option<f64> {
    time.map(|time| time.as_secs_f64() * 1000.0)
}

#[wasm_bindgen]
impl Conversation {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[wasm_bindgen(js_name = readTimes)]
    pub fn read_times(&mut self, file: &[u8]) -> Answer {
        self.times = Times::parse(file)?;
        Ok(())
    }

    /// Follows the next batch, and gives its time. A side that has ended is empty.
    pub fn exchange(
        &mut self,
        batch: &[u8],
        replies: &[u8],
        dialect: &str,
        listener: &Listener,
    ) -> Answer<Option<f64>> {
        let dialect = dialect_of(dialect)?;
        self.batches += 1;
        for table in self
            .inner
            .exchange(List::parse(batch, dialect).ok(), List::parse(replies, dialect).ok())
        {
            listener.table(&table.title());
            for call in &table.calls {
                let instruction = call.instruction.map(|placed| placed.index);
                let time =
                    instruction.and_then(|index| self.times.of_call(self.batches, index + 1));
                listener.call(
                    instruction,
                    call.reply.map(|placed| placed.index),
                    call.status.name(),
                    milliseconds(time),
                );
                for symbol in &call.symbols {
                    listener.symbol(&symbol.name, &symbol.value, symbol.assigned_by);
                }
            }
        }
        Ok(milliseconds(self.times.of_batch(self.batches)))
    }

    pub fn strays(&self) -> usize {
        self.inner.strays()
    }
}

#[wasm_bindgen(js_name = holdsTimes)]
pub fn holds_times(start: &[u8]) -> bool {
    Times::recognise(start)
}
