//! When a scenario is fitted to its file, and when it is left alone.

use super::{asc, floats};
use crate::support::Folder;

/// A slope from 100 to 1250 with a spike and a large void.
fn folder() -> Folder {
    let folder = Folder::new();
    let mut values = floats();
    values[super::PEAK] = 30_000.0;
    values[24 * 4..24 * 7].fill(-1.0);
    folder.write("land.asc", asc(&values, 24));
    folder
}

fn printed(folder: &Folder, arguments: &str) -> toml::Table {
    folder.run(&format!("scenario {arguments}")).ok().out.parse().unwrap()
}

#[test]
fn one_line_names_the_chosen_keys_and_they_alone_give_the_same_scenario() {
    let folder = folder();
    let run = folder.run("scenario --heightmap land.asc").ok();
    assert!(run.err.lines().count() == 1 && run.err.contains("no sea, 21% outside the map"), "{}", run.err);
    let keys = run.err.split_once("): ").unwrap().1.split_whitespace();
    let options: String = keys.map(|key| format!(" --set {key}")).collect();
    assert_eq!(folder.run(&format!("scenario --set terrain.heightmap=land.asc {options}")).ok().out, run.out);
    assert_ne!(folder.run("scenario --set terrain.heightmap=land.asc").ok().out, run.out);
}

#[test]
fn a_saved_scenario_is_never_refitted() {
    let folder = folder();
    folder.run("export --heightmap land.asc --format npy,csv --out first").ok();
    assert!(
        !folder.run("export first/scenario.toml --format npy,csv --out again").ok().err.contains("fitted")
    );
    for name in folder.list("first") {
        assert!(folder.read(&format!("first/{name}")) == folder.read(&format!("again/{name}")), "{name}");
    }

    let saved = format!("{}/tests/scenarios/heightmap.toml", env!("CARGO_MANIFEST_DIR"));
    folder.write("released.toml", std::fs::read(saved).unwrap());
    let moved = printed(&folder, "released.toml --heightmap land.asc");
    assert_eq!(moved, printed(&folder, "released.toml --set terrain.heightmap=land.asc"));
}

#[test]
fn keys_from_a_file_or_an_option_win_even_at_their_defaults_and_a_presets_do_not() {
    let folder = folder();
    folder.write("mine.toml", "[terrain]\nMax_Slope = 0.03\n[heightmap]\noutside_area = 0");
    let fitted = printed(&folder, "--heightmap land.asc");
    let own = printed(&folder, "mine.toml --heightmap land.asc --set heightmap.void_above=none");
    let defaults = printed(&folder, "");
    for (table, key) in [("terrain", "max_slope"), ("heightmap", "outside_area"), ("heightmap", "void_above")]
    {
        assert!(
            own[table][key] == defaults[table][key] && fitted[table][key] != defaults[table][key],
            "{key}"
        );
    }
    let preset = printed(&folder, "--preset archipelago --heightmap land.asc");
    assert!([own, preset].iter().all(|scenario| scenario["terrain"]["water_level"] == 0.0.into()));
}

#[test]
fn a_tile_that_is_all_sea_exports_its_layers_and_no_sites() {
    let folder = Folder::new();
    folder.write("sea.r16", [0; 2 * 33 * 33]);
    folder.run("export --heightmap sea.r16 --set heightmap.min=0 --set heightmap.max=65535 --format npy,json --out here");
    assert_eq!(folder.floats("here/height.npy"), [0.0; 33 * 33]);
    assert!(folder.text("here/sites.json").contains(r#""sites":[]"#));
}
