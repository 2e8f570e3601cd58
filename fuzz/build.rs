//! Compiles the CSlim layer for its target, under AddressSanitizer if the Rust code is.

fn main() {
    println!("cargo::rerun-if-changed=../ffi/cslim");
    println!("cargo::rerun-if-changed=../include");
    let files = std::fs::read_dir("../ffi/cslim").expect("the layer is in the checkout");
    let sources = files
        .flatten()
        .map(|file| file.path())
        .filter(|path| path.extension().is_some_and(|end| end == "c") && !path.ends_with("main.c"));
    let mut build = cc::Build::new();
    if std::env::var("CARGO_CFG_SANITIZE").is_ok_and(|names| names.contains("address")) {
        build.flag("-fsanitize=address");
    }
    build.files(sources).include("../include").opt_level(1).cargo_metadata(false).compile("cslim");
    let folder = std::env::var("OUT_DIR").expect("Cargo sets it");
    println!("cargo::rustc-link-search=native={folder}");
}
