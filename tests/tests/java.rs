//! FitNesse's Java server and codec as the oracle.

use arbitrary::Unstructured;
use slimwire_core::Dialect;
use slimwire_core::slim::generate::Tree;
use slimwire_e2e::*;

#[test]
fn check_passes_javas_server() {
    for transport in [&[][..], &["--tcp"]] {
        let check = words![slimwire(), "check", "--time-limit", "30"; transport, "--"];
        let report = run(&[check, java_server()].concat(), "").ok().out;
        let skipped = report.lines().filter(|line| line.starts_with("skipped"));
        assert!(skipped.clone().count() <= 3, "{report}");
        assert!(skipped.into_iter().all(|line| line.ends_with("(demo.Stock)")), "{report}");
    }
}

#[test]
fn fuzzing_finds_no_fault_in_javas_server() {
    let check = words![
        slimwire(),
        "check",
        "--fuzz",
        "--seed",
        "1",
        "--time",
        "8",
        "--time-limit",
        "30",
        "--"
    ];
    run(&[check, java_server()].concat(), "").ok();
}

fn mirror(tree: &Tree) -> Tree {
    if let Tree::List(items) = tree {
        Tree::List(items.iter().rev().map(mirror).collect())
    } else {
        tree.clone()
    }
}

/// Java takes text that merely starts with a list for that list, which is a documented difference.
fn starts_like_a_list(tree: &Tree) -> bool {
    match tree {
        Tree::Text(text) => text.starts_with("[0"),
        Tree::List(items) => items.iter().any(starts_like_a_list),
    }
}

#[test]
fn javas_codec_reads_what_we_write_and_writes_what_we_would() {
    let long = Tree::List(vec![Tree::List(vec![Tree::Text("😀".repeat(500_001))])]);
    let trees: Vec<Tree> = (0..6000)
        .map(|seed| Unstructured::new(&seeded(seed, 200)).arbitrary().unwrap())
        .filter(|tree| !starts_like_a_list(tree))
        .chain([long])
        .collect();
    assert!(trees.len() > 2500, "{}", trees.len());
    let sent: Vec<_> =
        trees.iter().flat_map(|tree| tree.to_frame(Dialect::Utf16)).chain(*b"000003:bye").collect();
    let returned = run(&java(&["Mirror"]), sent).ok().bytes;
    let mut rest = &returned[..];
    for tree in &trees {
        rest = rest
            .strip_prefix(&mirror(tree).to_frame(Dialect::Utf16)[..])
            .unwrap_or_else(|| panic!("{tree:?}"));
    }
    assert!(rest.is_empty());
}
