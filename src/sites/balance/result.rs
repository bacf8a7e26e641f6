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
    sites::report::{Report, Site, Team},
    travel::{StepCosts, Territories},
    world::World,
};

impl World {
    /// Adds the exact figures, the deal, the prizes, the top-ups, and what falls short.
    pub(in crate::sites) fn with_balance(&self, mut report: Report) -> Report {
        let scenario = self.scenario();
        let costs = StepCosts::new(&self.walking);
        let cells = report.cells();
        let teams: Vec<usize> = report.sites.iter().filter_map(|site| site.team).collect();
        let territories = final_territories(&costs, &cells, self.twins());
        let mut census = Census::take(self, &costs, territories, &cells, &teams);

        let changed = (scenario.balance.deal || scenario.prizes.count > 0)
            .then(|| self.deal_and_add_prizes(&mut report, &mut census, &costs));
        let tops_up = scenario.balance.top_up && !scenario.balance.deal;
        report.top_ups =
            Some(if tops_up { top_up(changed.as_ref().unwrap_or(self), &mut census) } else { Vec::new() });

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
        report.teams = (!teams.is_empty()).then(|| {
            Measures::of_teams(&census.measures(), &teams).into_iter().enumerate().map(team).collect()
        });
        report.balance = Some(ratios);
        report.shortfall = shortfall(self, &census, ratios);
        report
    }

    /// The world with its new resources. The report's sites and the census are brought up to date with it.
    fn deal_and_add_prizes(&self, report: &mut Report, census: &mut Census, costs: &StepCosts) -> Self {
        let before = &*self.layers.resources;
        let mut resources = if self.scenario().balance.deal {
            let dealt = deal(self, census, costs);
            report.warnings.extend(dealt.warnings);
            dealt.resources
        } else {
            before.clone()
        };
        if self.scenario().prizes.count > 0 {
            let prizes = place_prizes(self, census, costs, &mut resources);
            report.warnings.extend(prizes.warnings);
            report.prizes = Some(prizes.placed);
        }
        let changed = before.region().cells().filter(|&cell| resources[cell] != before[cell]);
        report.changed_resources = changed.map(|cell| (cell, resources[cell])).collect();

        let world = self.with_resources(resources);
        let described_again =
            |site: &Site| Some(Site { team: site.team, flock: site.flock, ..world.site_at(site.cell())? });
        report.sites = report.sites.iter().filter_map(described_again).collect();
        report.sort_sites();
        report.optimum = world.optimum_for_report();
        census.reorder(&report.cells());
        census.count(&world);
        world
    }

    /// For balanced starts: each cell's nearest start on foot, as an index into the report's sites, or [`NOBODY`].
    pub(crate) fn territories(&self, report: &Report) -> Option<Grid<u8>> {
        report.balance?;
        let Territories { owner, .. } =
            final_territories(&StepCosts::new(&self.walking), &report.cells(), self.twins());
        Some(owner.map(self.region(), |owner| owner.try_into().unwrap_or(NOBODY)))
    }

    /// This world with the resources that its search for balanced starts dealt or added.
    ///
    /// Fitness follows a deal and prizes. It does not follow top-ups. Exports do all this by themselves.
    pub fn with_result(&self, report: &Report) -> Self {
        let region = self.layers.resources.region();
        let mut world = self.clone();
        if !report.changed_resources.is_empty() {
            let mut resources = (*self.layers.resources).clone();
            for &(cell, kinds) in report.changed_resources.iter().filter(|(cell, _)| region.contains(*cell)) {
                resources.set(cell, kinds);
            }
            world = self.with_resources(resources);
        }
        if let Some(top_ups) = report.top_ups.as_ref().filter(|top_ups| !top_ups.is_empty()) {
            let mut resources = (*world.layers.resources).clone();
            for top_up in top_ups {
                let Some(kind) = self.scenario().resources.index_of(&top_up.resource) else { continue };
                let on_map = top_up.cells.iter().filter(|&&cell| region.contains(cell));
                on_map.for_each(|&cell: &Cell| resources.set(cell, resources[cell] | 1 << kind));
            }
            world.layers.resources = resources.into();
        }
        world
    }

    pub(crate) fn topped_up(&self, report: &Report) -> Self {
        self.with_result(report)
    }
}
