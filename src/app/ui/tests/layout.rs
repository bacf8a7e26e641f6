//! Folding the panels, and the sheets of thumbnails.

use super::*;

fn map_size(bench: &Bench) -> Vec2 {
    get::<View>(bench).area.size()
}

#[test]
fn every_panel_folds_away_and_one_key_leaves_the_map_alone() {
    let mut bench = bench([1280.0, 720.0]);
    let at_first = map_size(&bench);
    assert!(at_first.min_element() > 650.0, "{at_first}");
    click(&mut bench, "Fold the settings");
    click(&mut bench, "Fold the legend");
    assert_eq!(map_size(&bench), Vec2::new(1280.0, at_first.y));
    click(&mut bench, "Panels");
    bench.get_by_role_and_label(Role::CheckBox, "Timeline").click_accesskit();
    bench.run_steps(3);
    assert!(map_size(&bench).y > at_first.y + 20.0);
    press(&mut bench, Key::Escape);
    click(&mut bench, "Unfold the legend");
    let chosen = map_size(&bench);
    press(&mut bench, Key::P);
    assert!(map_size(&bench) == Vec2::new(1280.0, 720.0) && bench.query_by_label("File").is_none());
    click(&mut bench, "Panels (P)");
    assert_eq!(map_size(&bench), chosen);
}

#[test]
fn a_preset_is_chosen_from_the_gallery_and_quitting_then_asks_only_after_an_edit() {
    for is_edited in [false, true] {
        let mut bench = bench([1280.0, 720.0]);
        if is_edited {
            click(&mut bench, "New seed");
        }
        click(&mut bench, "Presets");
        assert!(bench.query_by_label_contains("The textbook swarm on a small map").is_some());
        click(&mut bench, "Classic");
        assert_eq!(get::<ActiveScenario>(&bench).0, Scenario::preset("classic").unwrap());
        bench.key_press_modifiers(egui::Modifiers::COMMAND, Key::Q);
        bench.step();
        bench.step();
        bench.step();
        assert_eq!(bench.query_by_label("Discard").is_some(), is_edited);
    }
}

#[test]
fn a_click_on_the_sheet_of_seeds_opens_that_seed_without_the_pins() {
    let mut bench = bench([1280.0, 720.0]);
    finish(&mut bench);
    for label in ["Pin", "Seeds", "More", "Seed 55"] {
        click(&mut bench, label);
    }
    assert_eq!(get::<ActiveScenario>(&bench).0, Scenario { seed: 55.into(), ..small() });
    assert!(bench.query_by_label("More").is_none());
}

#[test]
fn thumbnails_fill_in_the_background_and_a_seed_without_a_map_says_why() {
    let mut drowned = small();
    drowned.merge_toml("terrain = { water_level = 1.0, hill_level = 1.05, mountain_level = 1.1 }").unwrap();
    let context = egui::Context::default();
    let mut thumbnails = gallery::thumbnails::Thumbnails::new(vec![small(), drowned]);
    while thumbnails.update(&context) {
        std::thread::yield_now();
    }
    assert_eq!(thumbnails.all[0].textures[0].size(), [256, 192]);
    assert!(thumbnails.all[1].remark.as_ref().unwrap().contains("no land"));
}

#[test]
fn a_click_on_a_kind_shows_it_alone_and_another_shows_all() {
    let mut bench = bench([1280.0, 900.0]);
    for expected in [1 << 4, u32::MAX] {
        click(&mut bench, "Gold ore");
        assert_eq!(get::<DisplayOptions>(&bench).style.resources, expected);
    }
}
