//! The npm package, the inspector, and the demo server for Node.

use super::{launcher, path};
use crate::cross::{self, WASM};
use crate::tools::node_modules;
use crate::{VERSION, target};
use anyhow::Result;
use xshell::{Shell, cmd};

/// The modules, and the JavaScript that wasm-bindgen writes for them, in
/// `target/wasm-bindings`.
pub fn bindings(sh: &Shell) -> Result<()> {
    node_modules(sh)?;
    let folder = target("wasm-bindings");
    // A page downloads the codec, so it stays small. Half of a server's time goes to the engine.
    for (name, profile) in
        [("codec", "wasm"), ("inspector", "wasm"), ("engine", "wasm-speed"), ("swank", "small")]
    {
        let built = cross::output(WASM, profile).join("slimwire_wasm.wasm");
        cross::cargo(sh, "rustc", WASM)?
            .args([
                "-q",
                "-p",
                "slimwire-wasm",
                "--profile",
                profile,
                "--crate-type",
                "cdylib",
                "--features",
                name,
            ])
            .run()?;
        // V8 compiles a whole function at a time, and Node waits for that before it exits. So the
        // engine's rare paths must not be merged into its main loop.
        let level: &[&str] = match profile {
            "wasm-speed" => &["-O3", "--one-caller-inline-max-function-size=50"],
            _ => &["-Oz"],
        };
        let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
        bindgen
            .input_path(&built)
            .web(true)?
            .typescript(true)
            .omit_default_module_path(true)
            .out_name(name)
            .generate(&folder)?;
        cmd!(
            sh,
            "wasm/node_modules/.bin/wasm-opt {level...} --strip-debug --strip-producers
            {folder}/{name}_bg.wasm -o {folder}/{name}.wasm"
        )
        .quiet()
        .run()?;
    }
    Ok(())
}

pub fn build(sh: &Shell) -> Result<()> {
    super::once("npm", || build_anew(sh))
}

fn build_anew(sh: &Shell) -> Result<()> {
    bindings(sh)?;
    let package = target("npm");
    let dist = path("");
    let _folder = sh.push_dir("wasm");
    sh.remove_path(&package)?;
    cmd!(sh, "node_modules/.bin/tsc -p tsconfig.types.json").run()?;
    let builder = target("wasm-bindings/build.mjs");
    cmd!(
        sh,
        "node_modules/.bin/esbuild build.ts --log-level=warning --format=esm --outfile={builder}"
    )
    .run()?;
    cmd!(sh, "node --input-type=module - {package} {dist} {VERSION}")
        .stdin(sh.read_file(builder)?)
        .run()?;
    let tarballs = sh.create_dir(path("npm"))?;
    cmd!(sh, "npm pack --silent --pack-destination {tarballs} {package}").run()?;
    launcher(sh, "demo/node", "node \"$here/node.d/demo.mjs\"")
}
