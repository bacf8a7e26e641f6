//! The panels, by their labels, on a real simulation.

mod brush;
mod export;
mod heightmap;
mod layers;
mod layout;
mod races;
mod starts;

use super::*;
use crate::{
    Scenario,
    app::{
        SearchCommand,
        tests::{headless, settle, small},
    },
    picture::Layer,
    schema::Slot,
};
use bevy::ecs::system::SystemState;
use egui::{Key, accesskit::Role};
use egui_kittest::{
    Harness,
    kittest::{NodeT, Queryable},
};

type Bench = Harness<'static, App>;

fn bench(size: [f32; 2]) -> Bench {
    let mut app = headless(small());
    app.init_resource::<DisplayOptions>()
        .init_resource::<Chunks>()
        .init_resource::<Terrain3d>()
        .init_resource::<PanelLayout>();
    let mut sources = SystemState::<Sources>::new(app.world_mut());
    let frame = move |ui: &mut Ui, app: &mut App| {
        settle(app);
        sources.get_mut(app.world_mut()).unwrap().with_model(&mut whole_window(ui.ctx()), &mut |_| {});
    };
    let mut bench = Harness::builder().with_size(size).build_ui_state(frame, app);
    bench.run_steps(2);
    bench
}

fn click(bench: &mut Bench, label: &str) {
    bench.get_all_by_label(label).next().unwrap().click_accesskit();
    bench.run_steps(3);
}

fn press(bench: &mut Bench, key: Key) {
    bench.key_press(key);
    bench.run_steps(3);
}

fn get<R: Resource>(bench: &Bench) -> &R {
    bench.state().world().resource()
}

/// Does something that takes a pointer or a file, and so cannot be done by a label.
fn with_model(bench: &mut Bench, act: &mut dyn FnMut(&mut PanelModel)) {
    let mut sources = SystemState::<Sources>::new(bench.state_mut().world_mut());
    let mut has_acted = false;
    Harness::new_ui(|ui| {
        if !std::mem::replace(&mut has_acted, true) {
            sources.get_mut(bench.state_mut().world_mut()).unwrap().with_model(ui, act);
        }
    });
    bench.run_steps(3);
}

fn finish(bench: &mut Bench) {
    bench.state_mut().world_mut().write_message(SearchCommand::Seek(u64::MAX));
    bench.run_steps(3);
}

#[test]
fn the_first_screen_says_what_the_dots_do_and_the_buttons_drive_the_search() {
    let mut bench = bench([1280.0, 720.0]);
    assert!(bench.query_by_label_contains("Each dot is a scout").is_some());
    click(&mut bench, "Step");
    press(&mut bench, Key::ArrowRight);
    assert_eq!(get::<Search>(&bench).iterations(), 2);
    press(&mut bench, Key::ArrowLeft);
    assert_eq!(get::<Search>(&bench).iterations(), 1);
    click(&mut bench, "Run");
    assert!(get::<Search>(&bench).report().is_some() && bench.query_by_label("100.0%").is_some());
    click(&mut bench, "New seed");
    assert_ne!(get::<ActiveScenario>(&bench).seed, small().seed);
}

#[test]
fn every_setting_has_a_row_and_showing_it_changes_nothing() {
    for table in Scenario::default().fields() {
        let Slot::Table(fields) = table.slot else { continue };
        let mut odd = small();
        odd.terrain.scale = 987_654.321;
        odd.swarm.inertia = 0.123_456_789;
        odd.map.width = 7;
        let mut harness = Harness::new_ui_state(
            |ui, scenario: &mut Scenario| settings::show(ui, scenario, &mut Race::default(), &mut 0),
            odd.clone(),
        );
        harness.get_by_role_and_label(Role::Button, &theme::in_words(table.key)).click_accesskit();
        harness.run();
        for field in fields {
            assert!(
                !field.help.is_empty() && harness.query_all_by_label(&theme::in_words(field.key)).count() > 0,
                "{}",
                field.key
            );
        }
        assert_eq!(harness.state(), &odd);
    }
}

#[test]
fn an_edit_can_be_undone_and_a_section_reset() {
    let mut bench = bench([1280.0, 1400.0]);
    click(&mut bench, "Rivers");
    bench.get_by_role_and_label(Role::CheckBox, "Enabled").click_accesskit();
    bench.run_steps(3);
    let has_rivers = |bench: &Bench| get::<crate::app::ActiveWorld>(bench).rivers.is_some();
    assert!(!has_rivers(&bench));
    for (button, expected) in [("Undo", true), ("Redo", false), ("Reset rivers", true)] {
        click(&mut bench, button);
        assert_eq!(has_rivers(&bench), expected, "{button}");
    }
    assert_eq!(get::<ActiveScenario>(&bench).0, small());
}

#[test]
fn typing_a_seed_triggers_no_shortcut() {
    let mut bench = bench([1280.0, 720.0]);
    bench.get_by_role_and_label(Role::TextInput, "World seed").focus();
    bench.run_steps(2);
    bench.event(egui::Event::Text("v".into()));
    press(&mut bench, Key::V);
    press(&mut bench, Key::Enter);
    assert!(
        get::<ActiveScenario>(&bench).seed.to_string().contains('v')
            && get::<DisplayOptions>(&bench).relief.is_none()
    );
}

#[test]
fn layers_and_overlays_toggle() {
    let mut bench = bench([1280.0, 900.0]);
    for label in ["Slope", "Show gold ore", "True optimum", "3-D"] {
        click(&mut bench, label);
    }
    let display = get::<DisplayOptions>(&bench);
    assert_eq!(
        (display.style.layer, display.style.resources, display.optimum, display.relief.is_some()),
        (Layer::Slope, !(1 << 4), true, true)
    );
}

#[test]
fn a_site_says_why_it_is_good_and_a_click_flies_to_it() {
    let mut bench = bench([1280.0, 720.0]);
    finish(&mut bench);
    let site = get::<Search>(&bench).report().unwrap().sites[0].clone();
    assert!(
        bench
            .query_by_label_contains(&format!(
                "×{}",
                site.resources.iter().map(|(_, count)| count).max().unwrap()
            ))
            .is_some()
    );
    let mut expected = get::<View>(&bench).clone();
    expected.fly_to(crate::grid::centre_of(site.cell()).into(), 4);
    bench.get_by_label_contains(&format!("at {}, {}", site.x, site.y)).click_accesskit();
    bench.run_steps(2);
    assert_eq!(get::<View>(&bench), &expected);
}

#[test]
fn a_cell_shows_its_fitness_term_by_term() {
    let world = crate::World::generate(&small()).unwrap();
    let (cell, fitness) = world.optimum();
    let harness = Harness::new_ui(|ui| inspect::cell(ui, &world, &world.place(cell).unwrap()));
    for label in ["Height", "Slope", "from terrain", "from resources", "from water", &format!("{fitness:.2}")]
    {
        assert!(harness.query_by_label_contains(label).is_some(), "{label}");
    }
}

#[test]
fn quitting_with_unsaved_changes_asks_first() {
    let mut bench = bench([1280.0, 720.0]);
    click(&mut bench, "New seed");
    let on_a_mac = egui::Modifiers::COMMAND | egui::Modifiers::MAC_CMD;
    for (modifiers, answer, quits) in
        [(on_a_mac, "Cancel", false), (egui::Modifiers::COMMAND, "Discard", true)]
    {
        bench.key_press_modifiers(modifiers, Key::Q);
        bench.run_steps(3);
        bench.get_by_label(answer).click_accesskit();
        bench.run_steps(2);
        assert_eq!(bench.state().should_exit().is_some(), quits);
    }
}

#[test]
fn the_question_mark_lists_the_keys() {
    let mut bench = bench([1280.0, 720.0]);
    for is_listed in [true, false] {
        bench.event(egui::Event::Text("?".into()));
        bench.run_steps(3);
        assert_eq!(bench.query_by_label("Restart the search").is_some(), is_listed);
    }
}

#[test]
fn nothing_sticks_out_sideways_and_a_tiny_window_does_not_crash() {
    for size in [[1280.0, 720.0], [1920.0, 1080.0], [960.0, 540.0], [640.0, 360.0], [90.0, 40.0], [1.0, 1.0]]
    {
        let mut bench = bench(size);
        finish(&mut bench);
        bench.state_mut().world_mut().resource_mut::<Notice>().0 = Some(Err("word ".repeat(60)));
        if size[0] >= 640.0 {
            click(&mut bench, "Plots");
            for node in
                bench.root().children_recursive().filter(|node| node.accesskit_node().raw_bounds().is_some())
            {
                assert!(node.rect().left() >= 0.0 && node.rect().right() <= size[0], "{size:?}: {node:?}");
            }
        }
    }
}
