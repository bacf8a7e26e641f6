//! Lakes and climate in the legend and the hover card.

use super::*;
use crate::World;

fn has(harness: &Harness<'_, impl Sized>, text: &str) -> bool {
    harness.query_all_by_label_contains(text).next().is_some()
}

#[test]
fn the_climate_s_layers_come_with_the_climate_and_have_a_legend() {
    let mut bench = bench([1280.0, 900.0]);
    assert!(!has(&bench, "Rainfall") && has(&bench, "foothills"));
    press(&mut bench, Key::Num9);
    assert!(has(&bench, "This map has no climate"));
    bench.state_mut().world_mut().resource_mut::<ActiveScenario>().climate.enabled = true;
    bench.run_steps(3);
    assert!(has(&bench, "rainforest") && !has(&bench, "This map has no climate"));
    click(&mut bench, "Rainfall");
    assert_eq!(get::<DisplayOptions>(&bench).style.layer, Layer::Rainfall);
}

#[test]
fn the_hover_card_names_lakes_and_gives_the_climate() {
    let mut scenario = Scenario::default();
    scenario.lakes.enabled = true;
    scenario.climate.enabled = true;
    let world = World::generate(&scenario).unwrap();
    let card = |is_wanted: &dyn Fn(crate::Cell) -> bool| {
        let place = world.place(world.region().cells().find(|&cell| is_wanted(cell)).unwrap()).unwrap();
        let world = world.clone();
        Harness::new_ui(move |ui| inspect::cell(ui, &world, &place))
    };
    let lake = card(&|cell| world.is_lake(cell));
    assert!(has(&lake, "Lake at") && has(&lake, "°C") && !has(&lake, "Vegetation"));
    let wood = card(&|cell| world.vegetation(cell) == Some(crate::Vegetation::Forest));
    assert!(has(&wood, "forest") && has(&wood, "mm a year") && has(&wood, "from vegetation"));
}
