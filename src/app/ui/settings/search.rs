//! The main settings of the search: those of the scenario's swarm, or of each swarm in a race.

use super::{
    fields::{labelled_row, main_row, rows},
    relevance::Relevance,
    stability,
};
use crate::{
    Scenario,
    app::{
        simulation::Race,
        ui::theme::{self, heading},
    },
    picture::marks::{BEST, contender_colour},
    sites::race::MAX_CONTENDERS,
    swarm::SwarmSettings,
};
use bevy_egui::egui::{Button, CollapsingHeader, Ui};

/// Each key with its label.
const MAIN_KEYS: [(&str, &str); 2] = [("strategy", "Method"), ("particles", "Swarm size")];
const TEXTBOOK_KEYS: [(&str, &str); 4] = [
    ("topology", "Informed by"),
    ("inertia", "Inertia w"),
    ("cognitive", "Own pull c1"),
    ("social", "Social pull c2"),
];

pub(super) fn one_swarm(ui: &mut Ui, scenario: &mut Scenario) {
    heading(ui, "Search");
    let relevance = Relevance::of_scenario(scenario);
    swarm_rows(ui, &mut scenario.swarm, &MAIN_KEYS, &relevance);
    budget_row(ui, scenario);
    if is_textbook(&relevance) {
        swarm_rows(ui, &mut scenario.swarm, &TEXTBOOK_KEYS, &relevance);
        stability::show(ui, &mut scenario.swarm, BEST, &[]);
    }
}

/// `chosen` is the index of the contender whose settings are shown.
pub(super) fn race(ui: &mut Ui, scenario: &mut Scenario, race: &mut Race, chosen: &mut usize) {
    heading(ui, "Race");
    budget_row(ui, scenario);
    let before: Vec<SwarmSettings> =
        race.contenders.iter().map(|contender| contender.swarm.clone()).collect();
    let mut swarms = before.clone();
    *chosen = (*chosen).min(swarms.len() - 1);
    for (index, contender) in race.contenders.iter().enumerate() {
        ui.horizontal(|ui| {
            theme::dot(ui, contender_colour(index));
            let button = Button::new(&contender.label).selected(index == *chosen).truncate();
            if ui
                .add(button.min_size([ui.available_width(), 0.0].into()))
                .on_hover_text("Show this swarm's settings.")
                .clicked()
            {
                *chosen = index;
            }
        });
    }
    ui.horizontal(|ui| add_or_remove(ui, &mut swarms, chosen));
    ui.add_space(4.0);

    let rivals = swarms
        .iter()
        .enumerate()
        .filter(|&(index, swarm)| index != *chosen && is_textbook(&Relevance::of_contender(scenario, swarm)));
    let rivals: Vec<_> = rivals.map(|(index, swarm)| (swarm.clone(), contender_colour(index))).collect();
    let swarm = &mut swarms[*chosen];
    let relevance = Relevance::of_contender(scenario, swarm);
    ui.push_id(*chosen, |ui| {
        swarm_rows(ui, swarm, &MAIN_KEYS, &relevance);
        if is_textbook(&relevance) {
            swarm_rows(ui, swarm, &TEXTBOOK_KEYS, &relevance);
            stability::show(ui, swarm, contender_colour(*chosen), &rivals);
        }
    });
    CollapsingHeader::new("All of this swarm's settings").show_unindented(ui, |ui| {
        let mut fields = swarm.fields();
        // The budget is the scenario's, so that it is the same for all.
        fields.retain(|field| !["evaluations", "budget_share"].contains(&field.key));
        ui.push_id(*chosen, |ui| rows(ui, "swarm", &mut fields, &|key| relevance.why_ignored("swarm", key)));
    });
    if swarms != before {
        *race = Race::of(swarms, race.lesson);
    }
}

fn add_or_remove(ui: &mut Ui, swarms: &mut Vec<SwarmSettings>, chosen: &mut usize) {
    let add = ui.add_enabled(swarms.len() < MAX_CONTENDERS, Button::new("Add a swarm").small());
    if add.on_hover_text("Adds a copy of the chosen swarm, for you to change.").clicked() {
        swarms.push(swarms[*chosen].clone());
        *chosen = swarms.len() - 1;
    }
    if ui.add_enabled(swarms.len() > 2, Button::new("Remove this swarm").small()).clicked() {
        swarms.remove(*chosen);
        *chosen = chosen.saturating_sub(1);
    }
}

/// Whether the swarm moves by the textbook's rule alone, so that the chart of its stability applies.
fn is_textbook(relevance: &Relevance) -> bool {
    relevance.why_ignored("swarm", "topology").is_none()
}

/// Shows those of `keys` that have an effect.
fn swarm_rows(ui: &mut Ui, swarm: &mut SwarmSettings, keys: &[(&str, &str)], relevance: &Relevance) {
    for &(key, label) in keys.iter().filter(|(key, _)| relevance.why_ignored("swarm", key).is_none()) {
        for field in swarm.fields().iter_mut().filter(|field| field.key == key) {
            labelled_row(ui, label, "swarm", field, None);
        }
    }
}

fn budget_row(ui: &mut Ui, scenario: &mut Scenario) {
    // A share of the map would otherwise overrule the slider, from a section that is folded away.
    if main_row(ui, scenario, "Look-up budget", "swarm", "evaluations") {
        scenario.swarm.budget_share = 0.0;
    }
}
