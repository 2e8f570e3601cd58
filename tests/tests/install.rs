//! The command does its main job outside the checkout, however it was installed.

use slimwire_e2e::*;

/// A repository of the files that git would commit, with one build folder for both installs.
const SNAPSHOT: &str = r#"
export CARGO_TARGET_DIR="$ROOT/target/install"
git init -q source
git -C "$ROOT" ls-files -z --cached --others --exclude-standard | tar -C "$ROOT" --null --ignore-failed-read -T - -cf - | tar -C source -xf -
git -C source add -A
git -C source -c user.name=test -c user.email=test@localhost commit -qm snapshot
"#;

#[test]
fn from_git_and_from_the_packaged_crates() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"
        cargo install -q --debug --locked --git "file://$PWD/source" --root from-git slimwire
        (cd source && cargo package -q --no-verify --workspace)
        for crate in "$CARGO_TARGET_DIR"/package/slimwire-{core-,}$VERSION.crate; do tar -xf "$crate"; done
        rm -rf source
        cargo install -q --debug --path slimwire-$VERSION --root from-package --config "patch.crates-io.slimwire-core.path='$PWD/slimwire-core-$VERSION'"
        for root in from-git from-package; do
            echo '["😀"]' | $root/bin/slimwire encode | $root/bin/slimwire decode --json
        done
    "#;
    let installed =
        shell(folder.path(), &format!("VERSION={}{SNAPSHOT}{script}", env!("CARGO_PKG_VERSION")))
            .ok();
    assert_eq!(installed.out, "[\"😀\"]\n[\"😀\"]\n");
}
