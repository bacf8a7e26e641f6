//! A world's search, from its start to its report.

use super::{
    balance::SearchCache,
    function::{FunctionResult, MapLandscape},
    outcome::Outcome,
    report::{Optimum, Report, Site},
    solver::{Observer, Solver},
};
use crate::{error::Result, swarm::Sample, world::World};

impl World {
    /// Runs the scenario's swarm to its end. Check [`Report::shortfall`] when asking for several sites.
    pub fn search(&self) -> Result<Report> {
        self.search_observed(&mut |_| {})
    }

    /// The scenario's search, about to start.
    pub(crate) fn solver(&self) -> Result<Solver> {
        self.check_request(&self.scenario().sites)?;
        if self.scenario().is_balanced() {
            Solver::balanced(SearchCache::new(self).into())
        } else {
            Solver::by_fitness(self.scenario())
        }
    }

    pub(crate) fn search_observed(&self, observe: Observer<'_>) -> Result<Report> {
        let fitness = self.searched_fitness();
        let outcome = Outcome::search(self.solver()?, MapLandscape::new(self.scenario(), &fitness), observe);
        Ok(self.completed(self.report(&outcome)))
    }

    /// The quick part of a report: all but what it takes a walk to know.
    pub(crate) fn report(&self, outcome: &Outcome) -> Report {
        let scenario = self.scenario();
        if let Some(result) = FunctionResult::new(scenario.fitness.function, &outcome.sites) {
            return Report { function: Some(result), ..outcome.report(scenario, Vec::new()) };
        }
        let outcome = &Outcome { sites: self.whole_sets_of_twins(&outcome.sites), ..outcome.clone() };
        let site = |(flock, found): (usize, &Sample)| {
            Some(Site {
                flock: scenario.is_balanced().then_some(flock),
                team: outcome.teams.get(flock).copied(),
                ..self.site_at(found.cell())?
            })
        };
        let mut report =
            outcome.report(scenario, outcome.sites.iter().enumerate().filter_map(site).collect());
        report.sort_sites();
        report.optimum = self.optimum_for_report();
        report.advice = self.advice(outcome);
        report.warnings = self.warnings().to_vec();
        report.warnings.extend(scenario.unused_keys());
        if report.optimum.is_none() {
            report.shortfall = Some("the map has no land, and so no sites".to_owned());
        }
        report
    }

    pub(super) fn optimum_for_report(&self) -> Option<Optimum> {
        let ([x, y], fitness) = self.optimum();
        fitness.is_finite().then_some(Optimum { x, y, fitness })
    }

    /// Adds the slow part of a report: the figures of balanced starts, and the routes.
    pub(crate) fn completed(&self, report: Report) -> Report {
        let is_balanced = self.scenario().is_balanced() && !report.sites.is_empty();
        self.with_routes(if is_balanced { self.with_balance(report) } else { report })
    }
}
