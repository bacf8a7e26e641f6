//! The methods of [`World`] that search it, from the start of a search to its report.

use super::{
    advice::advice,
    balance::{self, SearchCache, with_balance, with_board},
    describe::site_at,
    function::{FunctionResult, MapLandscape},
    outcome::Outcome,
    report::{Optimum, Report, Site},
    request,
    routes::with_routes,
    solver::{Observer, Solver},
    twin_sites::{self, whole_sets_of_twins},
};
use crate::{
    error::Result,
    grid::Grid,
    shared::Shared,
    swarm::{Sample, SiteSettings},
    world::World,
};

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
        let outcome = &Outcome { sites: whole_sets_of_twins(self, &outcome.sites), ..outcome.clone() };
        let site = |(flock, found): (usize, &Sample)| {
            Some(Site {
                flock: scenario.is_balanced().then_some(flock),
                team: outcome.teams.get(flock).copied(),
                ..site_at(self, found.cell())?
            })
        };
        let mut report =
            outcome.report(scenario, outcome.sites.iter().enumerate().filter_map(site).collect());
        report.sort_sites();
        report.optimum = Optimum::of(self);
        report.advice = advice(self, outcome);
        report.elevation_range = self.elevation_range();
        report.cell_size = self.cell_size();
        report.warnings = self.warnings().to_vec();
        report.warnings.extend(scenario.unused_keys());
        if report.optimum.is_none() {
            report.shortfall = Some("the map has no land, and so no sites".to_owned());
        }
        report
    }

    /// Adds the slow part of a report: the figures of balanced starts, and the routes.
    pub(crate) fn completed(&self, report: Report) -> Report {
        let is_balanced = self.scenario().is_balanced() && !report.sites.is_empty();
        match &self.board {
            Some(board) if is_balanced => with_board(self, board, report),
            _ if is_balanced => with_routes(self, with_balance(self, report)),
            _ => with_routes(self, report),
        }
    }

    /// This world with the resources that its search for balanced starts dealt or added.
    ///
    /// Fitness follows a deal and prizes, but not top-ups. Exports do all this by themselves.
    pub fn with_result(&self, report: &Report) -> Self {
        balance::with_result(self, report)
    }

    /// For balanced starts: each cell's nearest start on foot, as an index into the report's sites,
    /// or [`NOBODY`](balance::NOBODY).
    pub(crate) fn territories(&self, report: &Report) -> Option<Grid<u8>> {
        balance::territories(self, report)
    }

    /// Refuses a request that this map cannot meet. `wanted` takes the place of the scenario's own `sites`.
    pub(crate) fn check_request(&self, wanted: &SiteSettings) -> Result<()> {
        request::check_request(self, wanted)
    }

    /// The fitness that the particles look up. On a symmetric map it rules out more cells than [`Self::fitness`].
    pub(crate) fn searched_fitness(&self) -> Shared<Grid<f32>> {
        twin_sites::searched_fitness(self)
    }
}
