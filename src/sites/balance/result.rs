//! Finishes a balanced search: exact figures, and the changes to the resources that the scenario asks for.

use super::{
    NOBODY,
    census::{Census, final_territories},
    deal::deal,
    measures::Measures,
    prizes::place_prizes,
    shortfall::{Findings, shortfall},
    top_up::{LEVEL_RATIO, top_up},
};
use crate::{
    grid::{Cell, Grid},
    scenario::Scenario,
    shared::Shared,
    sites::{
        describe::site_at,
        report::{KnownTerritories, Optimum, Report, Site, Team},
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

    // Only twins can be on different landmasses.
    let are_joined = !world.twins().is_symmetric()
        || world.walking.first_sites_in_reach(&cells).iter().all(|&first| first == 0);
    let findings = Findings { starts: &census.starts, split_teams: &census.split_teams, are_joined };
    let ratios = add_figures(scenario, &mut report, &findings);
    if tops_up && ratios.worth.max(ratios.home_worth) > LEVEL_RATIO {
        let warning =
            "top-ups could not level the worth: the land holds no more deposits that are small enough";
        report.warnings.push(warning.to_owned());
    }
    let owners = owners_on_map(world, &census.territories);
    report.territories = Some(KnownTerritories { starts: report.cells(), owners }.into());
    report
}

/// Puts each start's figures, the teams' totals and any shortfall into the report. It returns the ratios.
pub(super) fn add_figures(scenario: &Scenario, report: &mut Report, findings: &Findings<'_>) -> Measures {
    for (site, start) in report.sites.iter_mut().zip(findings.starts) {
        site.territory = Some(start.measures);
        site.kinds = start.kinds.clone();
    }
    let measures: Vec<Measures> = findings.starts.iter().map(|start| start.measures).collect();
    let teams: Vec<usize> = findings.starts.iter().filter_map(|start| start.team).collect();
    let team = |(team, totals)| Team {
        sites: (0..teams.len()).filter(|&site| teams[site] == team).collect(),
        totals,
    };
    report.teams = (!teams.is_empty())
        .then(|| Measures::of_teams(&measures, &teams).into_iter().enumerate().map(team).collect());
    let ratios = Measures::ratios(&measures, &teams);
    report.balance = Some(ratios);
    report.shortfall = shortfall(scenario, findings, ratios);
    ratios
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
    if let Some(board) = &report.board {
        let starts: Vec<usize> =
            report.cells().into_iter().filter_map(|cell| board.tiling.tile_of(cell)).collect();
        let owners = board.owners(&starts);
        let owner = |cell| board.tiling.tile_of(cell).and_then(|tile| owners[tile]);
        return Some(Grid::from_slow_cells(world.region(), &|cell| {
            owner(cell).map_or(NOBODY, |start| start as u8)
        }));
    }
    let starts = report.cells();
    match &report.territories {
        Some(known) if known.starts == starts && known.owners.region() == world.region() => {
            Some(known.owners.clone())
        }
        _ => Some(owners_on_map(
            world,
            &final_territories(&StepCosts::new(&world.walking), &starts, world.twins()),
        )),
    }
}

fn owners_on_map(world: &World, territories: &Territories) -> Grid<u8> {
    territories.owner.map(world.region(), |owner| owner.try_into().unwrap_or(NOBODY))
}

/// A world with the report's deal, prizes and top-ups among its resources, and with its board.
pub(in crate::sites) fn with_result(world: &World, report: &Report) -> World {
    let region = world.layers.resources.region();
    let mut result = world.clone();
    if let Some(board) = &report.board {
        result.board = Some(Shared(board.clone()));
    }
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
