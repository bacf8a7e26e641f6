//! Opening a heightmap in the window.

use super::*;
use crate::app::{ActiveWorld, workbench::action::Action};

fn open(bench: &mut Bench, name: &str, content: impl AsRef<[u8]>, folder: &tempfile::TempDir) {
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    bench.state_mut().world_mut().write_message(Action::UseHeightmap(vec![path]));
    bench.run_steps(3);
}

/// A slope whose first column is at `lowest`. It lies near the equator, where its cells are square already.
fn ramp(lowest: i32) -> String {
    let values: String = (0..32 * 32).map(|at| format!("{} ", lowest + at % 32 * 10)).collect();
    format!("ncols 32\nnrows 32\nxllcenter -71.5\nyllcenter 0.25\ncellsize 0.001\n{values}")
}

fn water(bench: &Bench) -> usize {
    let biomes = get::<ActiveWorld>(bench).layers.terrain.biome.values();
    biomes.iter().filter(|&&biome| biome == crate::Biome::Water).count()
}

#[test]
fn a_real_file_is_fitted_in_one_step_of_undo_and_a_bad_one_changes_nothing() {
    let mut bench = bench([1280.0, 720.0]);
    let folder = tempfile::tempdir().unwrap();
    open(&mut bench, "bad.asc", "ncols 3", &folder);
    assert!(bench.query_by_label_contains("ncols and nrows").is_some());
    assert_eq!(get::<ActiveScenario>(&bench).0, small());

    open(&mut bench, "high.asc", ramp(1000), &folder);
    assert!(water(&bench) == 0 && bench.query_by_label_contains("from 1000 to 1310, no sea").is_some());
    assert_eq!(get::<ActiveWorld>(&bench).geo_in_words([0, 31]).unwrap(), "0.250° N, 71.500° W");
    click(&mut bench, "Undo");
    assert_eq!(get::<ActiveScenario>(&bench).0, small());
}

#[test]
fn a_key_that_was_set_by_hand_stays_and_an_earlier_files_keys_do_not() {
    let mut bench = bench([1280.0, 720.0]);
    let folder = tempfile::tempdir().unwrap();
    bench.state_mut().world_mut().resource_mut::<ActiveScenario>().terrain.max_slope = 0.77;
    open(&mut bench, "high.asc", ramp(1000), &folder);
    assert_eq!(get::<ActiveScenario>(&bench).terrain.max_slope, 0.77);
    open(&mut bench, "coast.asc", ramp(-25), &folder);
    assert_eq!(water(&bench), 3 * 32);

    open(&mut bench, "grey.r16", (0..900u16).flat_map(u16::to_le_bytes).collect::<Vec<_>>(), &folder);
    let mut scenario = get::<ActiveScenario>(&bench).0.clone();
    assert!(scenario.terrain.heightmap.take().unwrap().ends_with("grey.r16"));
    assert_eq!(scenario, small());
}

#[test]
fn tiles_that_are_dropped_together_open_as_one_map_even_in_place_of_a_test_function() {
    let mut bench = bench([1280.0, 720.0]);
    bench.state_mut().world_mut().resource_mut::<ActiveScenario>().set("fitness.function", "sphere").unwrap();
    let folder = tempfile::tempdir().unwrap();
    let tiles = [("east.asc", 320), ("west.asc", 0)].map(|(name, west)| {
        let values: String = (0..32 * 32).map(|at| format!("{} ", 100 + west + at % 32 * 10)).collect();
        let path = folder.path().join(name);
        std::fs::write(
            &path,
            format!(
                "ncols 32\nnrows 32\nxllcorner {}\nyllcorner 4000000\ncellsize 10\n{values}",
                500_000 + west
            ),
        )
        .unwrap();
        path
    });
    with_model(&mut bench, &mut |model| dialogs::take_files(model, tiles.to_vec()));
    assert_eq!(get::<ActiveWorld>(&bench).region().size, [64, 32]);
}
