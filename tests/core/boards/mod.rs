//! Boards: their tiles, their starts and their homes. benches/games/check_loading.py plays them in the real games.

mod formats;
mod rules;
mod written;

use crate::support::Folder;
use std::{collections::BTreeSet, fs, path::Path};
use terraswarm::{Biome, Scenario, World};
use written::{Board, Tile, at, quick, transformed};

const NATURAL: &str = "map.symmetry=none balance.deal=true sites.spacing=1";

#[test]
fn a_symmetric_map_gives_an_exactly_symmetric_board() {
    let cases = [
        ("square", "mirror", 1, true),
        ("square", "mirror4", 2, true),
        ("square", "mirror8", 4, true),
        ("square", "turn2", 2, false),
        ("square", "turn4", 4, false),
        ("hex", "mirror", 1, true),
        ("hex", "mirror4", 2, true),
        ("hex", "turn2", 2, false),
        ("hex", "turn3", 3, false),
        ("hex", "turn6", 6, false),
    ];
    for (index, (shape, symmetry, turns, has_mirror)) in cases.into_iter().enumerate() {
        let sectors = if has_mirror { 2 * turns } else { turns };
        // Every second case has two sets of twins, and an odd number of columns.
        let sets = 1 + index % 2;
        let settings = format!(
            "board.shape={shape} map.symmetry={symmetry} sites.count={} board.columns={} balance.deal=true terrain.land_share=0.55 seed={index}",
            sets * sectors,
            55 + sets
        );
        let (board, report) = Board::of(&quick("freeciv", &settings));
        let starts = board.starts();
        assert_eq!(starts.len(), sets * sectors, "{settings}");
        let mut middle = [0, 1].map(|axis| {
            starts.iter().map(|&start| board.centre(start)[axis]).sum::<f64>() / starts.len() as f64
        });
        // A single mirror says nothing of the middle's row, and needs none.
        middle[1] *= f64::from(turns > 1);
        for (is_mirrored, turn) in [(has_mirror, 0.0), (false, 1.0 / turns as f64)] {
            let twin = |tile: Tile| {
                let [x, y] = board.centre(tile);
                let [x, y] = transformed([x - middle[0], y - middle[1]], is_mirrored, turn);
                board.tile_at([x + middle[0], y + middle[1]])
            };
            for tile in board.tiles() {
                match twin(tile) {
                    Some(twin) => {
                        assert_eq!(board.content(tile), board.content(twin), "{settings} at {tile:?}")
                    }
                    None => assert_eq!(board.terrain(tile).name, "deep water", "{settings} at {tile:?}"),
                }
            }
            assert!(starts.iter().all(|&start| starts.contains(&twin(start).unwrap())), "{settings}");
        }
        if sets == 1 {
            let ratios = report.balance.unwrap();
            assert_eq!([ratios.area, ratios.worth, ratios.rival_walk, ratios.front], [1.0; 4], "{settings}");
        }
    }
}

#[test]
fn a_symmetry_that_the_tiles_cannot_have_is_refused_by_name() {
    for (shape, symmetry) in [
        ("square", "turn3"),
        ("square", "turn5"),
        ("square", "turn6"),
        ("hex", "turn4"),
        ("hex", "turn5"),
        ("hex", "mirror8"),
    ] {
        let run = Folder::new().run(&format!("run --set board.shape={shape} --set map.symmetry={symmetry}"));
        run.says(2, &[shape, symmetry, "turn2"]);
    }
}

#[test]
fn a_board_that_cannot_be_made_names_the_key_to_change() {
    let folder = Folder::new();
    folder.run("run --size 40 --set board.shape=square").says(2, &["board.columns", "96 cells"]);
    folder.run("run --size 256x8 --set board.shape=hex").says(2, &["board.columns", "3 rows"]);
    folder.run("run --lazy --set board.shape=hex").says(2, &["board.shape"]);
    folder.run("run --set fitness.function=sphere --set board.shape=hex").says(2, &["board.shape"]);
    folder
        .run("run --set board.shape=square --set board.columns=16 --set sites.count=40")
        .says(1, &["room for only", "board.columns"]);
    folder.run("run --set board.shape=square --set board.columns=4").says(1, &["room for only 0"]);
}

#[test]
fn coasts_and_ranges_lie_where_the_world_has_them() {
    let scenario = quick("freeciv", "map.symmetry=none sites.count=1 board.columns=64");
    let (board, _) = Board::of(&scenario);
    let world = World::generate(&scenario).unwrap();
    let biome = |[column, row]: Tile| world.place([6 * column + 3, 6 * row + 3]).unwrap().biome;
    let share = |tiles: Vec<Tile>, holds: &dyn Fn(Tile) -> bool| {
        assert!(tiles.len() > 30);
        tiles.iter().filter(|&&tile| holds(tile)).count() as f64 / tiles.len() as f64
    };
    let where_world_has = |wanted: Biome| board.tiles().filter(|&tile| biome(tile) == wanted).collect();
    assert!(share(where_world_has(Biome::Water), &|tile| board.terrain(tile).is_water) > 0.93);
    assert!(share(where_world_has(Biome::Plains), &|tile| !board.terrain(tile).is_water) > 0.93);
    assert!(
        share(where_world_has(Biome::Mountains), &|tile| ["Mountains", "Hills"]
            .contains(&board.terrain(tile).name.as_str()))
            > 0.9
    );
}

#[test]
fn every_river_is_joined_across_sides_to_water() {
    for (preset, settings) in
        [("freeciv", ""), ("freeciv", NATURAL), ("wesnoth", ""), ("wesnoth", "terrain.land_share=1")]
    {
        for seed in 1..=3 {
            let (board, _) = Board::of(&quick(preset, &format!("seed={seed} {settings}")));
            let is_river = |tile: Tile| at(&board.river, tile);
            let is_standing_water = |&tile: &Tile| {
                (board.terrain(tile).is_water || board.terrain(tile).name == "bridge") && !is_river(tile)
            };
            let mut reached: Vec<Tile> = board.tiles().filter(is_standing_water).collect();
            let mut dry: BTreeSet<Tile> = board.tiles().filter(|&tile| is_river(tile)).collect();
            assert!(dry.len() > 10, "{preset} {settings} {seed}");
            while let Some(tile) = reached.pop() {
                reached.extend(board.around(tile, 1.0).into_iter().filter(|next| dry.remove(next)));
            }
            assert_eq!(dry, BTreeSet::new(), "{preset} {settings} {seed}");
        }
    }
}

#[test]
fn the_report_has_the_figures_of_the_board_that_is_written() {
    for (preset, settings) in [
        ("freeciv", "map.symmetry=none sites.count=5"),
        ("wesnoth", "map.symmetry=none sites.count=3 sites.spacing=1"),
    ] {
        let (board, report) = Board::of(&quick(preset, settings));
        let starts = board.starts();
        let walks: Vec<_> = starts.iter().map(|&start| board.walks_from(start)).collect();
        for (index, site) in report.sites.iter().enumerate() {
            let share = |tile: Tile| {
                let own = at(&walks[index], tile);
                let is_nearest = own.is_finite() && walks.iter().all(|other| at(other, tile) >= own);
                if is_nearest {
                    1.0 / walks.iter().filter(|other| at(other, tile) == own).count() as f64
                } else {
                    0.0
                }
            };
            let figures = site.territory.unwrap();
            assert_eq!(site.tile, Some(starts[index].map(|at| at as usize)));
            assert!((figures.area - board.tiles().map(share).sum::<f64>()).abs() < 1e-4);
            assert!(
                (figures.worth - board.tiles().map(|tile| share(tile) * at(&board.worth, tile)).sum::<f64>())
                    .abs()
                    < 1e-4
            );
            let rivals = starts.iter().filter(|&&other| other != starts[index]);
            assert_eq!(
                figures.rival_walk,
                rivals.map(|&rival| at(&walks[index], rival)).fold(f64::INFINITY, f64::min)
            );
        }
        assert!(report.balance.unwrap().area < 1.3, "{preset}: {:?}", report.balance);
    }
}

#[test]
fn a_deal_gives_every_start_the_same_tiles_in_another_orientation() {
    for (preset, count, turns) in [("freeciv", 8, 4), ("wesnoth", 4, 6)] {
        let (board, _) = Board::of(&quick(preset, &format!("{NATURAL} sites.count={count}")));
        let starts = board.starts();
        let origin = board.centre(starts[0]);
        let matches = |start: Tile, is_mirrored: bool, turn: u32| {
            board.around(starts[0], 3.0).into_iter().all(|tile| {
                let offset = [0, 1].map(|axis| board.centre(tile)[axis] - origin[axis]);
                let offset = transformed(offset, is_mirrored, f64::from(turn) / f64::from(turns));
                let other =
                    board.tile_at([0, 1].map(|axis| board.centre(start)[axis] + offset[axis])).unwrap();
                board.content(other) == board.content(tile)
            })
        };
        let orientation = |&start: &Tile| {
            let mut all = (0..turns).flat_map(|turn| [(false, turn), (true, turn)]);
            all.find(|&(is_mirrored, turn)| matches(start, is_mirrored, turn)).expect(preset)
        };
        assert_eq!(starts.iter().map(orientation).collect::<BTreeSet<_>>().len(), count);
    }
}

#[test]
fn freecivs_board_is_like_its_own_and_each_start_is_the_best_city_site_near_it() {
    for settings in ["seed=1", "seed=2", "seed=3", NATURAL, "map.symmetry=none"] {
        let (board, _) = Board::of(&quick("freeciv", settings));
        let land: Vec<Tile> = board.tiles().filter(|&tile| !board.terrain(tile).is_water).collect();
        assert!(2 * land.len() >= board.tiles().count());
        assert!(
            board.terrains.iter().filter(|terrain| board.count(&terrain.name) > 0).count() >= 9,
            "{settings}"
        );
        let specials = land.iter().filter(|&&tile| at(&board.resource, tile).is_some()).count();
        assert!((0.09..0.17).contains(&(specials as f64 / land.len() as f64)), "{settings}: {specials}");
        let city = |tile: Tile| {
            board.around(tile, 2.3).into_iter().map(|worked| at(&board.worth, worked)).sum::<f64>()
        };
        for start in board.starts() {
            let others =
                board.around(start, 2.3).into_iter().filter(|&tile| tile != start && land.contains(&tile));
            let next_best = others.map(city).fold(0.0, f64::max);
            assert!(city(start) > 1.03 * next_best, "{settings}: {} against {next_best}", city(start));
        }
    }
}

#[test]
fn wesnoths_sides_have_castles_and_equally_many_villages_on_any_land() {
    for settings in [
        "",
        "map.symmetry=none sites.count=3 sites.spacing=1",
        "sites.count=4 sites.spacing=1 board.columns=40",
    ] {
        let (board, _) = Board::of(&quick("wesnoth", settings));
        let starts = board.starts();
        assert_eq!([board.count("keep"), board.count("castle")], [starts.len(), 6 * starts.len()]);
        assert!(board.count("road") > 0);
        let walks: Vec<_> = starts.iter().map(|&start| board.walks_from(start)).collect();
        let villages = |own: &Vec<Vec<f64>>| {
            let is_nearest =
                |tile: Tile| walks.iter().filter(|other| at(other, tile) <= at(own, tile)).count() == 1;
            board.tiles().filter(|&tile| at(&board.resource, tile).is_some() && is_nearest(tile)).count()
        };
        let counts: BTreeSet<usize> = walks.iter().map(villages).collect();
        assert!(counts.len() == 1 && counts.first() >= Some(&4), "{settings}: {counts:?}");
    }
}

#[test]
fn connect_joins_twins_that_the_tiles_have_parted() {
    let apart = |connects: bool| {
        let is_apart = |seed: &u32| {
            let settings = format!(
                "seed={seed} terrain.land_share=0.4 map.symmetry=mirror4 sites.count=4 balance.connect={connects}"
            );
            let (board, report) = Board::of(&quick("freeciv", &settings));
            let walks = board.walks_from(board.starts()[0]);
            let is_apart = board.starts().iter().any(|&start| at(&walks, start).is_infinite());
            assert_eq!(is_apart, report.shortfall.is_some_and(|text| text.contains("cannot all reach")));
            is_apart
        };
        (1..=3).filter(is_apart).count()
    };
    assert!(apart(false) > 0);
    assert_eq!(apart(true), 0);
}

#[test]
fn a_pin_holds_its_tile_or_says_why_it_cannot() {
    let mut scenario = quick("freeciv", "map.symmetry=mirror sites.count=4 balance.connect=false");
    let (board, report) = Board::of(&scenario);
    let site = &report.sites[2];
    // Any cell of the tile will do.
    scenario.sites.pinned = vec![[site.x - 2, site.y + 1]];
    scenario.swarm.seed = 9.into();
    assert!(Board::of(&scenario).1.sites.iter().any(|found| found.tile == site.tile));

    let [column, row] = board.tiles().find(|&tile| board.terrain(tile).name == "Ocean").unwrap();
    scenario.sites.pinned = vec![[8 * column + 4, 8 * row + 4]];
    let error = World::generate(&scenario).unwrap().search().unwrap_err().to_string();
    assert!(error.contains("sites.pinned") && error.contains("Ocean"), "{error}");
}

/// Never edit a `.board` file. It holds a saved scenario's tiles, which later releases must give too.
#[test]
fn saved_scenarios_give_the_same_boards() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/scenarios");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut checked = 0;
    let mut differences = String::new();
    for path in paths.filter(|path| path.extension().unwrap() == "toml") {
        let scenario = Scenario::load(&path).unwrap();
        if scenario.board.shape.name() == "none" {
            continue;
        }
        let (board, _) = Board::of(&scenario);
        let mut checksum = flate2::Crc::new();
        board.tiles().for_each(|tile| checksum.update(format!("{:?}", board.content(tile)).as_bytes()));
        let found = format!(
            "tiles {} {} {:08x}\nstarts {:?}\n",
            board.columns,
            board.rows,
            checksum.sum(),
            board.starts()
        );
        if !found.lines().eq(fs::read_to_string(path.with_extension("board")).unwrap_or_default().lines()) {
            differences += &format!("{} now gives:\n{found}\n", path.with_extension("board").display());
        }
        checked += 1;
    }
    assert!(checked >= 2 && differences.is_empty(), "{differences}");
}
