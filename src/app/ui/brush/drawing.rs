//! A drag, as it becomes a stroke.

use super::state::Drawing;
use crate::{
    app::ui::{model::PanelModel, theme::to_pixel},
    grid::cell_at,
    terrain::strokes::{Strokes, ThinnedLine, Tool},
};
use bevy_egui::egui::{Event, PointerButton, Pos2, Response, Ui};

/// Begins, extends and ends strokes. Raw events give the whole path of the pointer, however slow the frame was.
pub(super) fn follow_pointer(ui: &Ui, model: &mut PanelModel, map: &Response) {
    // A file that was opened or reloaded meanwhile has the last word.
    model.memory.brush.drawing.take_if(|drawing| drawing.after != model.scenario.strokes);
    let is_on_map = (map.hovered() || map.is_pointer_button_down_on()) && !model.memory.brush.was_menu_open;
    for event in ui.input(|input| input.events.clone()) {
        match event {
            Event::PointerButton { button: PointerButton::Primary, pressed: true, pos, .. }
                if is_on_map && map.rect.contains(pos) =>
            {
                end_stroke(model);
                begin_stroke(model, pos);
            }
            Event::PointerMoved(pos) if model.memory.brush.is_drawing() => {
                if let Some((at, drawing)) = cell_under(model, pos).zip(model.memory.brush.drawing.as_mut()) {
                    drawing.line.extend_to(at);
                }
            }
            Event::PointerButton { button: PointerButton::Primary, pressed: false, .. } => end_stroke(model),
            _ => {}
        }
    }
    if ui.input(|input| input.pointer.primary_down()) { update_scenario(model) } else { end_stroke(model) }
}

/// The cell under the pointer. A stroke's points are whole cells, which keeps its file short.
fn cell_under(model: &PanelModel, pointer: Pos2) -> Option<[f64; 2]> {
    let pixel = to_pixel(pointer).clamp(model.view.area.min, model.view.area.max);
    Some(cell_at(&model.ground_at(pixel)?.into()).map(|at| at as f64))
}

fn begin_stroke(model: &mut PanelModel, pointer: Pos2) {
    let Some(start) = cell_under(model, pointer).filter(|_| model.search.is_some()) else { return };
    let stroke = model.memory.brush.stroke(&model.scenario);
    let strokes = &model.scenario.strokes;
    model.memory.brush.preview.world_before = model.search.map(|search| search.world.clone());
    model.memory.brush.drawing = Some(Drawing {
        line: ThinnedLine::new(start, stroke.radius),
        stroke,
        before: strokes.clone(),
        after: strokes.clone(),
        pins_before: model.scenario.sites.pinned.clone(),
    });
}

/// Puts the stroke so far into the scenario. At a limit the stroke ends where it last fitted, so the scenario can always be saved and opened.
fn update_scenario(model: &mut PanelModel) {
    let Some(drawing) = &mut model.memory.brush.drawing else { return };
    let points = drawing.line.points();
    if points == drawing.stroke.points {
        return;
    }
    drawing.stroke.points = points;
    let mut strokes = drawing.before.clone();
    if let Err(error) = strokes.push(drawing.stroke.clone()) {
        model.notice.0 = Some(Err(format!("Painting stopped: {error}.")));
        model.memory.brush.drawing = None;
        return;
    }
    let Some(twins) = model.search.map(|search| search.world.twins()) else { return };
    let painted = strokes.without_first(drawing.before.len()).with_twins(twins);
    // A pin under a keep-out would stop the map from being generated.
    if drawing.stroke.tool == Tool::KeepOut {
        model.scenario.sites.pinned = drawing.pins_before.clone();
        model.scenario.sites.pinned.retain(|&pin| !twins.of(pin).any(|twin| painted.keep_out(twin)));
    }
    model.memory.brush.preview.changed_stroke = Some(painted);
    drawing.after = strokes.clone();
    model.scenario.strokes = strokes;
    model.playback.running = true;
}

pub(in crate::app::ui) fn end_stroke(model: &mut PanelModel) {
    update_scenario(model);
    if model.memory.brush.drawing.take().is_some() {
        model.undo_steps.push(model.scenario.clone());
    }
    model.playback.is_held = false;
}

pub(super) fn cancel_stroke(model: &mut PanelModel) {
    if let Some(drawing) = model.memory.brush.drawing.take() {
        model.scenario.strokes = drawing.before;
        model.scenario.sites.pinned = drawing.pins_before;
        model.memory.brush.preview.changed_stroke = Some(Strokes::default());
    }
}
