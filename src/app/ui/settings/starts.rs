//! The main settings of symmetry, sites and teams. Changing one makes the others fit, so that the map can be generated.

use super::fields::{labelled, main_row};
use crate::{Scenario, app::ui::theme::heading, grid::Symmetry, swarm::Objective};
use bevy_egui::egui::{ComboBox, Ui};

/// The list offers this many teams at most. More can be typed under all settings.
const MOST_TEAMS: u32 = 8;
const MOST_SITES: u32 = 64;

pub(super) fn symmetry_row(ui: &mut Ui, scenario: &mut Scenario) {
    if !main_row(ui, scenario, "Symmetry", "map", "symmetry") {
        return;
    }
    // The land under the pins has changed.
    scenario.sites.pinned.clear();
    if matches!(scenario.map.symmetry, Symmetry::Turn4 | Symmetry::Mirror8) {
        scenario.map.width = scenario.map.width.max(scenario.map.height);
        scenario.map.height = scenario.map.width;
    }
    let teams = scenario.sites.teams;
    if teams > 0 {
        scenario.sites.teams = (teams..).find(|&teams| suits(teams, scenario.map.symmetry)).unwrap_or(0);
    }
    round_count(scenario);
}

pub(super) fn show(ui: &mut Ui, scenario: &mut Scenario) {
    heading(ui, "Sites");
    if main_row(ui, scenario, "Sites to find", "sites", "count") {
        round_count(scenario);
    }
    if !scenario.has_board()
        && main_row(ui, scenario, "Chosen for", "sites", "objective")
        && !scenario.is_balanced()
    {
        scenario.sites.teams = 0;
    }
    teams_row(ui, scenario);
    if scenario.is_balanced() {
        main_row(ui, scenario, "Equal resources", "balance", "deal");
    }
    if scenario.is_balanced() && !scenario.has_board() {
        main_row(ui, scenario, "Prizes", "prizes", "count");
    }
}

/// Offers only the numbers of teams that the symmetry allows.
fn teams_row(ui: &mut Ui, scenario: &mut Scenario) {
    let name = |teams: u32| if teams == 0 { "none".to_owned() } else { teams.to_string() };
    let mut teams = scenario.sites.teams;
    labelled(
        ui,
        "Teams",
        "Splits balanced starts into equal teams, whose members stand together.\n\nsites.teams",
        &mut |ui| {
            let list = ComboBox::from_id_salt("teams").width(ui.available_width()).selected_text(name(teams));
            let choices = (2..=MOST_TEAMS).filter(|&teams| suits(teams, scenario.map.symmetry));
            let list = list.show_ui(ui, |ui| {
                for choice in [0].into_iter().chain(choices) {
                    ui.selectable_value(&mut teams, choice, name(choice));
                }
            });
            list.response
        },
    );
    if teams != scenario.sites.teams {
        scenario.sites.teams = teams;
        if teams > 0 {
            scenario.sites.objective = Objective::Balanced;
        }
        round_count(scenario);
    }
}

/// Whether so many teams can be twins of each other on a map with this symmetry.
fn suits(teams: u32, symmetry: Symmetry) -> bool {
    let sectors = symmetry.sectors() as u32;
    teams.is_multiple_of(sectors) || sectors.is_multiple_of(teams)
}

/// Rounds the number of sites up until every sector and every team has equally many.
fn round_count(scenario: &mut Scenario) {
    let step = scenario.sites.teams.max(scenario.map.symmetry.sectors() as u32);
    scenario.sites.count = scenario.sites.count.next_multiple_of(step).min(MOST_SITES - MOST_SITES % step);
}
