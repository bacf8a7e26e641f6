//! The settings panel: the few that matter in front, and every one folded below.

use super::{
    fields::{labelled_row, row},
    theme::{heading, in_words},
};
use crate::{Scenario, schema::Slot};
use bevy_egui::egui::{Align, Button, CollapsingHeader, Layout, Ui, collapsing_header::CollapsingState};

/// A label, a table and a key.
type Row = [&'static str; 3];

const IN_FRONT: [(&str, &[Row]); 2] = [
    (
        "World",
        &[
            ["World seed", "", "seed"],
            ["Landform size", "terrain", "scale"],
            ["Roughness", "terrain", "persistence"],
            ["Sea level", "terrain", "water_level"],
        ],
    ),
    (
        "Search",
        &[
            ["Method", "swarm", "strategy"],
            ["Swarm size", "swarm", "particles"],
            ["Look-up budget", "swarm", "evaluations"],
            ["Sites to find", "sites", "count"],
            ["Chosen for", "sites", "objective"],
        ],
    ),
];

pub(super) fn show(ui: &mut Ui, scenario: &mut Scenario) {
    let evaluations = scenario.swarm.evaluations;
    for (title, rows) in IN_FRONT {
        heading(ui, title);
        ui.push_id("in front", |ui| {
            rows.iter().for_each(|&[label, table, key]| front_row(ui, scenario, label, table, key))
        });
        ui.add_space(10.0);
    }
    // A share of the map would otherwise overrule the slider, from a section that is folded away.
    if scenario.swarm.evaluations != evaluations {
        scenario.swarm.budget_share = 0.0;
    }
    heading(ui, "All settings");
    let mut reset = None;
    for table in scenario.fields() {
        if let Slot::Table(mut fields) = table.slot
            && section(ui, table.key, |ui| fields.iter_mut().for_each(|field| row(ui, table.key, field)))
        {
            reset = Some(table.key);
        }
    }
    let resources = section(ui, "resources", |ui| {
        for (name, kind) in scenario.resources.iter_mut() {
            let table = format!("resources.{name}");
            CollapsingHeader::new(in_words(name))
                .id_salt(name)
                .show(ui, |ui| kind.fields().iter_mut().for_each(|field| row(ui, &table, field)));
        }
    });
    if let Some(table) = reset.or(resources.then_some("resources")) {
        scenario.reset(table);
    }
}

fn front_row(ui: &mut Ui, scenario: &mut Scenario, label: &str, table: &str, key: &str) {
    let outer =
        scenario.fields().into_iter().filter(|field| field.key == if table.is_empty() { key } else { table });
    let inner = outer.flat_map(|field| match field.slot {
        Slot::Table(fields) => fields,
        _ => vec![field],
    });
    inner.filter(|field| field.key == key).for_each(|mut field| labelled_row(ui, label, table, &mut field));
}

/// A folded section. Says whether its reset button was clicked.
fn section(ui: &mut Ui, table: &str, rows: impl FnOnce(&mut Ui)) -> bool {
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
