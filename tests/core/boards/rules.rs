//! Rules files of a user's own.

use super::written::{Board, at};
use crate::support::Folder;

const EXPORT: &str = "export game/scenario.toml --format board --out map --force";

/// The example in the manual.
fn example() -> String {
    let manual = include_str!("../../../docs/boards.md").replace("\r\n", "\n");
    manual.split("```").find_map(|block| block.strip_prefix("toml\n# raiders.toml")).unwrap().to_owned()
}

fn folder_with(rules: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    let scenario = "map = { width = 128, height = 128 }\nterrain = { scale = 50, water_level = 0.3 }\nswarm.evaluations = 1000\n\
        sites.count = 3\nboard = { shape = \"hex\", columns = 30, rules = \"raiders.toml\" }";
    folder.write("game/scenario.toml", scenario);
    folder.write("game/raiders.toml", rules);
    folder
}

#[test]
fn the_manuals_example_makes_a_board_however_it_was_saved() {
    let folder = folder_with(example());
    folder.run(EXPORT).ok();
    let board = Board::read(&folder, "map/board/board.json");
    assert_eq!(board.count("camp"), 3);
    assert!(["meadow", "wood", "sea"].iter().all(|terrain| board.count(terrain) > 0));
    folder.run("export map/scenario.toml --format board --out again").ok();
    assert_eq!(folder.read("again/board/board.json"), folder.read("map/board/board.json"));

    let on_windows = format!("\u{feff}{}", example().replace('\n', "\r\n"));
    let as_utf16: Vec<u8> = on_windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [on_windows.into_bytes(), as_utf16] {
        let other = folder_with(bytes);
        other.run(EXPORT).ok();
        assert_eq!(other.read("map/board/board.json"), folder.read("map/board/board.json"));
    }
}

#[test]
fn a_fault_in_the_rules_is_named() {
    let faults = [
        ("move_cost = 2", "move_costs = 2", "move_costs"),
        ("move_cost = 2", "move_cost = -2", "the move_cost of wood"),
        ("move_cost = 2", "move_cost = nan", "the move_cost of wood"),
        ("terrain = \"wood\"", "terrain = \"wod\"", "did you mean \"wood\""),
        ("\"taiga\"", "\"tiaga\"", "tiaga"),
        ("name = \"wood\"", "name = \"meadow\"", "two terrains"),
        ("{ timber = 1 }", "{ lumber = 1 }", "lumber"),
        ("share = 0.04", "share = 4", "the share of"),
        ("{ terrain = \"meadow\" },\n]", "]", "the last entry of land"),
        ("terrain = \"wood\"", "terrain = \"sea\"", "both land and water"),
        ("[{ terrain = \"camp\" }]", "[{ terrain = \"sea\" }]", "the start's own tile"),
        (
            "[{ terrain = \"camp\" }]",
            "[{ terrain = \"camp\", resource = \"silver\" }]",
            "no terrain that it may lie on",
        ),
        ("{ terrain = \"meadow\" },\n]", "{ terrain = \"crag\" },\n]", "crag needs a move_cost"),
        ("[home]", "roads = { terrain = \"crag\", bridge = \"camp\" }\n[home]", "roads.terrain"),
        ("within = 0", "within = 99", "within"),
        ("#3f86b8", "blue", "not a colour"),
    ];
    for (right, wrong, words) in faults {
        assert!(example().contains(right), "{right}");
        folder_with(example().replacen(right, wrong, 1)).run(EXPORT).says(2, &["raiders.toml", words]);
    }
    folder_with("").run(EXPORT).says(2, &["raiders.toml", "missing field"]);
    Folder::new()
        .run("run --set board.shape=hex --set board.rules=none.toml")
        .says(2, &["board.rules", "none.toml"]);
    folder_with(example())
        .run("export game/scenario.toml --format wesnoth --out map")
        .says(2, &["rules of raiders"]);
}

#[test]
fn a_resources_spacing_keeps_other_kinds_away_too() {
    let wheat = "resources = [\n{ name = \"wheat\", on = [\"meadow\"], share = 0.5, spacing = 0, colour = \"#ffd75e\" },";
    let folder = folder_with(example().replace("resources = [", wheat).replace("is_equal = true,", ""));
    folder.run(EXPORT).ok();
    let board = Board::read(&folder, "map/board/board.json");
    let silver: Vec<_> = board.tiles().filter(|&tile| at(&board.resource, tile) == Some(1)).collect();
    assert!(!silver.is_empty());
    for tile in silver {
        let nearby = board.around(tile, 2.0).into_iter().filter(|&near| at(&board.resource, near).is_some());
        assert_eq!(nearby.collect::<Vec<_>>(), [tile]);
    }
}

#[test]
fn connect_makes_fords_across_rivers_that_nobody_can_wade() {
    let rivers =
        "rivers = { share = 0.3, water = { terrain = \"sea\", ford = \"meadow\", ford_share = 0 } }\n[home]";
    let folder = folder_with(example().replace("[home]", rivers));
    let options =
        "--set sites.count=12 --set sites.spacing=1 --set rivers.threshold=10 --set balance.connect=true";
    folder.run(&format!("{EXPORT} {options} --set balance.tolerance=100")).ok();
    let board = Board::read(&folder, "map/board/board.json");
    let walks = board.walks_from(board.starts()[0]);
    assert!(board.starts().into_iter().all(|start| at(&walks, start).is_finite()));
}

#[test]
fn freeciv_refuses_two_terrains_with_one_code() {
    let folder = Folder::new();
    let rules = include_str!("../../../assets/games/freeciv.toml");
    folder.write("rules.toml", rules.replace("code = \"p\"", "code = \"g\""));
    folder.run("export --set board.rules=rules.toml --format freeciv --out map").says(2, &["two terrains"]);
}
