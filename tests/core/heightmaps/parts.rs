//! Tiles, parts and sizes on the command line.

use super::{asc, floats, r16};
use crate::support::Folder;

/// The same grid twice, side by side, in the folder `data`.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("data/West.asc", asc(&floats(), 24));
    folder.write("data/East.asc", asc(&floats(), 24).replace("-72.5", "647.5"));
    folder
}

fn size(folder: &Folder, arguments: &str) -> [u64; 2] {
    let report = folder.run(&format!("run --json --set swarm.evaluations=100 {arguments}")).json();
    ["width", "height"].map(|side| report[side].as_u64().unwrap())
}

#[test]
fn tiles_follow_one_option_or_several_and_a_scenario_may_still_come_last() {
    let folder = folder();
    folder.write("mine.toml", "heightmap.crop_size = [30, 0]");
    folder.write("mine.txt", "heightmap.crop_size = [31, 0]");
    for (arguments, width) in [
        ("--heightmap data/West.asc data/East.asc", 48),
        ("--heightmap data/East.asc --heightmap data/West.asc", 48),
        ("--heightmap data/West.asc data/East.asc mine.toml", 30),
        ("mine.toml --heightmap data/West.asc data/East.asc", 30),
        ("--heightmap data/West.asc mine.txt --heightmap data/East.asc", 31),
    ] {
        assert_eq!(size(&folder, arguments), [width, 14], "{arguments}");
    }
    folder.run("run --heightmap data/West.asc data/absent.asc").says(2, &["cannot read", "absent.asc"]);
}

#[test]
fn a_part_and_a_size_are_chosen_by_options() {
    let folder = folder();
    for (options, expected) in [
        ("--crop 20,2,10,8", [10, 8]),
        ("--bounds -72.5,44,227.5,284", [10, 8]),
        ("--size 96", [96, 28]),
        ("--size 20x20", [20, 20]),
        ("--crop 0,0,7,14 --size 28", [14, 28]),
    ] {
        assert_eq!(
            size(&folder, &format!("--heightmap data/West.asc data/East.asc {options}")),
            expected,
            "{options}"
        );
    }
    folder.run("run --heightmap data/West.asc --crop 1,2,3").says(2, &["X,Y,W,H", "four numbers"]);
    folder.run("run --heightmap data/West.asc --size 20000").says(2, &["16384"]);
    folder.run("run --crop 1,2,3,4").says(2, &["--heightmap"]);
}

#[test]
fn an_exported_scenario_gives_the_same_map_after_it_has_moved_and_takes_another_size() {
    let folder = folder();
    folder.write("data/land.r16", r16());
    for options in [
        "data/West.asc data/East.asc --crop 4,0,40,10 --size 20",
        "data/land.r16 --size 24x14 --crop 4,0,20,5",
    ] {
        folder.run(&format!("export --heightmap {options} --format json --out data/out --force")).ok();
        std::fs::rename(folder.path("data"), folder.path("moved")).unwrap();
        assert_eq!(
            folder.run("run --json moved/out/scenario.toml").ok().out,
            folder.text("moved/out/sites.json")
        );
        assert_eq!(size(&folder, "moved/out/scenario.toml --size 40"), [40, 10]);
        std::fs::rename(folder.path("moved"), folder.path("data")).unwrap();
    }
}

#[test]
fn an_export_never_replaces_a_tile() {
    let folder = folder();
    std::fs::rename(folder.path("data/East.asc"), folder.path("data/sites.csv")).unwrap();
    folder
        .run("export --heightmap data/West.asc data/sites.csv --format csv --out data --force")
        .says(2, &["is an input"]);
}

#[test]
fn a_presets_symmetry_gives_way_to_an_oblong_file_but_the_users_own_does_not() {
    let folder = folder();
    let options = "--preset freeciv --heightmap data/West.asc";
    folder.run(&format!("scenario {options}")).says(0, &["map.symmetry=mirror4", "terrain.land_share=none"]);
    folder.run(&format!("run {options} --set map.symmetry=mirror8")).says(2, &["needs a square map"]);
}
