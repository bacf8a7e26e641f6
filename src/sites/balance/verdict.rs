//! What a report says of balanced starts.

use super::{
    figures::{Census, Measures},
    top_up::{LEVEL, top_up},
};
use crate::{
    scenario::Scenario,
    sites::{Report, Site},
    travel::territory::Paces,
    world::World,
};

impl World {
    /// Adds the exact figures, the top-ups, and what falls short.
    pub(in crate::sites) fn with_balance(&self, mut report: Report) -> Report {
        let (scenario, cells) = (self.scenario(), report.sites.iter().map(Site::cell).collect::<Vec<_>>());
        let mut census = Census::take(self, &Paces::new(self.ground()), &cells);
        let top_ups = if scenario.balance.top_up { top_up(self, &cells, &mut census) } else { Vec::new() };
        for (site, &figures) in report.sites.iter_mut().zip(&census.starts) {
            site.territory = Some(figures);
        }
        let ratios = Measures::ratios(&census.starts);
        if scenario.balance.top_up && ratios.worth.max(ratios.home_worth) > LEVEL {
            report.warnings.push(
                "top-ups could not level the worth: the land holds no more deposits that are small enough"
                    .to_owned(),
            );
        }
        let faults = too_few(scenario, cells.len())
            .into_iter()
            .chain(unmet_needs(scenario, &census))
            .chain(uneven(scenario, ratios));
        let shortfall = faults.reduce(|first, next| format!("{first}. Besides, {next}"));
        Report { balance: Some(ratios), top_ups: Some(top_ups), shortfall, ..report }
    }
}

fn too_few(scenario: &Scenario, found: usize) -> Option<String> {
    let wanted = &scenario.sites;
    let margin = if wanted.edge_margin > 0.0 { ", sites.edge_margin" } else { "" };
    let (count, spacing) = (wanted.count, wanted.spacing);
    let finding = match wanted.pinned.first() {
        Some(pin) => format!(
            "the landmass of the pinned site {pin:?} holds only {found} of {count} starts that are {spacing} cells apart: move the pin, or"
        ),
        None => format!(
            "no landmass was found to hold {count} starts that are {spacing} cells apart; the best holds {found}:"
        ),
    };
    (found < count as usize)
        .then(|| format!("{finding} lower sites.spacing, sites.count{margin} or terrain.water_level"))
}

fn unmet_needs<'a>(scenario: &'a Scenario, census: &'a Census) -> impl Iterator<Item = String> + 'a {
    scenario.needs().filter_map(|(kind, name)| {
        let lacking = (1..).zip(&census.home_kinds).filter(|(_, held)| **held >> kind & 1 == 0);
        let ranks: Vec<String> = lacking.map(|(rank, _): (u32, _)| rank.to_string()).collect();
        let homes = format!("the {} {}", if ranks.len() == 1 { "home of site" } else { "homes of sites" }, ranks.join(", "));
        (!ranks.is_empty()).then(|| match scenario.balance.top_up {
            true => format!("no land in {homes} can hold {name}: raise balance.home_reach, loosen resources.{name}, or take it out of balance.needs"),
            false => format!("there is no {name} in {homes}: set balance.top_up = true, or raise balance.home_reach"),
        })
    })
}

fn uneven(scenario: &Scenario, ratios: Measures) -> Option<String> {
    let tolerance = scenario.balance.tolerance;
    let over = Measures::NAMES.into_iter().zip(ratios.to_array()).filter(|(_, ratio)| *ratio > tolerance);
    let spell = |(name, ratio): (&str, f64)| match ratio.is_finite() {
        true => format!("{name} {:.2}", (ratio * 100.0).ceil() / 100.0),
        false => format!("{name} (a start has none)"),
    };
    let over: Vec<String> = over.map(spell).collect();
    let would_top_up = !scenario.balance.top_up && ratios.worth.max(ratios.home_worth) > tolerance;
    (!over.is_empty()).then(|| {
        format!(
            "the best start has more than balance.tolerance ({tolerance}) times what the worst has, in {}: {}raise {} or balance.tolerance, or lower sites.spacing{}",
            over.join(", "),
            if would_top_up { "set balance.top_up = true, " } else { "" },
            scenario.budget_key(),
            if scenario.sites.pinned.is_empty() { "" } else { ", or move a pin" },
        )
    })
}
