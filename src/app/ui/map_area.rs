//! The space between the panels. Only input that lands here moves the camera.

use super::{
    brush, inspect,
    model::PanelModel,
    pins,
    race::panes,
    theme::{self, card, to_pixel},
};
use crate::app::workbench::action::Action;
use bevy::math::{Rect, Vec2};
use bevy_egui::egui::{
    self, Align, Color32, Event, Layout, MouseWheelUnit, PointerButton, Response, RichText, Sense, Ui,
    UiBuilder,
};

pub(super) fn show(ui: &mut Ui, model: &mut PanelModel, side_panel: Option<egui::Rect>) {
    let area = ui.available_rect_before_wrap();
    if !area.is_positive() {
        return brush::end_stroke(model);
    }
    let response = ui.interact(area, ui.id().with("map"), Sense::CLICK | Sense::DRAG);
    let to_pixels = |rect: &egui::Rect| Rect::from_corners(to_pixel(rect.min), to_pixel(rect.max));
    let mut inner = area.shrink(8.0);
    if let Some(search) = model.search.filter(|search| search.is_race()) {
        let panes = panes::lay_out(area, search.swarms.len(), search.world.region().size);
        panes::show_titles(ui, search, &panes);
        inner.min.y = panes[0].top() + 8.0;
        model.view.panes = panes.iter().map(to_pixels).collect();
        model.view.area = Rect::from_corners(Vec2::ZERO, model.view.panes[0].size());
        steer(ui, model, &response, false);
        inspect::select_particle(model, &response);
    } else {
        model.view.panes.clear();
        model.view.area = to_pixels(&area);
        let is_brush_in_hand = brush::paint(ui, model, &response);
        if is_brush_in_hand || !pins::drag(ui, model, &response) {
            steer(ui, model, &response, is_brush_in_hand);
        }
        if !is_brush_in_hand {
            inspect::select_particle(model, &response);
        }
    }
    if inner.width() > 120.0 {
        let mut cards = ui.new_child(UiBuilder::new().max_rect(inner).layout(Layout::top_down(Align::Min)));
        cards.set_clip_rect(area);
        messages(&mut cards, model);
    }
    inspect::show(ui, model, &response, side_panel);
}

/// Pans, orbits and zooms the view.
fn steer(ui: &Ui, model: &mut PanelModel, response: &Response, is_brush_in_hand: bool) {
    let drag = to_pixel(response.drag_delta().to_pos2());
    let is_3d = model.display.relief.is_some();
    // Two fingers pan and zoom, whatever one finger would do.
    if let Some(pinch) =
        ui.input(|input| input.multi_touch()).filter(|pinch| response.rect.contains(pinch.start_pos))
    {
        model.view.pan(to_pixel(pinch.translation_delta.to_pos2()), is_3d);
        return zoom_at(model, pinch.center_pos, pinch.zoom_delta.into());
    }
    if drag != Vec2::ZERO && !(is_brush_in_hand && response.dragged_by(PointerButton::Primary)) {
        if is_3d && response.dragged_by(PointerButton::Primary) {
            model.view.turn(drag)
        } else {
            model.view.pan(drag, is_3d)
        }
    }
    let Some(pointer) = response.hover_pos() else { return };
    // This reads raw events, because egui's smoothed scrolling runs on after the pointer has left a panel.
    let notches = |event: &Event| match *event {
        Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => delta.y / 50.0,
        Event::MouseWheel { delta, .. } => delta.y,
        Event::Zoom(factor) => factor.log2() * 3.0,
        _ => 0.0,
    };
    let notches: f32 = ui.input(|input| input.events.iter().map(notches).sum());
    zoom_at(model, pointer, (f64::from(notches) / 3.0).exp2());
}

/// Zooms so that the ground under `pointer` stays there.
fn zoom_at(model: &mut PanelModel, pointer: egui::Pos2, factor: f64) {
    if factor != 1.0 && factor.is_finite() {
        let anchor = model.ground_at(model.view.to_viewport(to_pixel(pointer))).unwrap_or(model.view.centre);
        model.view.zoom_by(factor, anchor);
    }
}

/// The cards at the map's top left: errors, warnings, advice and the latest notice.
fn messages(ui: &mut Ui, model: &mut PanelModel) {
    let say = |ui: &mut Ui, text: &str, colour: Color32| {
        card().show(ui, |ui| ui.label(RichText::new(text).color(colour))).response
    };
    if model.search.is_none() {
        say(ui, "Generating the map…", Color32::WHITE);
    }
    if let Some(error) = model.generation.error() {
        say(ui, &format!("The map is not updated: {error}"), theme::PROBLEM);
    }
    if let Some(search) = model.search {
        if let Some(error) = &search.failure {
            say(ui, &format!("The search cannot be finished: {error}"), theme::PROBLEM);
        }

        if let Some(shortfall) = search.report_so_far().and_then(|report| report.shortfall.as_ref()) {
            say(ui, &format!("The request is not met: {shortfall}"), theme::PROBLEM);
        }
        let report = search.report_so_far();
        let warnings = report
            .map_or(search.world.warnings(), |report| &report.warnings)
            .iter()
            .map(|warning| format!("Note: {warning}."));
        let advice = report.and_then(|report| report.advice.as_ref());
        let advice = advice.map(|advice| format!("The swarm missed the best cell. To do better, {advice}."));
        for text in warnings.chain(advice) {
            if !model.memory.dismissed.contains(&text) && dismissible_card(ui, &text, theme::ACCENT) {
                model.memory.dismissed.push(text);
            }
        }
    }
    for (is_running, text, cancel) in [
        (model.file_jobs.exporting.is_running(), "Exporting…", Action::CancelExport),
        (model.file_jobs.opening.is_running(), "Reading the heightmap…", Action::CancelOpening),
    ] {
        if is_running && progress_card(ui, text) {
            model.actions.push(cancel);
        }
    }
    if let Some(notice) = &model.notice.0 {
        let (Ok(text) | Err(text)) = notice;
        if dismissible_card(ui, text, if notice.is_ok() { theme::ACCENT } else { theme::PROBLEM }) {
            model.notice.0 = None;
        }
    }
    inspect::selected_particle(ui, model);
}

/// Shows a message, and says whether the user has clicked it away.
fn dismissible_card(ui: &mut Ui, text: &str, colour: Color32) -> bool {
    let card = card().show(ui, |ui| ui.label(RichText::new(format!("{text}   ×")).color(colour))).response;
    card.interact(Sense::CLICK).on_hover_text("Click to dismiss.").clicked()
}

/// Says what is going on. The result is whether the user wants it cancelled.
fn progress_card(ui: &mut Ui, text: &str) -> bool {
    let row = |ui: &mut Ui| {
        ui.label(RichText::new(text).color(theme::ACCENT));
        ui.small_button("Cancel").clicked()
    };
    card().show(ui, |ui| ui.horizontal(row).inner).inner
}
