//! What `export` writes, read back with other readers.

mod matches;
mod resolution;
mod scenario_file;
mod splat;
mod tilemap;

use crate::{
    heightmaps::{PEAK, r16},
    support::{Folder, places, world},
};
use base64::{Engine, engine::general_purpose::STANDARD};
use serde_json::Value;
use std::io::Read;

const ALL: &str = "--format npy,png,png16,r16,masks,tiled,glb,csv,json,splat,weights,tilemap";

/// The vertices of a glTF file's mesh, and the place of its first site, as the `gltf` crate reads them.
fn mesh_and_site(file: &[u8]) -> (Vec<[f32; 3]>, [f32; 3]) {
    let model = gltf::Gltf::from_slice(file).unwrap();
    let primitive = model.meshes().next().unwrap().primitives().next().unwrap();
    let reader = primitive.reader(|_| model.blob.as_deref());
    let vertices: Vec<_> = reader.read_positions().unwrap().collect();
    assert_eq!(reader.read_normals().unwrap().len(), vertices.len());
    assert_eq!(reader.read_indices().unwrap().into_u32().max(), Some(vertices.len() as u32 - 1));
    let site = model.nodes().find(|node| node.name() == Some("site_1")).unwrap();
    (vertices, site.transform().decomposed().0)
}

/// The shape and values of a NumPy file, as the `npyz` crate reads them.
fn array<T: npyz::Deserialize>(folder: &Folder, name: &str) -> (Vec<u64>, Vec<T>) {
    let bytes = folder.read(name);
    let file = npyz::NpyFile::new(&bytes[..]).unwrap();
    assert_eq!(file.order(), npyz::Order::C);
    (file.shape().to_vec(), file.into_vec().unwrap())
}

fn json(folder: &Folder, name: &str) -> Value {
    serde_json::from_slice(&folder.read(name)).unwrap()
}

fn grey(folder: &Folder, name: &str) -> image::GrayImage {
    image::open(folder.path(name)).unwrap().as_luma8().unwrap().clone()
}

fn tile_ids(layer: &Value) -> Vec<u32> {
    let packed = STANDARD.decode(layer["data"].as_str().unwrap()).unwrap();
    let mut bytes = Vec::new();
    flate2::read::ZlibDecoder::new(&packed[..]).read_to_end(&mut bytes).unwrap();
    bytes.as_chunks().0.iter().map(|&id| u32::from_le_bytes(id)).collect()
}

#[test]
fn arrays_and_masks_hold_the_worlds_layers() {
    let folder = Folder::new();
    let world = world("map.width=150 map.height=90 map.origin=[-20,33] cover.enabled=true");
    folder.run("export --size 150x90 --set map.origin=[-20,33] --set cover.enabled=true --format npy,masks,r16 --out .").ok();
    let places: Vec<_> = places(&world).collect();
    let floats = |value: &dyn Fn(&terraswarm::Place) -> f32| places.iter().map(value).collect::<Vec<_>>();
    let bytes = |value: &dyn Fn(&terraswarm::Place) -> u8| places.iter().map(value).collect::<Vec<_>>();
    assert!(array(&folder, "height.npy") == (vec![90, 150], floats(&|place| place.height)));
    assert!(array(&folder, "biome.npy") == (vec![90, 150], bytes(&|place| place.biome as u8)));
    assert_eq!(array::<u8>(&folder, "resources.npy").0, [90, 150, 9]);
    assert!(folder.floats("slope.npy") == floats(&|place| place.slope));
    assert!(folder.floats("flatness.npy") == floats(&|place| place.flatness));
    assert!(folder.floats("water_distance.npy") == floats(&|place| place.water_distance));
    assert!(folder.floats("fitness.npy") == world.fitness().values());
    assert!(folder.npy("river.npy").1 == bytes(&|place| world.is_river(place.cell).into()));
    assert!(folder.npy("cover.npy").1 == bytes(&|place| world.cover(place.cell).unwrap() as u8));
    assert!(
        folder
            .npy("resources.npy")
            .1
            .into_iter()
            .skip(5)
            .step_by(9)
            .eq(bytes(&|place| (place.resources >> 5 & 1) as u8))
    );
    let mask = |name| image::open(folder.path(name)).unwrap().as_luma8().unwrap().to_vec();
    assert!(mask("masks/wood.png") == bytes(&|place| (place.resources >> 5 & 1) as u8 * 255));
    assert!(mask("masks/beach.png") == bytes(&|place| u8::from(place.biome as u8 == 1) * 255));
    assert_eq!(folder.list("masks").len(), 19);
    assert!(folder.read("height.r16").into_iter().eq(
        places.iter().flat_map(|place| ((f64::from(place.height) * 65_535.0).round() as u16).to_le_bytes())
    ));
}

#[test]
fn a_north_east_peak_is_in_the_north_east_of_every_format() {
    let folder = Folder::new();
    folder.write("land.r16", r16());
    let only_the_peak = "--set terrain.smoothing_passes=0 --set fitness.biome_values.mountains=1000";
    folder.run(&format!("export --heightmap land.r16 --size 24x14 {only_the_peak} {ALL} --out .")).ok();
    fn highest<T: PartialOrd>(values: impl IntoIterator<Item = T>) -> usize {
        values.into_iter().enumerate().max_by(|a, b| a.1.partial_cmp(&b.1).unwrap()).unwrap().0
    }
    let picture = |name| image::open(folder.path(name)).unwrap();
    assert_eq!(highest(folder.floats("height.npy")), PEAK);
    assert_eq!(
        highest(folder.read("height.r16").as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair))),
        PEAK
    );
    assert_eq!(highest(picture("height.png").as_luma16().unwrap().iter()), PEAK);
    assert_eq!(highest(picture("masks/mountains.png").as_bytes()), PEAK);
    assert!(folder.text("sites.csv").lines().nth(1).unwrap().starts_with("1,21,2,"));

    let map = picture("map.png").into_rgb8();
    let [red, _, blue] = map[(21 * 64 + 32, 2 * 64 + 32)].0;
    let [sea_red, _, sea_blue] = map[(10, map.height() - 10)].0;
    assert!(
        map.dimensions() == (24 * 64, 14 * 64) && red > 2 * blue && sea_blue > sea_red,
        "the site is red and the south-west is sea"
    );

    let tiled: Value = serde_json::from_slice(&folder.read("map.tmj")).unwrap();
    assert_eq!(highest(tile_ids(&tiled["layers"][0])), PEAK);
    let site = &tiled["layers"].as_array().unwrap().last().unwrap()["objects"][0];
    assert_eq!(
        [&site["x"], &site["y"], &site["type"], &site["point"]],
        [&Value::from(21 * 32 + 16), &(2 * 32 + 16).into(), &"site".into(), &true.into()]
    );

    let (vertices, site) = mesh_and_site(&folder.read("terrain.glb"));
    let [x, _, z] = vertices[highest(vertices.iter().map(|[_, y, _]| y))];
    assert!((21.0..22.0).contains(&x) && (2.0..3.0).contains(&z));
    assert_eq!([site[0], site[2]], [21.5, 2.5]);
}

#[test]
fn the_tiled_crate_loads_the_map() {
    let folder = Folder::new();
    folder.write("mine.toml", "[resources.'<a & \"b\">']\nabundance = 1");
    folder.run("export mine.toml --size 60x40 --set sites.count=2 --set sites.spacing=9 --format tiled,npy,json --out .").ok();
    let map = tiled::Loader::new().load_tmx_map(folder.path("map.tmx")).unwrap();
    let layer = |name: &str| map.layers().find(|layer| layer.name == name).unwrap();
    let tiles = |name| {
        (0..2400).map(move |index| layer(name).as_tile_layer().unwrap().get_tile(index % 60, index / 60))
    };
    assert!(tiles("ground").map(|tile| tile.unwrap().id() as u8).eq(folder.npy("biome.npy").1));
    assert!(
        tiles("<a & \"b\">").map(|tile| u8::from(tile.is_some())).eq(folder
            .npy("resources.npy")
            .1
            .into_iter()
            .skip(9)
            .step_by(10))
    );
    let picture = map.tilesets()[0].image.as_ref().unwrap();
    assert_eq!(
        image::image_dimensions(&picture.source).unwrap(),
        (picture.width as u32, picture.height as u32)
    );

    let expected = &serde_json::from_slice::<Value>(&folder.read("sites.json")).unwrap()["sites"][1];
    let site = layer("sites").as_object_layer().unwrap().get_object(1).unwrap();
    assert_eq!(
        (site.user_type.as_str(), f64::from(site.x)),
        ("site", expected["x"].as_f64().unwrap() * 32.0 + 16.0)
    );
    assert!(site.properties.contains_key("cell_x") && !site.properties.contains_key("x"));
    assert!(matches!(site.shape, tiled::ObjectShape::Point(..)));
    assert_eq!(
        site.properties["fitness"],
        tiled::PropertyValue::FloatValue(expected["fitness"].as_f64().unwrap() as f32)
    );
}

#[test]
fn json_files_keep_the_order_of_their_fields() {
    let folder = Folder::new();
    folder.run("export --size 32 --format tiled,tilemap,geojson,splat,glb --out .").ok();
    let map = r#"{"type":"map","version":"1.10","orientation":"orthogonal","renderorder":"right-down","#;
    for (name, text) in [
        ("map.tmj", map),
        ("tilemap/map.tmj", map),
        ("map.geojson", r#"{"type":"Feature","properties":{"kind":"site","rank":1,"x":"#),
        ("splat/channels.json", r#"{"name":"grass","file":"splat0.png","channel":"r"}"#),
        ("terrain.glb", r#"{"asset":{"version":"2.0","generator":"terraswarm"},"scene":0,"scenes":"#),
    ] {
        assert!(String::from_utf8_lossy(&folder.read(name)).contains(text), "{name}");
    }
}

#[test]
fn the_saved_scenario_reproduces_every_file() {
    let folder = Folder::new();
    let files = folder
        .run(&format!("export --preset simulopolis --size 40x30 --seed hello {ALL} --out first"))
        .ok()
        .out;
    folder.run(&format!("export first/scenario.toml {ALL} --out second")).ok();
    assert_eq!(files.lines().count(), 51);
    for file in files.lines() {
        assert!(folder.read(file) == folder.read(&file.replace("first", "second")), "{file}");
    }
}

#[test]
fn existing_files_are_replaced_only_with_force() {
    let folder = Folder::new();
    folder.write("here/sites.csv", "mine");
    folder.run("export --size 32 --format json,csv --out here").says(2, &["sites.csv", "--force"]);
    assert_eq!((folder.list("here").len(), folder.text("here/sites.csv").as_str()), (1, "mine"));
    folder.run("export --size 32 --format json,csv --out here --force").ok();
    assert_eq!(folder.list("here"), ["scenario.toml", "sites.csv", "sites.json"]);
}

#[test]
fn a_file_that_cannot_be_written_is_named_and_nothing_else_appears() {
    let folder = Folder::new();
    folder.write("here/sites.json", "mine");
    let mut permissions = folder.path("here/sites.json").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(folder.path("here/sites.json"), permissions).unwrap();
    folder.run("export --size 32 --format npy,json --out here --force").says(1, &["sites.json", "read-only"]);
    assert_eq!(folder.list("here"), ["sites.json"]);
    folder.run("export --size 32 --format csv --out here/sites.json/below").says(1, &["below"]);
}

#[test]
fn count_writes_consecutive_seeds_into_numbered_folders() {
    let folder = Folder::new();
    folder.run("export --seed 7 --size 100 --count 3 --format json --out maps").ok();
    assert_eq!(folder.list("maps"), ["001", "002", "003"]);
    assert_eq!(folder.text("maps/003/sites.json"), folder.run("run --json --seed 9 --size 100").out);
}

#[test]
fn a_users_resource_name_stays_text_and_stays_in_the_folder() {
    let folder = Folder::new();
    let names = ["=cmd|' /c calc'!a1", "../../out", "/tmp/x", "a\"b,c", "water", "nul", ".."];
    let kinds = names.map(|name| format!("[resources.{}]\nabundance = 1\n", toml::Value::from(name)));
    folder.write("mine.toml", kinds.concat());
    folder.run("export mine.toml --size 100 --format masks,csv,json --out a/b").ok();
    assert_eq!(
        (folder.list("."), folder.list("a"), folder.list("a/b/masks").len()),
        (vec!["a".into(), "mine.toml".into()], vec!["b".into()], 19 + 7)
    );
    let header = csv::Reader::from_path(folder.path("a/b/sites.csv")).unwrap().headers().unwrap().clone();
    let report: Value = serde_json::from_slice(&folder.read("a/b/sites.json")).unwrap();
    assert!(header.iter().all(|name| name.starts_with(char::is_alphabetic)));
    for name in names {
        assert!(
            header.iter().any(|column| column == format!("resources.{name}"))
                && report["sites"][0]["resources"][name].is_u64(),
            "{name}"
        );
    }
}

#[test]
fn a_folder_that_cannot_be_written_is_refused_before_the_work() {
    let folder = Folder::new();
    folder.write("file", "");
    folder.write("maps/002/masks", "");
    // Generating would fail first, on the heightmap, and with another status.
    folder
        .run("export --heightmap absent.png --format csv --out file/below")
        .says(1, &["cannot write", "below"]);
    folder.run("export --size 32 --count 2 --format masks --out maps").says(1, &["cannot write", "002"]);
    assert_eq!(folder.list("maps"), ["002"]);
}

#[test]
fn the_table_gains_columns_at_its_end_and_the_mesh_and_the_plain_map_gain_none() {
    let folder = Folder::new();
    folder.run("export --size 64 --format csv,json,glb,tiled --out .").ok();
    let table = folder.text("sites.csv");
    let [header, row] = [0, 1].map(|line| table.lines().nth(line).unwrap().split(',').collect::<Vec<_>>());
    let (old, new) = header.split_at(19);
    assert_eq!((old[18], new), ("resources.fish_school", &["height", "u", "v"][..]));
    let site = &json(&folder, "sites.json")["sites"][0];
    assert!(new.iter().zip(&row[19..]).all(|(name, value)| site[name] == value.parse::<f64>().unwrap()));
    let mesh = String::from_utf8_lossy(&folder.read("terrain.glb")).into_owned();
    let (extras, _) = mesh.split_once(r#""extras":{"#).unwrap().1.split_once('}').unwrap();
    assert!(extras.split(',').map(|field| field.split('"').nth(1).unwrap()).eq(old.iter().copied()));
    let map = json(&folder, "map.tmj");
    let properties = &map["layers"].as_array().unwrap().last().unwrap()["objects"][0]["properties"];
    assert!(properties.as_array().unwrap().iter().map(|property| &property["name"]).eq(old));
}

#[test]
fn the_smallest_and_the_wettest_maps_export_at_any_resolution() {
    let flooded =
        "12 --set terrain.water_level=1 --set terrain.hill_level=1.05 --set terrain.mountain_level=1.1";
    for (size, resolution) in [("1", "9"), ("1x9", "4x1"), ("9x2", "1"), (flooded, "30")] {
        let settings = "--set fitness.allow_water=true --set rivers.threshold=1";
        Folder::new()
            .run(&format!("export --size {size} {settings} --resolution {resolution} {ALL} --out ."))
            .ok();
    }
}

#[test]
fn the_table_of_balanced_starts_ends_with_their_territories() {
    let folder = Folder::new();
    let starts = "--set sites.objective=balanced --set sites.count=2 --set balance.tolerance=100";
    folder.run(&format!("export --size 96 {starts} --format csv,json --out ."));
    let table = folder.text("sites.csv");
    let site = &json(&folder, "sites.json")["sites"][0];
    let [header, row] = [0, 1].map(|line| table.lines().nth(line).unwrap().rsplit(','));
    for (measure, (name, value)) in
        ["front", "home_room", "rival_walk", "home_worth", "worth", "area"].into_iter().zip(header.zip(row))
    {
        // The JSON reader may be off in the last digit.
        let gap = value.parse::<f64>().unwrap() - site["territory"][measure].as_f64().unwrap();
        assert!(name == format!("territory.{measure}") && gap.abs() < 1e-9, "{name} is {value}");
    }
}
