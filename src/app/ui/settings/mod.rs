//! The settings panel: the few that matter in front, and every one folded below.

mod fields;
mod relevance;
mod search;
mod stability;
mod starts;

use super::theme::{heading, in_words};
use crate::{
    Scenario,
    app::simulation::Race,
    schema::{Field, Slot},
};
use bevy_egui::egui::{Align, Button, CollapsingHeader, Layout, Ui, collapsing_header::CollapsingState};
use fields::{main_row, rows};
use relevance::Relevance;

/// `contender` is the index of the racing swarm whose settings are shown.
pub(super) fn show(ui: &mut Ui, scenario: &mut Scenario, race: &mut Race, contender: &mut usize) {
    ui.push_id("main settings", |ui| {
        world(ui, scenario);
        ui.add_space(8.0);
        if race.is_on() {
            search::race(ui, scenario, race, contender);
        } else {
            if scenario.function().is_none() {
                starts::show(ui, scenario);
                ui.add_space(8.0);
            }
            search::one_swarm(ui, scenario);
        }
        ui.add_space(8.0);
    });
    all_settings(ui, scenario, race.is_on());
}

fn world(ui: &mut Ui, scenario: &mut Scenario) {
    heading(ui, "World");
    if scenario.function().is_none() {
        main_row(ui, scenario, "World seed", "", "seed");
        main_row(ui, scenario, "Landform size", "terrain", "scale");
        main_row(ui, scenario, "Roughness", "terrain", "persistence");
        main_row(ui, scenario, "Sea level", "terrain", "water_level");
        starts::symmetry_row(ui, scenario);
        main_row(ui, scenario, "Board", "board", "shape");
    }
    if main_row(ui, scenario, "Test function", "fitness", "function") {
        *scenario = scenario.with_function(scenario.fitness.function);
    }
}

/// A section for each table that the search has any use for.
fn all_settings(ui: &mut Ui, scenario: &mut Scenario, is_race: bool) {
    let has_land = scenario.function().is_none();
    if is_race && !has_land {
        return;
    }
    heading(ui, "All settings");
    let relevance = Relevance::of_scenario(scenario);
    let mut reset = None;
    for Field { key: table, slot, .. } in scenario.fields() {
        let is_used = match table {
            "swarm" => !is_race,
            "balance" | "prizes" => has_land && !is_race,
            _ => has_land,
        };
        if let Slot::Table(mut fields) = slot
            && is_used
            && section(ui, table, &mut |ui| {
                rows(ui, table, &mut fields, &|key| relevance.why_ignored(table, key))
            })
        {
            reset = Some(table);
        }
    }
    let resources = has_land
        && section(ui, "resources", &mut |ui| {
            for (name, kind) in scenario.resources.iter_mut() {
                let table = format!("resources.{name}");
                CollapsingHeader::new(in_words(name))
                    .id_salt(name)
                    .show(ui, |ui| rows(ui, &table, &mut kind.fields(), &|_| None));
            }
        });
    if let Some(table) = reset.or(resources.then_some("resources")) {
        scenario.reset(table);
    }
}

/// A folded section. Says whether its reset button was clicked.
fn section(ui: &mut Ui, table: &str, rows: &mut dyn FnMut(&mut Ui)) -> bool {
    let state = CollapsingState::load_with_default_open(ui.ctx(), ui.id().with(table), false);
    let is_open = state.is_open();
    let mut toggles = false;
    let mut resets = false;
    let mut header = state.show_header(ui, |ui| {
        toggles = ui.add(Button::new(in_words(table)).frame(false)).clicked();
        if is_open {
            let reset = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.small_button(format!("Reset {table}"))
            });
            resets = reset.inner.on_hover_text("Back to the defaults, for this section only.").clicked();
        }
    });
    if toggles {
        header.toggle();
    }
    header.body_unindented(|ui| {
        rows(ui);
        ui.add_space(6.0);
    });
    resets
}
