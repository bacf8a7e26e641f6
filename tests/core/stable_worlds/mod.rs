//! Saved scenarios give the same world in every release.
//!
//! Never edit the files in tests/scenarios or their hashes. A new release adds its own.
//! Where a `.hashes` file lacks some lines, a `.more-hashes` file from the same release has them.

mod fingerprint;

use fingerprint::fingerprint;
use std::{fs, path::Path};
use terraswarm::{Scenario, World};

#[test]
fn saved_scenarios_reproduce_their_layers_and_sites() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/scenarios");
    assert!(Scenario::preset_names().all(|name| folder.join(name).with_extension("toml").exists()));
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut differences = String::new();
    for path in paths.filter(|path| path.extension().unwrap() == "toml") {
        let found = fingerprint(&World::generate(&Scenario::load(&path).unwrap()).unwrap());
        let read = |extension: &str| fs::read_to_string(path.with_extension(extension)).unwrap_or_default();
        let expected = read("hashes") + &read("more-hashes");
        if !found.lines().eq(expected.lines()) {
            differences += &format!("{} now gives:\n{found}\n", path.display());
        }
    }
    assert!(differences.is_empty(), "{differences}");
}
