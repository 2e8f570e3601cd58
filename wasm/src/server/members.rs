//! The rules of a call, over what JavaScript can tell of a function.

use slimwire_core::slim::call::{Call, Member, Naming, Refusal, Role, Route, list_members};
use std::ops::RangeInclusive;
use wasm_bindgen::prelude::*;

struct Method {
    name: String,
    counts: RangeInclusive<usize>,
}

impl Member for Method {
    fn name(&self) -> &[u8] {
        self.name.as_bytes()
    }

    fn role(&self) -> Role {
        Role::Method
    }

    /// JavaScript calls a static method through the class, which is an object like any other.
    fn is_static(&self) -> bool {
        false
    }

    fn counts(&self) -> RangeInclusive<usize> {
        self.counts.clone()
    }
}

#[wasm_bindgen]
pub struct Methods(Vec<Method>);

#[wasm_bindgen]
impl Methods {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// `most` may be infinite.
    pub fn add(&mut self, name: String, fewest: usize, most: f64) {
        self.0.push(Method { name, counts: fewest..=most as usize });
    }

    /// The index of the method that a call means.
    pub fn choose(self, name: &str, count: usize) -> Option<usize> {
        let call = Call::counted(Route::Instance, name, count, Naming::Exact);
        call.candidates(self.0.iter()).next().map(|(index, _)| index)
    }

    pub fn list(self) -> String {
        let mut list = String::new();
        list_members(self.0.iter(), Naming::Exact, &mut |piece| list.push_str(piece));
        list
    }
}

/// The end of a refusal, which names the argument.
#[wasm_bindgen]
pub fn spell_position(position: usize) -> String {
    let mut text = String::new();
    Refusal::spell_position(position, &mut |piece| text.push_str(piece));
    text
}
