//! The formats `board`, `freeciv` and `wesnoth`.

use super::written::{Board, at};
use crate::support::Folder;
use serde_json::Value;

const SMALL: &str =
    "--size 128 --set terrain.scale=50 --set terrain.water_level=0.3 --set swarm.evaluations=1000";

#[test]
fn a_scenario_without_a_board_gets_each_games_own() {
    let folder = Folder::new();
    folder.run(&format!("export {SMALL} --set sites.count=3 --format freeciv,wesnoth --out map")).ok();
    let scenario = folder.text("map/freeciv/map.sav");
    assert!(scenario.contains("\"xsize\",48\n") && scenario.contains("startpos_count=3\n"));
    let hexes = folder.text("map/wesnoth/terraswarm/maps/terraswarm.map");
    assert!(hexes.lines().all(|row| row.split(',').count() == 32 + 2));
    assert!(["1 Kh", "2 Kh", "3 Kh"].iter().all(|keep| hexes.matches(keep).count() == 1));

    folder.run("export map/scenario.toml --format freeciv --out again").ok();
    assert_eq!(folder.text("again/freeciv/map.sav"), scenario);
}

#[test]
fn the_default_board_grows_for_many_starts_and_for_a_long_map() {
    let folder = Folder::new();
    folder
        .run(&format!("export {SMALL} --set sites.count=24 --set sites.spacing=1 --format board --out many"))
        .ok();
    let board = Board::read(&folder, "many/board/board.json");
    assert!(board.columns > 48 && board.starts.len() == 24);
    folder
        .run("export --size 400x80 --set terrain.water_level=0.3 --format freeciv --out long")
        .says(0, &["only one start"]);
    assert!(folder.text("long/freeciv/map.sav").contains("\"ysize\",16\n"));
}

#[test]
fn a_board_that_the_game_could_not_load_is_refused_and_nothing_is_written() {
    let folder = Folder::new();
    let refused =
        |options: &str, words: &[&str]| folder.run(&format!("export {options} --out map")).says(2, words);
    refused("--preset wesnoth --format png,freeciv", &["format freeciv", "board.shape = \"square\""]);
    refused("--preset freeciv --format wesnoth", &["format wesnoth", "board.shape = \"hex\""]);
    refused("--preset wesnoth --set board.game=freeciv --format wesnoth", &["rules of freeciv"]);
    refused("--set map.symmetry=turn3 --set sites.count=3 --format freeciv", &["square", "turn3"]);
    refused(
        &format!("{SMALL} --set board.shape=square --set board.columns=12 --format png,freeciv"),
        &["16 tiles"],
    );
    assert!(!folder.path("map").exists() || folder.list("map").is_empty());
}

#[test]
fn a_seed_cannot_break_a_games_file() {
    let folder = Folder::new();
    folder.write("odd.toml", "seed = \"a\\\"{b}\\n[c] \\\\ #é\"");
    folder
        .run(&format!("export odd.toml {SMALL} --set sites.count=2 --format freeciv,wesnoth --out map"))
        .ok();
    for name in ["map/freeciv/map.sav", "map/wesnoth/terraswarm/scenarios/terraswarm.cfg"] {
        assert!(folder.text(name).contains("terraswarm a  b   c     é\"\n"), "{name}");
    }
}

#[test]
fn wesnoths_teams_take_turns() {
    let folder = Folder::new();
    folder.run(&format!("export {SMALL} --set sites.count=4 --set sites.teams=2 --set sites.objective=balanced --set balance.tolerance=9 --format wesnoth --out map")).ok();
    let scenario = folder.text("map/wesnoth/terraswarm/scenarios/terraswarm.cfg");
    let teams: Vec<&str> =
        scenario.lines().filter_map(|line| line.trim().strip_prefix("team_name=")).collect();
    assert_eq!(teams, ["team1", "team2", "team1", "team2"]);
}

#[test]
fn the_tiled_map_has_the_boards_tiles_and_starts() {
    for (shape, orientation) in [("square", "orthogonal"), ("hex", "hexagonal")] {
        let folder = Folder::new();
        folder
            .run(&format!(
                "export {SMALL} --set sites.count=2 --set board.shape={shape} --set terrain.water_level=0.5 --format board,png --out map"
            ))
            .ok();
        let board = Board::read(&folder, "map/board/board.json");
        let map: Value = serde_json::from_slice(&folder.read("map/board/map.tmj")).unwrap();
        assert_eq!(map["orientation"], orientation);
        let tileset = &map["tilesets"][0];
        let sheet = image::open(folder.path("map/board/tileset.png")).unwrap();
        assert_eq!([&tileset["imagewidth"], &tileset["imageheight"]], [sheet.width(), sheet.height()]);
        let name_in = |layer: usize, index: usize| {
            let id = map["layers"][layer]["data"][index].as_u64().unwrap().checked_sub(1)?;
            Some(&tileset["tiles"][id as usize]["type"])
        };
        for (index, tile) in board.tiles().enumerate() {
            assert_eq!(name_in(0, index).unwrap(), board.terrain(tile).name.as_str());
            assert_eq!(
                name_in(3, index),
                at(&board.resource, tile).map(|kind| &board.resources[kind]["name"])
            );
        }
        assert_eq!(map["layers"][4]["objects"].as_array().unwrap().len(), 2);

        // The picture shows the board: a tile of deep water has that terrain's colour.
        let picture = image::open(folder.path("map/map.png")).unwrap().into_rgb8();
        let is_deep = |pixel: &&image::Rgb<u8>| {
            pixel.0.iter().zip([0x34, 0x72, 0x9f]).all(|(found, deep)| found.abs_diff(deep) < 9)
        };
        let pictured = picture.pixels().filter(is_deep).count() as f64 / picture.pixels().len() as f64;
        let listed =
            (board.count("Deep Ocean") + board.count("deep water")) as f64 / board.tiles().count() as f64;
        assert!(listed > 0.0 && (pictured / listed - 1.0).abs() < 0.25, "{pictured} against {listed}");
    }
}
