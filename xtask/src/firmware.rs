//! The library on a Cortex-M0: its size, that it cannot panic, and FitNesse's runs against it in QEMU.

use crate::dist::C_WARNINGS;
use crate::tools::need;
use crate::{cross, target};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;
use xshell::{Shell, cmd};

const TRIPLE: &str = "thumbv6m-none-eabi";
const GCC: [&str; 5] = [
    "-mcpu=cortex-m0",
    "-mthumb",
    "-nostdlib",
    "-Wl,--gc-sections,-z,noexecstack",
    "-Texamples/board/memory.ld",
];

/// What a port links, beside its fixtures. Each set includes those before it.
const SETS: [(&str, &str); 4] = [
    (
        "codec",
        "framer_init framer_feed framer_needed framer_finish list_open list_next item_list \
         writer_init writer_open writer_close writer_text writer_greeting writer_finish",
    ),
    (
        "with the engine",
        "engine_init engine_begin engine_next engine_resolve engine_reply engine_release_next \
         list_count is_bye",
    ),
    (
        "with a table",
        "table_init table_answer table_end arg_integer arg_string return_integer return_string",
    ),
    ("with the serial link", "table_serve_link"),
];

/// The size of `memcpy`, division and the like, which any firmware has already. Aliases count once.
fn helper_size(symbols: &str) -> usize {
    let helpers = symbols.lines().filter(|line| {
        ["compiler_builtins", " __aeabi_", " mem"].iter().any(|part| line.contains(part))
    });
    let sizes: BTreeMap<_, usize> = helpers
        .filter_map(|line| Some((line.split(' ').next()?, line.split(' ').nth(1)?.parse().ok()?)))
        .collect();
    sizes.values().sum()
}

pub fn run(sh: &Shell) -> Result<()> {
    need(
        sh,
        &[("arm-none-eabi-gcc", "gcc-arm-none-eabi"), ("qemu-system-arm", "qemu-system-arm")],
    )?;
    cross::cargo(sh, "rustc", TRIPLE)?
        .args([
            "-q",
            "-p",
            "slimwire-ffi",
            "--no-default-features",
            "--profile",
            "small",
            "--crate-type",
            "staticlib",
        ])
        .run()?;
    let library = cross::output(TRIPLE, "small").join("libslimwire_ffi.a");
    let image = target("firmware.elf");
    let symbols = |file| {
        cmd!(sh, "arm-none-eabi-nm --defined-only --format=just-symbols")
            .arg(file)
            .quiet()
            .ignore_stderr()
            .read()
    };
    let everything = symbols(&library)?
        .lines()
        .filter_map(|name| name.strip_prefix("slimwire_"))
        .collect::<Vec<_>>()
        .join(" ");

    let mut roots = Vec::new();
    for (name, functions) in SETS.into_iter().chain([("every function", &*everything)]) {
        roots.extend(
            functions
                .split(' ')
                .map(|function| format!("-Wl,--require-defined=slimwire_{function}")),
        );
        let roots = &roots;
        cmd!(sh, "arm-none-eabi-gcc {GCC...} -Wl,-e,0 {roots...} {library} -o {image}")
            .quiet()
            .run()?;
        let sizes = cmd!(sh, "arm-none-eabi-size {image}").quiet().read()?;
        let total: usize = sizes.split_whitespace().nth(6).context("no size")?.parse()?;
        let helpers = helper_size(&cmd!(sh, "arm-none-eabi-nm -S -t d {image}").quiet().read()?);
        println!(
            "{name}: {} bytes of code and constants, and {helpers} of the compiler's own helpers",
            total - helpers
        );
        let panics: Vec<_> = symbols(&image)?
            .lines()
            .filter(|name| name.contains("panic") || name.contains("rust_begin_unwind"))
            .map(str::to_owned)
            .collect();
        ensure!(panics.is_empty(), "{name} links {panics:?}");
    }

    cmd!(
        sh,
        "arm-none-eabi-gcc -std=c99 -Os -ffreestanding {C_WARNINGS...} {GCC...} -Iinclude
        examples/board/main.c examples/board/microbit.c {library} -o {image}"
    )
    .quiet()
    .run()?;
    crate::dist::rust(sh)?;
    crate::tools::python(sh)?;
    let tests = crate::test::e2e(sh, &["board"]).args(["--", "--nocapture"]);
    Ok(tests.env("JAVA_CLASS_PATH", crate::tools::java_classes(sh)?).run()?)
}
