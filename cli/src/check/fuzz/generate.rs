//! Generates seeded conversations with the demo fixtures. Every correct server gives the same
//! replies to them.

use serde_json::{Value, json};

const INSTRUCTIONS: usize = 300;
const WORDS: &[&str] = &[
    "", "x", "word", " ", "é", "Köln", "안녕", "😀", "a🦀b", "e\u{301}", "null", ":", "]", "[",
    "000003:", "\n", "\r\n", "<b>", "\"", "\\", "$", "%s",
];
/// `t` is a prefix of `t2`, and `gone` is never assigned.
const SYMBOLS: &[&str] = &["t", "t2", "größe", "gone"];

/// SplitMix64, so that a seed means the same conversation in every release.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % limit as u64) as usize
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    /// A random text. It names one symbol at most, so that values cannot grow exponentially.
    fn text(&mut self) -> String {
        let symbol = self.pick(SYMBOLS);
        match self.below(5) {
            0 => format!("${symbol}"),
            1 => format!("{}${symbol}{}", self.pick(WORDS), self.pick(WORDS)),
            // The x keeps it from reading as the start of a list.
            2 => format!("x{}{}{}", self.pick(WORDS), self.pick(WORDS), self.pick(WORDS)),
            _ => self.pick(WORDS).into(),
        }
    }

    fn list(&mut self, depth: usize) -> Value {
        let item = |random: &mut Self| match random.below(3) {
            0 if depth > 0 => random.list(depth - 1),
            _ => random.text().into(),
        };
        (0..self.below(4)).map(|_| item(self)).collect()
    }

    fn instruction(&mut self) -> Value {
        let instance = self.pick(&["e", "f"]);
        let symbol = self.pick(&SYMBOLS[..3]);
        match self.below(12) {
            0 => json!(["make", instance, "demo.Echo"]),
            1 => json!(["make", instance, "demo.Echo", self.text()]),
            2 => json!(["assign", symbol, self.text()]),
            3 => json!(["callAndAssign", symbol, instance, "text"]),
            4 => json!(["callAndAssign", symbol, instance, "echo", self.text()]),
            5 => json!(["call", instance, "setText", self.text()]),
            6 => json!(["call", instance, self.pick(&["text", "noSuchMethod"])]),
            7 => json!(["call", instance, "size", self.list(3)]),
            8 => json!(["call", instance, "reverse", self.list(3)]),
            _ => json!(["call", instance, "echo", self.text()]),
        }
    }

    /// Instructions without their ids.
    pub fn conversation(&mut self) -> Vec<Value> {
        let start = ["e", "f"].map(|instance| json!(["make", instance, "demo.Echo"]));
        start.into_iter().chain((0..INSTRUCTIONS).map(|_| self.instruction())).collect()
    }
}
