//! The tile map for games, read as a game would read it.

use super::json;
use crate::support::Folder;
use serde_json::Value;
use std::collections::{HashMap, HashSet};

const SIDES: [[i64; 2]; 4] = [[0, -1], [1, 0], [0, 1], [-1, 0]];
const SIZE: [i64; 2] = [120, 90];
const ORIGIN: [i64; 2] = [60, -30];
const SCENARIOS: [&str; 3] = [
    "--set rivers.threshold=40",
    "--preset realm --set terrain.island_radius=0 --set terrain.scale=60 --set lakes.min_size=6 --set rivers.threshold=20",
    // Specks of every biome, and water that touches at corners.
    "--set terrain.scale=9 --set terrain.smoothing_passes=0 --set rivers.threshold=4 --set cover.enabled=true",
];

type Cell = [i64; 2];

struct Map {
    folder: Folder,
    document: Value,
    /// Each Wang set's ids, by its name and the tile.
    wang_ids: HashMap<(String, u64), Vec<u64>>,
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

fn property<'a>(owner: &'a Value, name: &str) -> Option<&'a Value> {
    items(&owner["properties"]).iter().find(|property| property["name"] == name).map(|found| &found["value"])
}

fn cells() -> impl Iterator<Item = Cell> {
    (0..SIZE[1]).flat_map(|y| (0..SIZE[0]).map(move |x| [x, y]))
}

fn is_inside(cell: Cell) -> bool {
    (0..2).all(|axis| (0..SIZE[axis]).contains(&cell[axis]))
}

fn beside([x, y]: Cell, side: usize) -> Cell {
    [x + SIDES[side][0], y + SIDES[side][1]]
}

impl Map {
    fn new(options: &str) -> Self {
        let folder = Folder::new();
        let [width, height] = SIZE;
        let [x, y] = ORIGIN;
        let shape = format!(
            "--size {width}x{height} --set map.origin=[{x},{y}] --set sites.count=5 --set sites.spacing=20"
        );
        folder.run(&format!("export {options} {shape} --format tilemap,npy,json --out .")).ok();
        let document = json(&folder, "tilemap/map.tmj");
        let wang_ids = items(&document["tilesets"][0]["wangsets"]).iter().flat_map(|set| {
            items(&set["wangtiles"]).iter().map(|tile| {
                let key = (set["name"].as_str().unwrap().to_owned(), tile["tileid"].as_u64().unwrap());
                (key, items(&tile["wangid"]).iter().map(|colour| colour.as_u64().unwrap()).collect())
            })
        });
        Self { wang_ids: wang_ids.collect(), folder, document }
    }

    fn id(&self, layer: &str, [x, y]: Cell) -> Option<u64> {
        let layer = items(&self.document["layers"]).iter().find(|found| found["name"] == layer).unwrap();
        layer["data"][(y * SIZE[0] + x) as usize].as_u64().unwrap().checked_sub(1)
    }

    fn tile(&self, layer: &str, cell: Cell) -> Option<&Value> {
        self.id(layer, cell).map(|id| &self.document["tilesets"][0]["tiles"][id as usize])
    }

    fn wang_id(&self, set: &str, cell: Cell) -> &[u64] {
        let id = self.id(if set == "rivers" { "water" } else { set }, cell);
        id.and_then(|id| self.wang_ids.get(&(set.to_owned(), id))).map_or(&[0; 8], Vec::as_slice)
    }

    /// The cells that can be reached along the arms of an edge set, which may lead one step off the map.
    fn follow(&self, set: &str, start: Cell) -> HashSet<Cell> {
        let mut seen = HashSet::from([start]);
        let mut open = vec![start];
        while let Some(cell) = open.pop() {
            let sides = (0..4).filter(|side| is_inside(cell) && self.wang_id(set, cell)[2 * side] > 0);
            open.extend(sides.map(|side| beside(cell, side)).filter(|&next| seen.insert(next)));
        }
        seen
    }
}

#[test]
fn neighbours_agree_on_their_wang_colours() {
    for map in SCENARIOS.map(Map::new) {
        for (set, cell) in
            ["ground", "water", "rivers", "roads"].iter().flat_map(|set| cells().map(move |cell| (set, cell)))
        {
            let own = map.wang_id(set, cell);
            assert!(*set != "ground" || own.iter().skip(1).step_by(2).all(|&corner| corner > 0));
            for (side, mine, theirs) in [(1, [1, 2, 3], [7, 6, 5]), (2, [3, 4, 5], [1, 0, 7])] {
                let Some(next) = Some(beside(cell, side)).filter(|&next| is_inside(next)) else { continue };
                let other = map.wang_id(set, next);
                assert_eq!(mine.map(|at| own[at]), theirs.map(|at| other[at]), "{set} at {cell:?}");
            }
        }
    }
}

#[test]
fn tiles_say_where_the_water_and_the_resources_are() {
    for map in SCENARIOS.map(Map::new) {
        let [biomes, resources] = ["biome.npy", "resources.npy"].map(|name| map.folder.npy(name).1);
        for ((cell, biome), held) in cells().zip(biomes).zip(resources.chunks(9)) {
            let tiles = ["ground", "water", "roads", "resources"]
                .into_iter()
                .filter_map(|layer| map.tile(layer, cell));
            let walkable: Vec<_> = tiles.map(|tile| property(tile, "walkable").unwrap() == true).collect();
            assert_eq!([!walkable.contains(&false), *walkable.last().unwrap()], [biome != 0; 2], "{cell:?}");
            assert_eq!(map.tile("water", cell).is_some_and(|tile| tile["type"] == "water"), biome == 0);
            for (kind, name) in
                [(2, "resources.iron_ore"), (5, "resources.wood"), (8, "resources.fish_school")]
            {
                let is_shown = map.tile("resources", cell).and_then(|tile| property(tile, name)).is_some();
                assert_eq!(is_shown, held[kind] == 1, "{name} at {cell:?}");
            }
        }
    }
}

#[test]
fn a_biome_that_nobody_may_walk_on_is_not_walkable() {
    const HILLS: u8 = 4;
    let map = Map::new("--set terrain.scale=40 --set walking.biome_costs.hills=never");
    let biomes = map.folder.npy("biome.npy").1;
    assert!(biomes.contains(&HILLS));
    for (cell, biome) in cells().zip(biomes) {
        let mut tiles =
            ["ground", "water", "roads", "resources"].into_iter().filter_map(|layer| map.tile(layer, cell));
        let is_blocked = tiles.any(|tile| property(tile, "walkable").unwrap() == false);
        assert_eq!(is_blocked, biome == 0 || biome == HILLS, "{cell:?}");
    }
}

#[test]
fn rivers_reach_the_water_or_the_edge_and_roads_join_the_sites() {
    for map in SCENARIOS.map(Map::new) {
        let rivers: Vec<_> =
            cells().zip(map.folder.npy("river.npy").1).filter(|&(_, river)| river == 1).collect();
        assert!(rivers.len() > 50);
        let mut followed = HashSet::new();
        for (cell, _) in rivers {
            if !followed.contains(&cell) {
                let reached = map.follow("rivers", cell);
                let is_end =
                    |&cell: &Cell| !is_inside(cell) || map.tile("water", cell).unwrap()["type"] == "water";
                assert!(reached.iter().any(is_end), "the river at {cell:?}");
                followed.extend(reached);
            }
        }
        let report = json(&map.folder, "sites.json");
        let roads: Vec<_> = items(&report["routes"]).iter().filter(|route| route["kind"] == "road").collect();
        assert!(!roads.is_empty());
        for road in roads {
            let local = |cell: &Value| [0, 1].map(|axis| cell[axis].as_i64().unwrap() - ORIGIN[axis]);
            let reached = map.follow("roads", local(&road["cells"][0]));
            assert!(items(&road["cells"]).iter().all(|cell| reached.contains(&local(cell))));
        }
    }
}

#[test]
fn sites_are_points_with_no_property_that_phaser_would_copy_over_a_sprites_own() {
    let map = Map::new("");
    let layers = items(&map.document["layers"]);
    assert!(layers.iter().map(|layer| &layer["name"]).eq(["ground", "water", "roads", "resources", "sites"]));
    let report = json(&map.folder, "sites.json");
    let objects = items(&layers[4]["objects"]);
    assert_eq!(objects.len(), 5);
    for (object, site) in objects.iter().zip(items(&report["sites"])) {
        for (name, origin) in ["x", "y"].into_iter().zip(ORIGIN) {
            assert_eq!(object[name], (site[name].as_i64().unwrap() - origin) * 32 + 16);
        }
        for name in ["x", "y", "height"] {
            assert_eq!(
                [property(object, name), property(object, &format!("cell_{name}"))],
                [None, Some(&site[name])]
            );
        }
    }
}

#[test]
fn the_brush_has_every_tile_that_it_needs_and_each_has_a_picture() {
    let map = Map::new("");
    let tileset = &map.document["tilesets"][0];
    let choices = |set: &str| {
        let members = map.wang_ids.iter().filter(|((name, _), _)| name == set);
        let usable = members.filter(|((_, id), _)| tileset["tiles"][*id as usize]["probability"] != 0);
        usable.map(|(_, wang_id)| wang_id.clone()).collect::<HashSet<_>>()
    };
    // Of the 47 shapes of water, the lone pond has no colour at all.
    assert_eq!(["water", "rivers", "roads"].map(|set| choices(set).len()), [46, 80, 15]);
    let ground = choices("ground");
    let land = 3..=items(&tileset["wangsets"][0]["colors"]).len() as u64;
    for pair in land.clone().flat_map(|low| land.clone().map(move |high| [low, high])) {
        let wang_id =
            |bits: usize| (0..4).flat_map(|corner| [0, pair[bits >> corner & 1]]).collect::<Vec<_>>();
        assert!((0..16).all(|bits| ground.contains(&wang_id(bits))), "{pair:?}");
    }

    let sheet = image::open(map.folder.path("tilemap/tileset.png")).unwrap().into_rgba8();
    assert!(tileset["imagewidth"] == sheet.width() && tileset["imageheight"] == sheet.height());
    let columns = tileset["columns"].as_u64().unwrap() as u32;
    for id in 0..items(&tileset["tiles"]).len() as u32 {
        let alpha = |at: u32| sheet[(id % columns * 34 + 1 + at % 32, id / columns * 34 + 1 + at / 32)][3];
        let least = if map.wang_ids.contains_key(&("ground".to_owned(), id.into())) { 1024 } else { 16 };
        assert!((0..1024).filter(|&at| alpha(at) > 128).count() >= least, "tile {id}");
    }
}

#[test]
fn cells_beyond_a_heightmaps_border_are_empty() {
    let folder = Folder::new();
    let row = |y: usize| (0..20).map(move |x| if x < 6 { -9999 } else { 100 + 9 * x + y as i32 }.to_string());
    let rows: Vec<_> = (0..20).map(|y| row(y).collect::<Vec<_>>().join(" ")).collect();
    let header = "ncols 20\nnrows 20\nxllcorner 0\nyllcorner 0\ncellsize 30\nNODATA_value -9999";
    folder.write("land.asc", format!("{header}\n{}\n", rows.join("\n")));
    folder.run("export --heightmap land.asc --format tilemap --out .").ok();
    let map = json(&folder, "tilemap/map.tmj");
    for at in 0..400 {
        let is_empty = items(&map["layers"])[..4].iter().all(|layer| layer["data"][at] == 0);
        assert_eq!(is_empty, at % 20 < 6, "{at}");
    }
}
