//! Painting with the pointer.

use super::*;
use crate::settings::{Stroke, Tool};
use egui::{Event, PointerButton, Pos2};

fn pixel(bench: &Bench, cell: [f64; 2]) -> Pos2 {
    let view = get::<View>(bench);
    let offset = (bevy::math::DVec2::from(cell) + 0.5 - view.centre) * view.zoom;
    (view.area.center() + offset.as_vec2()).to_array().into()
}

fn button(bench: &mut Bench, cell: [f64; 2], button: PointerButton, pressed: bool) {
    let pos = pixel(bench, cell);
    bench.event(Event::PointerMoved(pos));
    bench.event(Event::PointerButton { pos, button, pressed, modifiers: default() });
    bench.step();
}

fn drag(bench: &mut Bench, with: PointerButton, cells: &[[f64; 2]]) {
    button(bench, cells[0], with, true);
    for &cell in cells {
        bench.event(Event::PointerMoved(pixel(bench, cell)));
        bench.step();
    }
    button(bench, cells[cells.len() - 1], with, false);
    bench.run_steps(2);
}

fn strokes(bench: &Bench) -> Vec<Stroke> {
    get::<ActiveScenario>(bench).strokes.iter().cloned().collect()
}

#[test]
fn each_drag_is_a_thinned_stroke_and_one_step_of_undo_and_the_saved_file_gives_the_same_sites() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = bench([1280.0, 720.0]);
    let centre = get::<View>(&bench).centre;
    for (row, key) in (0usize..).zip([Key::U, Key::L, Key::T, Key::M, Key::D, Key::E, Key::K]) {
        press(&mut bench, key);
        let y = 10.0 * row as f64;
        drag(&mut bench, PointerButton::Primary, &[[10.0, y], [20.0, y], [30.0, y], [30.0, y + 9.0]]);
        let stroke = strokes(&bench).pop().unwrap();
        assert_eq!(
            (stroke.tool, stroke.points),
            (Tool::ALL[row], vec![[10.0, y], [30.0, y], [30.0, y + 9.0]])
        );
    }
    assert_eq!(get::<View>(&bench).centre, centre);
    let path = folder.path().join("painted.toml");
    bench.state_mut().world_mut().write_message(Action::Save(path.clone()));
    finish(&mut bench);
    let expected = crate::World::generate(&Scenario::load(path).unwrap()).unwrap().search().unwrap();
    assert_eq!(get::<Search>(&bench).report(), Some(&expected));
    for left in (0..7).rev() {
        click(&mut bench, "Undo");
        assert_eq!(strokes(&bench).len(), left);
    }
}

#[test]
fn the_right_button_pans_brackets_resize_and_escape_drops_a_stroke_and_then_the_brush() {
    let mut bench = bench([1280.0, 720.0]);
    click(&mut bench, "Paint");
    let centre = get::<View>(&bench).centre;
    drag(&mut bench, PointerButton::Secondary, &[[10.0, 10.0], [40.0, 10.0]]);
    assert!(get::<View>(&bench).centre != centre && strokes(&bench).is_empty());
    bench.event(Event::Text("]".into()));
    button(&mut bench, [5.0, 5.0], PointerButton::Primary, true);
    assert_eq!(strokes(&bench)[0].radius, 20.0);
    press(&mut bench, Key::Escape);
    button(&mut bench, [5.0, 5.0], PointerButton::Primary, false);
    assert!(strokes(&bench).is_empty() && !get::<History>(&bench).can_undo());
    press(&mut bench, Key::Escape);
    assert!(bench.query_by_label("Keep out").is_none());
}

#[test]
fn a_keep_out_frees_the_pin_under_it_and_painting_stops_at_the_limit() {
    let mut bench = bench([1280.0, 720.0]);
    finish(&mut bench);
    click(&mut bench, "Pin");
    let pin = get::<ActiveScenario>(&bench).sites.pinned[0].map(|at| at as f64);
    press(&mut bench, Key::K);
    drag(&mut bench, PointerButton::Primary, &[pin]);
    assert!(
        get::<ActiveScenario>(&bench).sites.pinned.is_empty() && get::<Generation>(&bench).error().is_none()
    );

    let mut scenario = bench.state_mut().world_mut().resource_mut::<ActiveScenario>();
    while scenario.strokes.push(Stroke::new(Tool::Raise, [[-900.0, 0.0]])).is_ok() {}
    drag(&mut bench, PointerButton::Primary, &[pin]);
    assert!(
        strokes(&bench).len() == 10_000 && bench.query_by_label_contains("limit of 10000 strokes").is_some()
    );
    click(&mut bench, "Remove");
    click(&mut bench, "Raise strokes (9999)");
    assert_eq!(strokes(&bench).len(), 1);
}

#[test]
fn on_a_symmetric_map_a_keep_out_is_one_stroke_that_frees_the_pin_under_its_twin() {
    let mut bench = bench([1280.0, 720.0]);
    let mut scenario = bench.state_mut().world_mut().resource_mut::<ActiveScenario>();
    scenario.merge_toml("map.symmetry = 'mirror'\nsites = { count = 2, objective = 'balanced' }").unwrap();
    bench.run_steps(2);
    finish(&mut bench);
    click(&mut bench, "Pin");
    let pin = get::<ActiveScenario>(&bench).sites.pinned[0];
    let twin = get::<Search>(&bench).world.twins().cell(pin, 1);
    assert!((pin[0] - twin[0]).abs() > 16, "the stroke itself must not reach the pin");
    press(&mut bench, Key::K);
    drag(&mut bench, PointerButton::Primary, &[twin.map(|at| at as f64)]);
    assert!(get::<ActiveScenario>(&bench).sites.pinned.is_empty() && strokes(&bench).len() == 1);
    assert!(get::<Generation>(&bench).error().is_none());
}
