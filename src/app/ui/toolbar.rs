//! The bar of menus and buttons at the top.

use super::{
    dialogs::{self, state::Purpose},
    keys::{self, Command},
    model::PanelModel,
    theme::faint,
};
use bevy_egui::egui::{Align, Button, Layout, Slider, Ui, vec2};

pub(super) fn show(ui: &mut Ui, model: &mut PanelModel) {
    ui.horizontal_wrapped(|ui| {
        ui.menu_button("File", |ui| file_menu(ui, model));
        button(ui, model, Button::new("Presets"), true, &keys::PRESETS);
        button(ui, model, Button::new("Undo"), model.history.can_undo(), &keys::UNDO);
        button(ui, model, Button::new("Redo"), model.history.can_redo(), &keys::REDO);
        ui.separator();
        let is_over = model.search.is_some_and(|search| search.stop().is_some());
        let run = if is_over {
            "Replay"
        } else if model.playback.running {
            "Pause"
        } else {
            "Run"
        };
        button(ui, model, Button::new(run).selected(true).min_size(vec2(58.0, 0.0)), true, &keys::RUN);
        button(ui, model, Button::new("Step"), !is_over, &keys::STEP);
        button(ui, model, Button::new("Restart"), true, &keys::RESTART);
        button(ui, model, Button::new("New seed"), true, &keys::NEW_SEED);
        let has_land = model.scenario.function().is_none();
        button(ui, model, Button::new("Seeds"), has_land, &keys::SEEDS);
        // A slider cannot wrap by itself, so its room is claimed first.
        ui.allocate_ui_with_layout(vec2(180.0, 18.0), Layout::left_to_right(Align::Center), |ui| {
            speed(ui, model)
        });
        ui.separator();
        button(ui, model, Button::new("Race").selected(model.race.is_on()), true, &keys::RACE);
        button(
            ui,
            model,
            Button::new("Paint").selected(model.memory.brush.is_in_hand),
            model.can_paint(),
            &keys::PAINT,
        );
        button(ui, model, Button::new("3-D").selected(model.display.relief.is_some()), true, &keys::RELIEF);
        button(ui, model, Button::new("Fit"), true, &keys::FIT);
        button(
            ui,
            model,
            Button::new("Search here"),
            has_land && model.scenario.terrain.heightmap.is_none(),
            &keys::SEARCH_HERE,
        );
        ui.menu_button("Panels", |ui| panels_menu(ui, model));
        button(ui, model, Button::new("?"), true, &keys::HELP);
    });
}

fn speed(ui: &mut Ui, model: &mut PanelModel) {
    let label = ui.label(faint("Speed"));
    ui.spacing_mut().slider_width = 80.0;
    let mut speed = model.playback.speed;
    let slider = Slider::new(&mut speed, keys::SPEEDS).logarithmic(true).max_decimals(0).suffix("/s");
    if ui.add(slider).labelled_by(label.id).on_hover_text("Iterations per second (Up, Down)").changed()
        && speed.is_finite()
    {
        model.playback.speed = speed;
    }
}

fn button(ui: &mut Ui, model: &mut PanelModel, button: Button, is_enabled: bool, command: &Command) {
    let tooltip = format!("{} ({})", command.help, keys::spelling(ui.ctx(), command));
    if ui.add_enabled(is_enabled, button).on_hover_text(tooltip).clicked() {
        (command.run)(model);
    }
}

fn item(ui: &mut Ui, model: &mut PanelModel, label: &str, command: &Command) {
    if ui.add(Button::new(label).shortcut_text(keys::spelling(ui.ctx(), command))).clicked() {
        (command.run)(model);
    }
}

fn panels_menu(ui: &mut Ui, model: &mut PanelModel) {
    ui.checkbox(&mut model.layout.settings, "Settings");
    ui.checkbox(&mut model.layout.legend, "Sites and layers");
    ui.checkbox(&mut model.layout.timeline, "Timeline");
    let mut has_plots = model.plots_are_open(ui);
    if ui.checkbox(&mut has_plots, "Plots").changed() {
        model.layout.plots = Some(has_plots);
    }
    ui.separator();
    item(ui, model, "Map only", &keys::MAP_ONLY);
}

fn file_menu(ui: &mut Ui, model: &mut PanelModel) {
    item(ui, model, "Open…", &keys::OPEN);
    item(ui, model, "Save", &keys::SAVE);
    #[cfg(not(target_family = "wasm"))]
    item(ui, model, "Save as…", &keys::SAVE_AS);
    #[cfg(target_family = "wasm")]
    item(ui, model, "Copy link", &keys::COPY_LINK);
    ui.separator();
    if ui.button("Import heightmap…").clicked() {
        dialogs::choose_file(model, Purpose::Heightmap);
    }
    item(ui, model, "Export…", &keys::EXPORT);
    if ui.button("Save plots as CSV…").clicked() {
        dialogs::choose_file(model, Purpose::Trace);
    }
    item(ui, model, "Screenshot", &keys::SCREENSHOT);
    #[cfg(not(target_family = "wasm"))]
    {
        ui.separator();
        item(ui, model, "Quit", &keys::QUIT);
    }
}
