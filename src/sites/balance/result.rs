//! Finishes a balanced search: exact figures, and the changes to the resources that the scenario asks for.

use super::{
    NOBODY,
    census::{Census, final_territories},
    deal::deal,
    measures::Measures,
    prizes::place_prizes,
    shortfall::shortfall,
    top_up::{LEVEL_RATIO, top_up},
};
use crate::{
    grid::{Cell, Grid},
    sites::{
        describe::site_at,
        report::{Optimum, Report, Site, Team},
    },
    travel::{StepCosts, Territories},
    world::World,
};

/// Adds the exact figures, the deal, the prizes, the top-ups, and what falls short.
pub(in crate::sites) fn with_balance(world: &World, mut report: Report) -> Report {
    let scenario = world.scenario();
    let costs = StepCosts::new(&world.walking);
    let cells = report.cells();
    let teams: Vec<usize> = report.sites.iter().filter_map(|site| site.team).collect();
    let territories = final_territories(&costs, &cells, world.twins());
    let mut census = Census::take(world, &costs, territories, &cells, &teams);

    let changed = (scenario.balance.deal || scenario.prizes.count > 0)
        .then(|| deal_and_add_prizes(world, &mut report, &mut census, &costs));
    let tops_up = scenario.balance.top_up && !scenario.balance.deal;
    report.top_ups =
        Some(if tops_up { top_up(changed.as_ref().unwrap_or(world), &mut census) } else { Vec::new() });

    let teams = census.teams();
    let ratios = Measures::ratios(&census.measures(), &teams);
    if tops_up && ratios.worth.max(ratios.home_worth) > LEVEL_RATIO {
        let warning =
            "top-ups could not level the worth: the land holds no more deposits that are small enough";
        report.warnings.push(warning.to_owned());
    }
    for (site, start) in report.sites.iter_mut().zip(&census.starts) {
        site.territory = Some(start.measures);
        site.kinds = start.kinds.clone();
    }
    let team = |(team, totals)| Team {
        sites: (0..teams.len()).filter(|&site| teams[site] == team).collect(),
        totals,
    };
    report.teams = (!teams.is_empty())
        .then(|| Measures::of_teams(&census.measures(), &teams).into_iter().enumerate().map(team).collect());
    report.balance = Some(ratios);
    report.shortfall = shortfall(world, &census, ratios);
    report
}

/// The world with its new resources. The report's sites and the census are brought up to date with it.
fn deal_and_add_prizes(world: &World, report: &mut Report, census: &mut Census, costs: &StepCosts) -> World {
    let before = &*world.layers.resources;
    let mut resources = if world.scenario().balance.deal {
        let dealt = deal(world, census, costs);
        report.warnings.extend(dealt.warnings);
        dealt.resources
    } else {
        before.clone()
    };
    if world.scenario().prizes.count > 0 {
        let prizes = place_prizes(world, census, costs, &mut resources);
        report.warnings.extend(prizes.warnings);
        report.prizes = Some(prizes.placed);
    }
    let differing = before.region().cells().filter(|&cell| resources[cell] != before[cell]);
    report.changed_resources = differing.map(|cell| (cell, resources[cell])).collect();

    let changed = world.with_resources(resources);
    let described_again =
        |site: &Site| Some(Site { team: site.team, flock: site.flock, ..site_at(&changed, site.cell())? });
    report.sites = report.sites.iter().filter_map(described_again).collect();
    report.sort_sites();
    report.optimum = Optimum::of(&changed);
    census.reorder(&report.cells());
    census.count(&changed);
    changed
}

/// Each cell's owner, as an index into the report's sites. It is `None` unless they are balanced starts.
pub(in crate::sites) fn territories(world: &World, report: &Report) -> Option<Grid<u8>> {
    report.balance?;
    let Territories { owner, .. } =
        final_territories(&StepCosts::new(&world.walking), &report.cells(), world.twins());
    Some(owner.map(world.region(), |owner| owner.try_into().unwrap_or(NOBODY)))
}

/// A world with the report's deal, prizes and top-ups among its resources.
pub(in crate::sites) fn with_result(world: &World, report: &Report) -> World {
    let region = world.layers.resources.region();
    let mut result = world.clone();
    if !report.changed_resources.is_empty() {
        let mut resources = (*world.layers.resources).clone();
        for &(cell, kinds) in report.changed_resources.iter().filter(|(cell, _)| region.contains(*cell)) {
            resources.set(cell, kinds);
        }
        result = world.with_resources(resources);
    }
    if let Some(top_ups) = report.top_ups.as_ref().filter(|top_ups| !top_ups.is_empty()) {
        let mut resources = (*result.layers.resources).clone();
        for top_up in top_ups {
            let Some(kind) = world.scenario().resources.index_of(&top_up.resource) else { continue };
            let on_map = top_up.cells.iter().filter(|&&cell| region.contains(cell));
            on_map.for_each(|&cell: &Cell| resources.set(cell, resources[cell] | 1 << kind));
        }
        result.layers.resources = resources.into();
    }
    result
}
