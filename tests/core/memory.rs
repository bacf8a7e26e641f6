//! Scenarios and heightmaps from bytes, and exports to bytes.

use crate::{
    heightmaps::{HEIGHT, WIDTH, r16},
    support::{Folder, places, world},
};
use flate2::{Compression, write::GzEncoder};
use std::io::{Cursor, Read, Write};
use terraswarm::{Export, Format, MemoryFolder, Scenario, World};

fn heights(world: &World) -> Vec<f32> {
    places(world).map(|place| place.height).collect()
}

#[test]
fn files_in_memory_give_the_world_that_they_give_on_disk() {
    let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(&r16()).unwrap();
    let header = format!("NCOLS {WIDTH}\nNROWS {HEIGHT}\nNBITS 16\nBYTEORDER I");
    let disk = Folder::new();
    let memory = MemoryFolder::new();
    for (name, bytes) in [("maps/land.bil.gz", packed.finish().unwrap()), ("maps/land.hdr", header.into())] {
        disk.write(name, &bytes);
        memory.add(name, bytes);
    }
    disk.write("land.toml", "terrain.heightmap = 'maps/land.bil.gz'");
    let expected = heights(&World::generate(&Scenario::load(disk.path("land.toml")).unwrap()).unwrap());

    // Wherever the scenario was saved, only the file's name counts.
    for folder in ["", "maps/", "../maps/", "/home/maps/", r"C:\maps\"] {
        let path = memory.add("land.toml", format!("terrain.heightmap = '{folder}land.bil.gz'").into_bytes());
        let scenario = Scenario::load(&path).unwrap();
        assert_eq!(heights(&World::generate(&scenario).unwrap()), expected, "{folder}");
        scenario.save(&path).unwrap();
        assert_eq!(Scenario::load(&path).unwrap(), scenario);
        scenario.save(disk.path("saved.toml")).unwrap();
        assert!(disk.text("saved.toml").contains("heightmap = \"land.bil.gz\""));
    }
}

#[test]
fn a_scenario_in_memory_reads_only_its_own_folder() {
    let disk = Folder::new();
    disk.write("land.r16", [1, 0, 2, 0, 3, 0, 4, 0]);
    let other = MemoryFolder::new();
    other.add("land.r16", disk.read("land.r16"));
    let memory = MemoryFolder::new();
    let text = format!("terrain.heightmap = '{}'", disk.path("land.r16").display());
    let scenario = Scenario::load(memory.add("land.toml", text.into_bytes())).unwrap();
    let message = World::generate(&scenario).err().unwrap().to_string();
    assert!(message.contains("land.r16") && message.contains("together with the scenario"), "{message}");
}

#[test]
fn a_replaced_file_is_read_again_and_a_dropped_folder_is_gone() {
    let memory = MemoryFolder::new();
    let mut scenario = Scenario::default();
    scenario.fitness.allow_water = true;
    scenario.terrain.heightmap = Some(memory.add("land.r16", [0, 0, 0, 0, 0, 0, 8, 0]));
    let first = World::generate(&scenario).unwrap();
    memory.add("land.r16", [8, 0, 0, 0, 0, 0, 0, 0]);
    let second = first.regenerate(&scenario).unwrap();
    drop(memory);
    assert_eq!([heights(&first), heights(&second)], [[0.0, 0.0, 0.0, 1.0], [1.0, 0.0, 0.0, 0.0]]);
    assert!(World::generate(&scenario).is_err());
}

#[test]
fn a_zip_holds_the_bytes_and_gives_the_warnings_of_an_export_to_a_folder() {
    let folder = Folder::new();
    let world = world("map.width=64 map.height=40 sites.count=2 sites.spacing=8");
    let report = world.search().unwrap();
    let formats = [Format::Npy, Format::Png, Format::R16, Format::Masks, Format::Json, Format::Tilemap];
    // The heights are longer than the largest piece that is written at once.
    let export = Export::new(folder.path("out"), &formats).resolution(513, 513);
    let (bytes, zip_warnings) = export.to_zip(&world, &report).unwrap();
    assert!(folder.list(".").is_empty());

    let (paths, warnings) = export.write_with_warnings(&world, &report).unwrap();
    assert!(!warnings.is_empty() && zip_warnings == warnings);
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    assert_eq!(zip.len(), paths.len());
    for path in paths {
        let name = path.strip_prefix(folder.path("out")).unwrap().to_str().unwrap();
        let mut member = Vec::new();
        zip.by_name(name).unwrap().read_to_end(&mut member).unwrap();
        assert!(member == std::fs::read(&path).unwrap(), "{name}");
    }
    assert!(export.resolution(0, 0).to_zip(&world, &report).is_err());
}
