//! Arranges the panels round the map, and folds them away.

use super::{
    keys, legend, model::PanelModel, plots, race, settings, sites, starts, theme, timeline, toolbar,
};
use bevy_egui::egui::{Align2, Button, Panel, Rect, ScrollArea, Ui, WidgetInfo, WidgetType, vec2};

/// In a narrower window the two side panels are tabs of one.
const TWO_PANELS_WIDTH: f32 = 1100.0;

/// Shows the panels that are open. Gives the place of a side panel, if one is open.
pub(super) fn show(ui: &mut Ui, model: &mut PanelModel) -> Option<Rect> {
    let layout = model.layout;
    if layout.map_only {
        return None;
    }
    Panel::top("toolbar").frame(theme::frame(5)).show(ui, |ui| toolbar::show(ui, model));
    if layout.timeline {
        Panel::bottom("timeline").frame(theme::frame(4)).show(ui, |ui| timeline::show(ui, model));
    }
    let has_tabs = layout.settings && layout.legend && ui.available_width() < TWO_PANELS_WIDTH;
    let side = |panel: Panel, width: f32| panel.frame(theme::frame(10)).resizable(false).exact_size(width);
    let left = layout
        .settings
        .then(|| side(Panel::left("settings"), 312.0).show(ui, |ui| left_panel(ui, model, has_tabs)));
    // The table of starts needs more room than a list of sites.
    let right_width = if model.scenario.is_balanced() && !model.race.is_on() { 304.0 } else { 236.0 };
    let right = (layout.legend && !has_tabs)
        .then(|| side(Panel::right("legend"), right_width).show(ui, |ui| sites_and_legend(ui, model)));
    if model.plots_are_open(ui) {
        let height = (0.24 * ui.ctx().viewport_rect().height()).clamp(110.0, 240.0);
        Panel::bottom("plots")
            .frame(theme::frame(6))
            .resizable(false)
            .exact_size(height)
            .show(ui, |ui| plots::show(ui, model));
    }
    left.or(right).map(|panel| panel.response.rect)
}

fn left_panel(ui: &mut Ui, model: &mut PanelModel, has_tabs: bool) {
    if has_tabs {
        ui.horizontal(|ui| {
            ui.selectable_value(&mut model.memory.shows_legend, false, "Settings");
            ui.selectable_value(&mut model.memory.shows_legend, true, "Sites and layers");
        });
    }
    if has_tabs && model.memory.shows_legend {
        sites_and_legend(ui, model);
    } else {
        ScrollArea::vertical().id_salt("settings").auto_shrink(false).show(ui, |ui| {
            settings::show(ui, &mut model.scenario, &mut model.race, &mut model.memory.contender)
        });
    }
}

fn sites_and_legend(ui: &mut Ui, model: &mut PanelModel) {
    ScrollArea::vertical().id_salt("legend").auto_shrink(false).show(ui, |ui| {
        if model.race.is_on() {
            race::show(ui, model);
        } else if let Some(search) = model.search.filter(|search| search.balancer().is_some()) {
            starts::show(ui, model, search);
        } else if model.scenario.function().is_none() {
            sites::show(ui, model);
        }
        legend::show(ui, model);
    });
}

/// The tabs at the map's edges that fold a side panel, and the way back from the map alone.
pub(super) fn handles(ui: &mut Ui, model: &mut PanelModel, area: Rect) {
    if model.layout.map_only {
        let label = format!("Panels ({})", keys::spelling(ui.ctx(), &keys::MAP_ONLY));
        let place = Align2::RIGHT_TOP.align_size_within_rect(vec2(84.0, 20.0), area.shrink(6.0));
        model.layout.map_only = !ui.place(place, Button::new(label)).clicked();
        return;
    }
    for (edge, is_open, name) in [
        (Align2::LEFT_CENTER, &mut model.layout.settings, "settings"),
        (Align2::RIGHT_CENTER, &mut model.layout.legend, "legend"),
    ] {
        let arrow = if *is_open == (edge == Align2::LEFT_CENTER) { "‹" } else { "›" };
        let label = format!("{} the {name}", if *is_open { "Fold" } else { "Unfold" });
        let tab = ui.place(
            edge.align_size_within_rect(vec2(18.0, 44.0), area),
            Button::new(arrow).fill(theme::PANEL),
        );
        tab.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &label));
        *is_open ^= tab.on_hover_text(&label).clicked();
    }
}
