//! A swarm on a world's fitness gives ranked sites.

mod advice;
pub(crate) mod balance;
pub(crate) mod compare;
mod lazy;
mod report;
mod request;
mod solver;
pub(crate) mod trace;

use balance::SearchCache;
pub(crate) use lazy::lazy_report;
pub use lazy::search_lazy;
pub use report::{Optimum, Report, Route, RouteKind, Site};
pub(crate) use report::{percent, share_of};
pub(crate) use solver::{Observer, Solver, swarm_for};

use crate::{
    error::Result,
    fitness::{Fitness, Place},
    scenario::Scenario,
    swarm::{Director, Landscape, Objective, Sample, Stop, spread},
    world::{Layers, World},
};

/// The outcome of a search, before its sites are described.
pub(crate) struct Outcome {
    sites: Vec<Sample>,
    /// The highest fitness seen, which need not be a site's.
    best: Option<f64>,
    iterations: u64,
    evaluations: u64,
    stop: Stop,
}

impl Outcome {
    pub fn new(director: &Director, stop: Stop) -> Self {
        Self {
            sites: director.sites(),
            best: director.best().map(|best| best.fitness),
            iterations: director.iterations(),
            evaluations: director.evaluations(),
            stop,
        }
    }

    fn search(mut solver: Solver, mut fitness: impl Landscape<2>, observe: Observer<'_>) -> Self {
        loop {
            if let Some(stop) = solver.step(&mut fitness, &mut *observe) {
                return Self::new(&solver.swarm.director, stop);
            }
        }
    }

    /// The part of a report that needs no whole map.
    fn report(&self, scenario: &Scenario, sites: Vec<Site>) -> Report {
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
            shortfall: shortfall(&self.sites, scenario),
            warnings: Vec::new(),
            origin: scenario.map.origin,
            water_level: scenario.terrain.water_level,
            balance: None,
            top_ups: None,
            advice: None,
        }
    }
}

impl Scenario {
    /// The look-ups that a search of the map may make.
    pub(crate) fn budget(&self) -> u32 {
        self.swarm.budget(self.map.region().count())
    }

    /// The key to raise for a larger budget.
    fn budget_key(&self) -> &'static str {
        if self.budget() > self.swarm.evaluations { "swarm.budget_share" } else { "swarm.evaluations" }
    }
}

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
        let outcome = Outcome::search(self.solver()?, self.fitness(), observe);
        Ok(self.completed(self.report(&outcome)))
    }

    /// The quick part of a report: all but what it takes a walk to know.
    pub(crate) fn report(&self, outcome: &Outcome) -> Report {
        let terms = self.terms();
        let places = outcome.sites.iter().filter_map(|site| self.place_at_hand(site.cell()));
        let describe = |(flock, place): (usize, Place)| Site {
            elevation: self.elevation(place.cell),
            geo: self.geo(place.cell),
            flock: self.scenario().is_balanced().then_some(flock),
            ..describe(&place, &self.layers, &terms, self.scenario())
        };
        let mut sites: Vec<Site> = places.enumerate().map(describe).collect();
        sites.sort_by(|a, b| b.fitness.total_cmp(&a.fitness));
        let (([x, y], fitness), report) = (self.optimum(), outcome.report(self.scenario(), sites));
        Report {
            optimum: fitness.is_finite().then_some(Optimum { x, y, fitness }),
            warnings: self.warnings().to_vec(),
            advice: self.advice(outcome),
            shortfall: if fitness.is_finite() {
                report.shortfall
            } else {
                Some("the map has no land, and so no sites".to_owned())
            },
            ..report
        }
    }

    /// The slow part of a report.
    pub(crate) fn completed(&self, report: Report) -> Report {
        let is_balanced = self.scenario().is_balanced() && !report.sites.is_empty();
        self.with_routes(if is_balanced { self.with_balance(report) } else { report })
    }

    /// Adds the routes, and which sites can be reached.
    fn with_routes(&self, mut report: Report) -> Report {
        let (ground, cells) = (self.ground(), report.sites.iter().map(Site::cell).collect::<Vec<_>>());
        let landmasses = ground.landmasses(&cells);
        for (site, &landmass) in report.sites.iter_mut().zip(&landmasses) {
            site.reachable = Some(landmass == 0);
            site.water_distance =
                Some(self.water_distance()[site.cell()]).filter(|distance| distance.is_finite());
        }
        for (from, &cell) in cells.iter().enumerate() {
            if let Some((cells, cost)) = ground.walk_to_water(cell, self.water_distance()) {
                report.routes.push(Route { kind: RouteKind::Water, from, to: None, cost, cells });
            }
        }
        for ([from, to], (cells, cost)) in ground.roads(&cells, &landmasses) {
            report.routes.push(Route { kind: RouteKind::Road, from, to: Some(to), cost, cells });
        }
        let cut_off: Vec<_> = (1..)
            .zip(landmasses)
            .filter(|&(_, landmass)| landmass != 0)
            .map(|(rank, _)| format!("{rank}"))
            .collect();
        if !cut_off.is_empty() {
            let sites = if cut_off.len() == 1 { "site" } else { "sites" };
            report
                .warnings
                .push(format!("{sites} {} cannot be reached on foot from site 1", cut_off.join(", ")));
        }
        report
    }
}

fn describe(place: &Place, layers: &Layers, terms: &Fitness, scenario: &Scenario) -> Site {
    let catchment = layers.resources.region().ball(place.cell, scenario.fitness.radius as usize);
    let held: Vec<u32> = catchment.map(|cell| layers.resources[cell]).collect();
    let kinds = scenario.resources.iter().enumerate();
    let counts =
        kinds.map(|(bit, (name, _))| (name.to_owned(), held.iter().map(|kinds| kinds >> bit & 1).sum()));
    let map = scenario.map.region();
    let [u, v] =
        [0, 1].map(|axis| (place.cell[axis] - map.origin[axis]) as f64 / (map.size[axis] - 1).max(1) as f64);
    Site {
        x: place.cell[0],
        y: place.cell[1],
        fitness: layers.fitness[place.cell],
        biome: place.biome,
        terms: terms.terms(place),
        resources: counts.filter(|&(_, count)| count > 0).collect(),
        water_distance: Some(place.water_distance).filter(|distance| distance.is_finite()),
        reachable: None,
        height: place.height,
        u,
        v,
        elevation: None,
        geo: None,
        territory: None,
        flock: None,
    }
}

fn shortfall(sites: &[Sample], scenario: &Scenario) -> Option<String> {
    let (wanted, budget) = (&scenario.sites, scenario.budget_key());
    if sites.is_empty() {
        let margin = if wanted.edge_margin > 0.0 { " or sites.edge_margin" } else { "" };
        Some(format!("the swarm found no land: raise {budget}, or lower terrain.water_level{margin}"))
    } else if wanted.objective == Objective::Balanced {
        None
    } else if sites.len() < wanted.count as usize {
        Some(format!(
            "found only {} of {} sites that are {} cells apart: lower sites.spacing or sites.count, or raise {budget}",
            sites.len(),
            wanted.count,
            wanted.spacing
        ))
    } else if wanted.objective == Objective::Fair && spread(sites) > wanted.tolerance {
        Some(format!(
            "the fairest sites found differ by {:.2}%, more than the {}% asked for: raise sites.tolerance, or lower sites.spacing or sites.count",
            100.0 * spread(sites),
            (100.0 * wanted.tolerance) as f32
        ))
    } else {
        None
    }
}
