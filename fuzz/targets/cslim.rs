#![no_main]

// Only this program links the layer.
#[path = "../src/cslim.rs"]
mod cslim;

slimwire_fuzz::target!(cslim::cslim);
