//! Gives a new corpus its first inputs, so that `cargo fuzz run` needs no preparation.

use std::path::Path;

#[path = "../../core/examples/fuzz_seeds/seeds.rs"]
mod seeds;

/// Fills the first folder on the command line, if it is empty. libFuzzer reads it afterwards.
pub fn seed(target: &str) {
    let Some(folder) = std::env::args_os().skip(1).find(|arg| Path::new(arg).is_dir()) else {
        return;
    };
    let folder = Path::new(&folder);
    if folder.read_dir().is_ok_and(|mut entries| entries.next().is_some()) {
        return;
    }
    seeds::write(folder).expect("the corpus can be written");
    let regressions = Path::new(env!("CARGO_MANIFEST_DIR")).join("regressions").join(target);
    for finding in regressions.read_dir().into_iter().flatten().flatten() {
        std::fs::copy(finding.path(), folder.join(finding.file_name())).expect("and added to");
    }
}

/// A fuzz target that checks each of these properties on every input.
#[macro_export]
macro_rules! target {
    ($($property:path),+) => {
        libfuzzer_sys::fuzz_target!(
            init: $crate::corpus::seed(env!("CARGO_BIN_NAME")),
            |data: &[u8]| { $($property(data);)+ }
        );
    };
}
