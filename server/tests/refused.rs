//! What `#[fixture]` cannot serve is a compile error in our own words, at the line that causes it.
//!
//! Each file in `refused` marks such a line with `// error: MESSAGE`. What rustc adds differs from
//! version to version, and is not compared.

use serde_json::Value;
use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

/// Each error as its line and its message.
type Errors = BTreeSet<(u64, String)>;

fn marked_errors(source: &Path) -> Errors {
    let text = std::fs::read_to_string(source).unwrap();
    let marked = (1..).zip(text.lines()).filter_map(|(number, line)| {
        let (_, message) = line.split_once("// error: ")?;
        Some((number, message.to_owned()))
    });
    marked.collect()
}

fn compiler_errors(source: &Path) -> Errors {
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("refused");
    let manifest = format!(
        "[workspace]\n[package]\nname = 'refused'\nedition = '2024'\n\
         [[bin]]\nname = 'refused'\npath = {source:?}\n\
         [dependencies]\nslimwire-server = {{ path = {FOLDER:?} }}\n"
    );
    std::fs::create_dir_all(&project).unwrap();
    std::fs::write(project.join("Cargo.toml"), manifest).unwrap();
    std::fs::copy(Path::new(FOLDER).join("../Cargo.lock"), project.join("Cargo.lock")).unwrap();
    let checked = Command::new(env!("CARGO"))
        .args(["check", "--offline", "--message-format=json", "--target-dir=target"])
        .current_dir(project)
        .output()
        .unwrap();
    let records = serde_json::Deserializer::from_slice(&checked.stdout).into_iter::<Value>();
    let errors: Errors = records.filter_map(|record| error_of(&record.unwrap())).collect();
    assert!(!errors.is_empty(), "{}", String::from_utf8_lossy(&checked.stderr));
    errors
}

fn error_of(record: &Value) -> Option<(u64, String)> {
    let diagnostic = &record["message"];
    if diagnostic["level"] != "error" {
        return None;
    }
    let place = diagnostic["spans"].as_array()?.iter().find(|span| span["is_primary"] == true)?;
    Some((place["line_start"].as_u64()?, diagnostic["message"].as_str()?.to_owned()))
}

#[test]
fn a_compile_error_points_at_its_cause() {
    for name in ["shapes.rs", "types.rs"] {
        let source = Path::new(FOLDER).join("tests/refused").join(name);
        assert_eq!(compiler_errors(&source), marked_errors(&source), "{name}");
    }
}
