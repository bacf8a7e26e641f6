//! Sites and GeoJSON keep their place on Earth.

use crate::support::{Folder, scenario};
use serde_json::{Value, json};
use std::collections::HashSet;

const SIDE: usize = 81;

/// Rolling land, in whole metres.
fn metres() -> Vec<i16> {
    let region = terraswarm::Region::new([0, 0], [SIDE; 2]);
    let heights = terraswarm::heights(&scenario("terrain.scale=40"), region).unwrap();
    heights.values().iter().map(|height| (300.0 + 900.0 * height) as i16).collect()
}

/// A folder with the land as land.asc. `place` is the part of its header that says where it lies.
fn folder_with_grid(place: &str) -> Folder {
    let folder = Folder::new();
    let values: String = metres().iter().map(|value| format!("{value} ")).collect();
    folder.write("land.asc", format!("ncols {SIDE}\nnrows {SIDE}\n{place}\n{values}"));
    folder
}

/// The report and the GeoJSON.
fn export(folder: &Folder, options: &str) -> [Value; 2] {
    let few =
        "--set sites.count=3 --set sites.spacing=12 --set rivers.threshold=60 --set swarm.evaluations=3000";
    folder.run(&format!("export {options} {few} --format json,geojson --out here --force")).ok();
    ["here/sites.json", "here/map.geojson"].map(|name| serde_json::from_str(&folder.text(name)).unwrap())
}

fn shapes<'a>(map: &'a Value, kind: &'a str) -> impl Iterator<Item = &'a Value> {
    let features = map["features"].as_array().unwrap().iter();
    features
        .filter(move |feature| feature["properties"]["kind"] == kind)
        .map(|feature| &feature["geometry"]["coordinates"])
}

fn pair(value: &Value) -> [f64; 2] {
    serde_json::from_value(value.clone()).unwrap()
}

/// Checks sites and roads against `centre`, which gives the coordinates of a cell.
fn assert_lies_on_the_file([report, map]: &[Value; 2], origin: f64, centre: impl Fn([f64; 2]) -> [f64; 2]) {
    let is_at = |point: &Value, cell: &Value| {
        centre(pair(cell).map(|at| at - origin)).iter().zip(pair(point)).all(|(a, b)| (a - b).abs() < 1e-6)
    };
    assert_eq!([shapes(map, "site").count(), shapes(map, "road").count()], [3, 2]);
    for (site, point) in report["sites"].as_array().unwrap().iter().zip(shapes(map, "site")) {
        let cell = json!([site["x"], site["y"]]);
        let [x, y] = pair(&cell).map(|at| (at - origin) as usize);
        assert!(is_at(point, &cell) && site["geo"] == *point, "{site}");
        assert_eq!(site["elevation"], f64::from(metres()[y * SIDE + x]));
    }
    let roads = report["routes"].as_array().unwrap().iter().filter(|route| route["kind"] == "road");
    for (road, line) in roads.zip(shapes(map, "road")) {
        let [cells, points] = [&road["cells"], line].map(|list| list.as_array().unwrap());
        assert!(
            cells.len() == points.len() && points.iter().zip(cells).all(|(point, cell)| is_at(point, cell))
        );
    }
}

#[test]
fn a_tile_in_degrees_has_its_outer_cells_on_the_whole_degrees() {
    let folder = Folder::new();
    folder.write("N44W072.hgt", metres().into_iter().flat_map(i16::to_be_bytes).collect::<Vec<_>>());
    let files = export(&folder, "--heightmap N44W072.hgt --set heightmap.square_cells=false");
    assert_lies_on_the_file(&files, 0.0, |[x, y]| [-72.0 + x / 80.0, 45.0 - y / 80.0]);
    assert_eq!(files[1].get("crs"), None);
}

#[test]
fn a_grid_in_utm_names_its_system_and_does_not_move_with_the_origin() {
    let folder = folder_with_grid("xllcorner 500000\nyllcorner 5000000\ncellsize 30");
    folder.run("export --heightmap land.asc --format geojson --out unnamed").says(0, &["no crs", "assign"]);
    folder.write("land.prj", r#"PROJCS["WGS_1984_UTM_Zone_32N",GEOGCS["GCS_WGS_1984"]]"#);
    let files = export(&folder, "--heightmap land.asc --set map.origin=[-500,-500]");
    assert_lies_on_the_file(&files, -500.0, |[x, y]| [500_015.0 + 30.0 * x, 5_002_415.0 - 30.0 * y]);
    assert_eq!(files[1]["crs"]["properties"]["name"], "urn:ogc:def:crs:EPSG::32632");
}

#[test]
fn a_map_from_noise_is_in_cells_and_its_lines_cover_every_river_cell_once() {
    let folder = Folder::new();
    let [report, map] = export(&folder, "--size 120x90");
    let site = &report["sites"][0];
    assert!(site.get("geo").is_none() && site.get("elevation").is_none());
    assert_eq!(
        pair(shapes(&map, "site").next().unwrap()),
        pair(&json!([site["x"], site["y"]])).map(|at| at + 0.5)
    );

    let world =
        terraswarm::World::generate(&terraswarm::Scenario::load(folder.path("here/scenario.toml")).unwrap())
            .unwrap();
    let mut drawn = HashSet::new();
    let mut starts = HashSet::new();
    for line in shapes(&map, "river") {
        let cells: Vec<_> =
            line.as_array().unwrap().iter().map(|point| pair(point).map(|at| at as i64)).collect();
        assert!(cells[..cells.len() - 1].iter().all(|&cell| world.is_river(cell) && starts.insert(cell)));
        drawn.extend(cells);
    }
    // A river of one cell at the map's edge makes no line.
    let inland = terraswarm::Region::new([1, 1], [118, 88]);
    assert!(drawn.len() > 50 && inland.cells().all(|cell| !world.is_river(cell) || drawn.contains(&cell)));
}

#[test]
fn a_site_in_geojson_has_every_column_of_the_table() {
    let folder = folder_with_grid("xllcorner 10\nyllcorner 0\ncellsize 0.001");
    assert!(!folder.run("export --heightmap land.asc --format csv,geojson --out .").ok().err.contains("crs"));
    let map: Value = serde_json::from_str(&folder.text("map.geojson")).unwrap();
    let site = &map["features"].as_array().unwrap().last().unwrap()["properties"];
    let table = folder.text("sites.csv");
    let columns: Vec<&str> = table.lines().next().unwrap().split(',').collect();
    assert!(columns.contains(&"elevation") && columns.iter().all(|column| site.get(column).is_some()));
}

/// Every list of points in a geometry's coordinates. A point alone counts as one.
fn point_lists(coordinates: &Value) -> Vec<Vec<[f64; 2]>> {
    let items = coordinates.as_array().unwrap();
    match &items[0] {
        Value::Number(_) => vec![vec![pair(coordinates)]],
        first if first[0].is_number() => vec![items.iter().map(pair).collect()],
        _ => items.iter().flat_map(point_lists).collect(),
    }
}

#[test]
fn longitudes_are_wrapped_and_shapes_are_cut_at_the_antimeridian() {
    let beyond = folder_with_grid("xllcorner 200\nyllcorner 0\ncellsize 0.001");
    let [report, map] = export(&beyond, "--heightmap land.asc");
    let [longitude, _] = pair(shapes(&map, "site").next().unwrap());
    assert!((longitude + 360.0 - pair(&report["sites"][0]["geo"])[0]).abs() < 1e-9);

    let across = folder_with_grid("xllcorner 179.96\nyllcorner 0\ncellsize 0.001");
    let [_, map] =
        export(&across, "--heightmap land.asc --set sites.objective=balanced --set balance.tolerance=100");
    let features = map["features"].as_array().unwrap();
    assert!(features.iter().any(|feature| feature["geometry"]["type"] == "MultiLineString"));
    for points in features.iter().flat_map(|feature| point_lists(&feature["geometry"]["coordinates"])) {
        assert!(
            points.iter().all(|&[longitude, _]| longitude.abs() <= 180.0 && longitude * points[0][0] > 0.0)
        );
    }
    let twice_the_area = |ring: Vec<[f64; 2]>| -> f64 {
        ring.windows(2).map(|side| (side[0][0] - side[1][0]) * (side[0][1] + side[1][1])).sum()
    };
    let area: f64 = shapes(&map, "territory").flat_map(point_lists).map(twice_the_area).sum::<f64>() / 2.0;
    let sites = features.iter().filter_map(|feature| feature["properties"]["territory.area"].as_f64());
    assert!((area * 1e6 - sites.sum::<f64>()).abs() < 0.01, "{area}");
}
