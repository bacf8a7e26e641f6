//! Teams, measures and prizes in the files of a match.

use super::json;
use crate::support::Folder;
use serde_json::{Map, Value};

const MATCH: &str = "export --size 128 --set sites.objective=balanced --set sites.count=4 --set sites.teams=2 \
    --set sites.spacing=20 --set prizes.count=2 --set balance.tolerance=100 --set terrain.water_level=0.2 \
    --set swarm.evaluations=4000 --format json,csv,geojson,tiled,tilemap --out .";

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// The properties of each object in a layer of a Tiled map.
fn objects(map: &Value, layer: &str) -> Vec<Value> {
    let layer = items(&map["layers"]).iter().find(|found| found["name"] == layer).unwrap();
    let pair = |property: &Value| (property["name"].as_str().unwrap().to_owned(), property["value"].clone());
    let properties =
        |object: &Value| items(&object["properties"]).iter().map(pair).collect::<Map<_, _>>().into();
    items(&layer["objects"]).iter().map(properties).collect()
}

fn features(map: &Value, kind: &str) -> Vec<Value> {
    let properties = items(&map["features"]).iter().map(|feature| feature["properties"].clone());
    properties.filter(|properties| properties["kind"] == kind).collect()
}

fn rows(folder: &Folder, name: &str) -> Vec<Value> {
    let mut table = csv::Reader::from_path(folder.path(name)).unwrap();
    let names = table.headers().unwrap().clone();
    let value = |text: &str| serde_json::from_str(text).unwrap_or_else(|_| text.into());
    let row = |record: csv::StringRecord| -> Map<_, _> {
        names.iter().zip(&record).map(|(name, text)| (name.to_owned(), value(text))).collect()
    };
    table.records().map(|record| row(record.unwrap()).into()).collect()
}

fn column(rows: &[Value], name: &str) -> Vec<Value> {
    rows.iter().map(|row| row[name].clone()).collect()
}

#[test]
fn teams_measures_and_prizes_are_the_reports_in_every_format() {
    let folder = Folder::new();
    folder.run(MATCH).ok();
    let [report, shapes, plain, tilemap] =
        ["sites.json", "map.geojson", "map.tmj", "tilemap/map.tmj"].map(|name| json(&folder, name));

    let sites = items(&report["sites"]);
    let teams = column(sites, "team");
    assert!(teams.contains(&0.into()) && teams.contains(&1.into()));
    for found in [rows(&folder, "sites.csv"), features(&shapes, "site"), objects(&tilemap, "sites")] {
        assert_eq!(column(&found, "team"), teams);
        for measure in ["home_room", "front"] {
            assert_eq!(
                column(&found, &format!("territory.{measure}")),
                column(&column(sites, "territory"), measure)
            );
        }
    }
    assert_eq!(column(&objects(&plain, "sites"), "team"), teams);
    assert_eq!(column(&features(&shapes, "territory"), "team"), teams);

    let prizes = items(&report["prizes"]);
    assert_eq!(prizes.len(), 2);
    for (found, x) in [
        (rows(&folder, "prizes.csv"), "x"),
        (features(&shapes, "prize"), "x"),
        (objects(&plain, "prizes"), "cell_x"),
        (objects(&tilemap, "prizes"), "cell_x"),
    ] {
        assert_eq!(column(&found, x), column(prizes, "x"));
        assert_eq!(column(&found, "resource"), column(prizes, "resource"));
        assert_eq!(found[0]["cells"], items(&prizes[0]["cells"]).len());
    }
    assert_eq!(plain["nextobjectid"], 7);
}
