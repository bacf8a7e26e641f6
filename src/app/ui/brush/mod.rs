//! Painting the world. A stroke is part of the scenario from its first point, so the land follows the drag.

pub(super) mod bar;
mod drawing;
mod preview;
mod relief_sketch;
pub(super) mod state;
mod stroke_mesh;

pub(super) use drawing::end_stroke;

use super::model::PanelModel;
use crate::terrain::strokes::{RADII, Tool};
use bevy_egui::egui::{Context, Event, Key, Modifiers, Popup, Response, Ui};
use state::TOOL_KEYS;

pub(super) fn obey_keys(context: &Context, model: &mut PanelModel) {
    let is_pressed = |key| context.input_mut(|input| input.consume_key(Modifiers::NONE, key));
    let is_dragging = context.input(|input| input.pointer.primary_down());
    if model.memory.brush.is_drawing() && is_dragging && is_pressed(Key::Escape) {
        drawing::cancel_stroke(model);
    }
    // A stroke in progress keeps the tool and the radius with which it began.
    let brush = &mut model.memory.brush;
    if brush.is_in_hand && !brush.was_menu_open && !model.memory.shows_keys && is_pressed(Key::Escape) {
        brush.is_in_hand = false;
    }
    for (key, &tool) in TOOL_KEYS.into_iter().zip(Tool::ALL) {
        if is_pressed(key) {
            brush.is_in_hand = true;
            brush.tool = tool;
        }
    }
    // Brackets are different keys on each layout, but always the same text.
    context.input(|input| {
        for event in &input.events {
            brush.radius = match event {
                Event::Text(text) if text == "[" => (brush.radius / 1.25).floor().max(1.0),
                Event::Text(text) if text == "]" => (brush.radius * 1.25).ceil().min(*RADII.end()),
                _ => continue,
            };
        }
    });
}

/// Paints with the pointer, and shows the brush and the keep-outs. Says whether the left button is the brush's.
pub(super) fn paint(ui: &Ui, model: &mut PanelModel, map: &Response) -> bool {
    let memory = &model.memory;
    // A drag that began as the camera's or a site's stays so, even once Shift is let go.
    let is_drag_taken = ui.input(|input| input.modifiers.shift)
        || memory.held_site.is_some()
        || map.dragged() && memory.brush.drawing.is_none() && !ui.input(|input| input.pointer.any_pressed());
    let is_active = memory.brush.is_drawing() || memory.brush.is_in_hand && !is_drag_taken;
    if is_active {
        drawing::follow_pointer(ui, model, map);
    }
    preview::show(ui, model, map, is_active);
    model.playback.is_held = model.memory.brush.is_drawing();
    model.memory.brush.was_menu_open = Popup::is_any_open(ui.ctx());
    is_active
}
