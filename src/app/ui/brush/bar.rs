//! The bar of tools above the map, while the brush is in hand.

use super::state::{Brush, TOOL_KEYS};
use crate::{
    Scenario,
    app::ui::{
        model::PanelModel,
        theme::{self, faint, in_words},
    },
    terrain::strokes::{RADII, Strokes, Tool},
};
use bevy_egui::egui::{Align, Button, ComboBox, Layout, Panel, Slider, SliderClamping, Ui, vec2};
use std::ops::RangeInclusive;

pub(in crate::app::ui) fn show(ui: &mut Ui, model: &mut PanelModel) {
    let brush = &mut model.memory.brush;
    let scenario = &mut model.scenario;
    if !brush.is_in_hand {
        return;
    }
    Panel::top("brushes").frame(theme::frame(5)).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            for (&tool, key) in Tool::ALL.iter().zip(TOOL_KEYS) {
                let button = ui.add(Button::new(in_words(tool.name())).selected(brush.tool == tool));
                if button.on_hover_text(format!("{} ({})", tool.help(), key.name())).clicked() {
                    brush.tool = tool;
                }
            }
            ui.separator();
            ui.add_enabled_ui(!scenario.strokes.is_empty(), |ui| {
                ui.menu_button("Remove", |ui| remove_menu(ui, &mut scenario.strokes))
            });
            ui.label(faint("Right drag pans"));
        });
        ui.horizontal_wrapped(|ui| options(ui, brush, scenario));
    });
}

fn options(ui: &mut Ui, brush: &mut Brush, scenario: &Scenario) {
    slider(ui, "Radius", "In cells ([ and ])", &mut brush.radius, 1.0..=256.0, RADII);
    let help = match brush.tool {
        Tool::KeepOut => return,
        Tool::Raise | Tool::Lower => {
            "The change in height on the stroke's line. All heights lie from 0 to 1."
        }
        _ => "The share of the full effect.",
    };
    slider(ui, "Strength", help, &mut brush.strengths[brush.tool as usize], 0.01..=1.0, 0.0..=1.0);
    if !brush.tool.changes_resources() {
        return;
    }
    let current = brush.kind(scenario);
    let erases = brush.tool == Tool::Erase;
    let chosen = if erases { &mut brush.erased } else { &mut brush.deposited };
    let words = |kind: Option<&str>| kind.map_or("Every kind".to_owned(), in_words);
    labelled(ui, "Kind", |ui| {
        let list = ComboBox::from_id_salt("kind").width(140.0).truncate().selected_text(words(current));
        let kinds =
            erases.then_some(None).into_iter().chain(scenario.resources.iter().map(|(name, _)| Some(name)));
        let list = list.show_ui(ui, |ui| {
            for kind in kinds {
                if ui.selectable_label(kind == current, words(kind)).clicked() {
                    *chosen = kind.map(str::to_owned);
                }
            }
        });
        list.response
    });
}

/// The slider covers the `usual` values, and typing reaches all `valid` ones.
fn slider(
    ui: &mut Ui,
    name: &str,
    help: &str,
    value: &mut f64,
    usual: RangeInclusive<f64>,
    valid: RangeInclusive<f64>,
) {
    let mut edited = *value;
    let decimals = if *usual.end() > 1.0 { 1 } else { 3 };
    labelled(ui, name, |ui| {
        ui.spacing_mut().slider_width = 84.0;
        let slider = Slider::new(&mut edited, usual).logarithmic(true).clamping(SliderClamping::Never);
        ui.add(slider.min_decimals(0).max_decimals(decimals)).on_hover_text(help)
    });
    if edited.is_finite() {
        *value = edited.clamp(*valid.start(), *valid.end());
    }
}

/// These widgets cannot wrap by themselves, so their room is claimed first.
fn labelled(ui: &mut Ui, name: &str, widget: impl FnOnce(&mut Ui) -> bevy_egui::egui::Response) {
    ui.allocate_ui_with_layout(vec2(196.0, 18.0), Layout::left_to_right(Align::Center), |ui| {
        let label = ui.label(faint(name));
        widget(ui).labelled_by(label.id);
    });
}

fn remove_menu(ui: &mut Ui, strokes: &mut Strokes) {
    for &tool in Tool::ALL {
        let count = strokes.iter().filter(|stroke| stroke.tool == tool).count();
        if count > 0 && ui.button(format!("{} strokes ({count})", in_words(tool.name()))).clicked() {
            *strokes = strokes.filtered(|stroke| stroke.tool != tool);
        }
    }
    ui.separator();
    if ui.button(format!("All strokes ({})", strokes.len())).clicked() {
        *strokes = Strokes::default();
    }
}
