//! What a search ended with, before its sites are described.

use super::{
    balance::{Balancer, too_few},
    report::{Report, Site},
    solver::{Observer, Solver},
};
use crate::{
    cancel::checkpoint,
    scenario::Scenario,
    swarm::{Director, Landscape, Objective, Sample, Stop, spread},
};

/// The sites that a search found, and how it went.
#[derive(Clone)]
pub(crate) struct Outcome {
    pub(super) sites: Vec<Sample>,
    /// Each site's team. It is empty without teams.
    pub(super) teams: Vec<usize>,
    /// The highest fitness seen, which need not be a site's.
    pub(super) best: Option<f64>,
    pub(super) iterations: u64,
    pub(super) evaluations: u64,
    pub(super) stop: Stop,
}

impl Outcome {
    pub fn new(director: &Director, balancer: Option<&Balancer>, stop: Stop) -> Self {
        Self {
            sites: director.sites(),
            teams: balancer.map_or(Vec::new(), |balancer| balancer.teams().to_vec()),
            best: director.best().map(|best| best.fitness),
            iterations: director.iterations(),
            evaluations: director.evaluations(),
            stop,
        }
    }

    /// Runs a search to its end.
    pub(super) fn search(mut solver: Solver, mut fitness: impl Landscape<2>, observe: Observer<'_>) -> Self {
        loop {
            checkpoint();
            if let Some(stop) = solver.step(&mut fitness, &mut *observe) {
                return Self::new(&solver.swarm.director, solver.balancer.as_ref(), stop);
            }
        }
    }

    /// The part of a report that needs no whole map.
    pub(super) fn report(&self, scenario: &Scenario, sites: Vec<Site>) -> Report {
        Report {
            format: 1,
            width: scenario.map.width,
            height: scenario.map.height,
            strategy: scenario.swarm.strategy,
            iterations: self.iterations,
            evaluations: self.evaluations,
            stop: self.stop,
            sites,
            optimum: None,
            routes: Vec::new(),
            shortfall: self.shortfall(scenario),
            warnings: Vec::new(),
            origin: scenario.map.origin,
            water_level: scenario.terrain.water_level,
            balance: None,
            top_ups: None,
            advice: None,
            teams: None,
            prizes: None,
            elevation_range: None,
            cell_size: None,
            seed: None,
            function: None,
            territories: None,
            board: None,
            changed_resources: Vec::new(),
        }
    }

    /// How the sites fall short of the request. Balanced starts are judged later, once they are measured.
    fn shortfall(&self, scenario: &Scenario) -> Option<String> {
        let wanted = &scenario.sites;
        let budget = scenario.budget_key();
        // Land that is not symmetric always has room for one site.
        let needs_twins = scenario.map.symmetry.sectors() > 1;
        if self.sites.is_empty() && !needs_twins && !scenario.has_board() {
            let margin = if wanted.edge_margin > 0.0 { " or sites.edge_margin" } else { "" };
            Some(format!("the swarm found no land: raise {budget}, or lower terrain.water_level{margin}"))
        } else if scenario.is_balanced() {
            self.sites.is_empty().then(|| too_few(scenario, 0))?
        } else if self.sites.len() < wanted.count as usize {
            Some(format!(
                "found only {} of {} sites that are {} cells apart: lower sites.spacing or sites.count, or raise {budget}",
                self.sites.len(),
                wanted.count,
                wanted.spacing
            ))
        } else if wanted.objective == Objective::Fair && spread(&self.sites) > wanted.tolerance {
            Some(format!(
                "the fairest sites found differ by {:.2}%, more than the {}% asked for: raise sites.tolerance, or lower sites.spacing or sites.count",
                100.0 * spread(&self.sites),
                (100.0 * wanted.tolerance) as f32
            ))
        } else {
            None
        }
    }
}
