//! Compares each kernel that this target runs with the plain form, at every length and alignment.
//! It fails by panicking, which a WebAssembly host sees as a trap.

use slimwire_core::kernel::{available, first_to_disagree};

fn compare(bytes: &[u8]) {
    assert_eq!(
        first_to_disagree(bytes),
        None,
        "on {} bytes: {:?}",
        bytes.len(),
        &bytes[..bytes.len().min(300)]
    );
}

fn main() {
    let wanted = match std::env::consts::ARCH {
        "x86_64" => "sse2",
        "aarch64" => "neon",
        "wasm32" => "simd128",
        _ => "word",
    };
    let names: Vec<_> = available().map(|kernel| kernel.name).collect();
    assert!(names.contains(&wanted), "{wanted} is not among {names:?}");

    for pattern in ["a", "é", "한", "😀", "ab:é한", "x😀é한\u{7F}\u{80}\u{FFFF}y"] {
        let text = pattern.repeat(70_000 / pattern.len());
        (0..64).for_each(|start| {
            (0..300).for_each(|size| compare(&text.as_bytes()[start..start + size]))
        });
        // Around the sizes at which a lane's counter would wrap.
        [4080, 8128, 8160, 65_536].into_iter().for_each(|size| {
            (size - 33..size + 66).for_each(|size| compare(&text.as_bytes()[1..size]))
        });
    }
    let mut bytes = [b'a'; 290];
    for (place, byte) in (0..bytes.len()).flat_map(|place| (0..=255).map(move |byte| (place, byte)))
    {
        bytes[place] = byte;
        compare(&bytes);
        bytes[place] = b'a';
    }
    println!("equal to the plain form: {names:?}");
}

#[test]
fn kernels_agree() {
    main();
}
