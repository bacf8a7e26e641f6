//! Says how balanced starts fall short of the request, and which keys to change.

use super::{
    census::Start,
    measures::{Measure, Measures, eased},
};
use crate::{scenario::Scenario, sites::report::sites_in_words};

/// What is known of a finished layout.
pub(super) struct Findings<'a> {
    /// In the order of the report's sites.
    pub starts: &'a [Start],
    /// The teams whose land is in more than one piece.
    pub split_teams: &'a [usize],
    /// Whether every start can reach every other on foot.
    pub are_joined: bool,
}

/// Every way in which the starts fall short, in one message.
pub(super) fn shortfall(scenario: &Scenario, findings: &Findings<'_>, ratios: Measures) -> Option<String> {
    let faults = too_few(scenario, findings.starts.len())
        .into_iter()
        .chain((!findings.are_joined).then(|| on_separate_land(scenario)))
        .chain(scattered_teams(scenario, findings))
        .chain(unmet_needs(scenario, findings.starts))
        .chain(uneven(scenario, ratios));
    faults.reduce(|first, next| format!("{first}. Besides, {next}"))
}

pub(in crate::sites) fn too_few(scenario: &Scenario, found: usize) -> Option<String> {
    let wanted = &scenario.sites;
    let count = wanted.count;
    let spacing = wanted.spacing;
    if scenario.has_board() {
        return (found < count as usize).then(|| {
            format!(
                "the board has room for only {found} of {count} starts: raise board.columns, or lower sites.count, sites.spacing, sites.edge_margin or terrain.water_level"
            )
        });
    }
    let finding = match wanted.pinned.first() {
        Some(pin) => format!(
            "the landmass of the pinned site {pin:?} holds only {found} of {count} starts that are {spacing} cells apart: move the pin, or"
        ),
        None => format!(
            "no landmass was found to hold {count} starts that are {spacing} cells apart; the best holds {found}:"
        ),
    };
    let margin = if wanted.edge_margin > 0.0 { ", sites.edge_margin" } else { "" };
    let connect = if scenario.balance.connect { "" } else { ", or set balance.connect = true" };
    (found < count as usize).then(|| {
        format!("{finding} lower sites.spacing, sites.count{margin} or terrain.water_level{connect}")
    })
}

fn on_separate_land(scenario: &Scenario) -> String {
    let remedy =
        if scenario.balance.connect { "lower terrain.water_level" } else { "set balance.connect = true" };
    format!("the starts cannot all reach each other on foot: {remedy}")
}

fn scattered_teams(scenario: &Scenario, findings: &Findings<'_>) -> Option<String> {
    let starts = findings.starts;
    let has_allies = (1..scenario.sites.count).contains(&scenario.sites.teams);
    // Twins on both sides can be equally near, but for rounding.
    let is_nearer_a_rival = |&index: &usize| {
        let start = &starts[index];
        start.ally_walk > 1.001 * start.measures.rival_walk
    };
    let strays = sites_in_words((0..starts.len()).filter(|_| has_allies).filter(is_nearer_a_rival));
    let fault = match (strays, findings.split_teams.first()) {
        (Some(sites), _) => format!("the nearest neighbour of {sites} is a rival"),
        (None, Some(&team)) => {
            let members = (0..starts.len()).filter(|&index| starts[index].team == Some(team));
            format!("the land of the team of {} is in several pieces", sites_in_words(members)?)
        }
        (None, None) => return None,
    };
    Some(format!(
        "{fault}: lower sites.spacing, or raise {}{}",
        scenario.budget_key(),
        or_move_a_pin(scenario)
    ))
}

fn unmet_needs<'a>(scenario: &'a Scenario, starts: &'a [Start]) -> impl Iterator<Item = String> + 'a {
    // The needs name kinds of the world, and a board has those of its game.
    scenario.needs().filter(|_| !scenario.has_board()).filter_map(|(kind, name)| {
        let lacking = (0..starts.len()).filter(|&index| starts[index].kinds[kind].home == 0);
        let homes = if lacking.clone().count() == 1 { "the home" } else { "the homes" };
        let homes = format!("{homes} of {}", sites_in_words(lacking)?);
        let remedy =
            format!("raise balance.home_reach, loosen resources.{name}, or take it out of balance.needs");
        Some(if scenario.balance.deal {
            format!("the deal leaves no {name} in {homes}: {remedy}")
        } else if scenario.balance.top_up {
            format!("no land in {homes} can hold {name}: {remedy}")
        } else {
            format!("there is no {name} in {homes}: set balance.top_up = true, or raise balance.home_reach")
        })
    })
}

fn uneven(scenario: &Scenario, ratios: Measures) -> Option<String> {
    let tolerance = scenario.balance.tolerance;
    let is_over = |measure: &Measure| eased(ratios[*measure], scenario.weight(*measure)) > tolerance;
    let over: Vec<Measure> = Measure::ALL.iter().copied().filter(is_over).collect();
    let in_words = |&measure: &Measure| match ratios[measure] {
        f64::INFINITY => format!("{measure} (a start has none)"),
        ratio => format!("{measure} {:.2}", (ratio * 100.0).ceil() / 100.0),
    };
    let levels_worth = scenario.balance.top_up || scenario.balance.deal;
    let would_level_worth = !levels_worth && over.iter().any(|measure| measure.is_worth());
    (!over.is_empty()).then(|| {
        format!(
            "the best start has more than balance.tolerance ({tolerance}) times what the worst has, in {}: {}{}raise {} or balance.tolerance, or lower sites.spacing{}",
            over.iter().map(in_words).collect::<Vec<_>>().join(", "),
            if scenario.uses_weighted_method() { "" } else { "try balance.method = \"weighted\", " },
            match (would_level_worth, scenario.has_board()) {
                (false, _) => "",
                (true, true) => "set balance.deal = true, ",
                (true, false) => "set balance.top_up = true, ",
            },
            scenario.budget_key(),
            or_move_a_pin(scenario),
        )
    })
}

fn or_move_a_pin(scenario: &Scenario) -> &'static str {
    if scenario.sites.pinned.is_empty() { "" } else { ", or move a pin" }
}
