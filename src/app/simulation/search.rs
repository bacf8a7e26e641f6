//! The state of the current search.

use super::swarm_run::SwarmRun;
use crate::{
    Error, Grid, Measures, Report, Result, World,
    app::job::Job,
    picture::marks::start_colour,
    schema::Colour,
    shared::Shared,
    sites::{Outcome, Solver, balance::Balancer, race::Contender, trace::Trace},
    swarm::{Point, Sample, Stop},
};
use bevy::prelude::*;

const MAX_EARLIER_RUNS: usize = 6;
/// Dragging a slider starts many runs. One with fewer iterations than this is not worth plotting later.
const SHORTEST_KEPT_RUN: usize = 10;

/// The search on the active world. It is absent until there is a world.
#[derive(Resource, Reflect)]
#[reflect(Resource, from_reflect = false)]
pub struct Search {
    #[reflect(ignore)]
    pub(crate) world: World,
    /// The fitness that the particles look up. On a symmetric map it has first to be worked out, by `preparing`.
    #[reflect(ignore)]
    pub(super) searched: Option<Shared<Grid<f32>>>,
    /// There is always at least one, and the first gives the result.
    #[reflect(ignore)]
    pub(crate) swarms: Vec<SwarmRun>,
    /// In a race, the settings of each swarm. Otherwise it is empty.
    #[reflect(ignore)]
    pub(crate) contenders: Vec<Contender>,
    /// Whether the particles are drawn gliding in from where the search before left them.
    #[reflect(ignore)]
    glides_in: bool,
    /// The ticks since the start. Outside a race, each is one iteration of the swarm.
    #[reflect(ignore)]
    pub(super) ticks: u64,
    /// The highest iteration reached so far, which a rewind does not lower.
    pub(crate) furthest: u64,
    /// Other searches of the same landscape, oldest first.
    #[reflect(ignore)]
    pub(crate) earlier: Vec<EarlierRun>,
    /// The sites alone, which are known the moment that the search ends.
    #[reflect(ignore)]
    first_report: Option<Report>,
    #[reflect(ignore)]
    completion: Option<Completion>,
    #[reflect(ignore)]
    completing: Job<Completion>,
    /// Slow work that the next iteration waits for. It may give `searched`.
    #[reflect(ignore)]
    preparing: Job<Option<Shared<Grid<f32>>>>,
    /// Why the search cannot go on, if one of those jobs has failed.
    #[reflect(ignore)]
    pub(crate) failure: Option<Error>,
}

/// A search that has been replaced, kept for its line in the plots.
pub(crate) struct EarlierRun {
    pub label: String,
    pub trace: Trace,
}

/// What is worked out in the background once a search has ended.
struct Completion {
    /// The report with its routes and balance.
    report: Report,
    /// The world with the resources that balancing added or moved.
    world: World,
}

/// A search can be inspected, but not made from its fields.
impl FromReflect for Search {
    fn from_reflect(_: &dyn PartialReflect) -> Option<Self> {
        None
    }
}

impl Search {
    /// The number of iterations run.
    pub fn iterations(&self) -> u64 {
        self.ticks
    }

    /// The best cell so far.
    pub fn best(&self) -> Option<Sample> {
        self.swarm().director.best()
    }

    /// Why the search ended, once it has.
    pub fn stop(&self) -> Option<Stop> {
        let have_all_ended = self.swarms.iter().all(|swarm| swarm.director.stop().is_some());
        self.swarm().director.stop().filter(|_| have_all_ended)
    }

    /// The result, a moment after the search has ended: its routes are found in the background.
    pub fn report(&self) -> Option<&Report> {
        self.completion().map(|completion| &completion.report)
    }

    /// The report as soon as the search has ended, when its routes and balance may still be missing.
    pub(crate) fn report_so_far(&self) -> Option<&Report> {
        self.report().or(self.stop().and(self.first_report.as_ref()))
    }

    /// The world to draw. Once the search has ended, it has the resources that balancing added or moved.
    pub(crate) fn shown_world(&self) -> &World {
        self.completion().map_or(&self.world, |completion| &completion.world)
    }

    /// A completion outlives a rewind, but counts only while the search is at its end.
    fn completion(&self) -> Option<&Completion> {
        self.stop().and(self.completion.as_ref())
    }

    /// The swarm that gives the result.
    pub(crate) fn swarm(&self) -> &SwarmRun {
        &self.swarms[0]
    }

    pub(crate) fn is_race(&self) -> bool {
        !self.contenders.is_empty()
    }

    pub(crate) fn balancer(&self) -> Option<&Balancer> {
        self.swarm().balancer.as_ref()
    }

    /// The team of each balanced start, in the order of their flocks. Without teams it is empty.
    pub(crate) fn teams(&self) -> &[usize] {
        self.swarm().teams()
    }

    /// The colour of the balanced start that this flock looks for.
    pub(crate) fn start_colour(&self, flock: usize) -> Colour {
        start_colour(flock, self.teams())
    }

    /// The figures of balanced starts in the order of their flocks. They are estimates until the search has ended.
    pub(crate) fn figures(&self) -> Option<Vec<Measures>> {
        self.report().and_then(Report::figures_by_flock).or_else(|| Some(self.balancer()?.figures.clone()))
    }

    pub(super) fn new(world: &World, contenders: &[Contender]) -> Result<Self> {
        Ok(Self {
            world: world.clone(),
            searched: (!world.twins().is_symmetric() || !contenders.is_empty())
                .then(|| world.layers.fitness.clone()),
            swarms: solvers(world, contenders)?
                .into_iter()
                .map(|solver| SwarmRun::new(solver, world.scenario()))
                .collect(),
            contenders: contenders.to_vec(),
            glides_in: false,
            ticks: 0,
            furthest: 0,
            earlier: Vec::new(),
            first_report: None,
            completion: None,
            completing: Job::default(),
            preparing: Job::default(),
            failure: None,
        })
    }

    /// Takes a world that differs only in what the search does not read, such as a resource's colour.
    pub(super) fn adopt(&mut self, world: World) {
        if let Some(completion) = &mut self.completion {
            completion.world = world.with_result(&completion.report);
        } else {
            // A report that is on its way would bring the old world back with it, so it starts again.
            self.completing.cancel();
            self.first_report = None;
        }
        self.world = world;
    }

    /// Has the particles glide to their starting positions from these places, given by id. That is
    /// only how they are drawn: the first iteration replaces `before_move` before it reads it.
    pub(super) fn glide_in_from(&mut self, places: &[Point]) {
        for (particle, &place) in self.swarms[0].before_move.iter_mut().zip(places) {
            particle.position = place;
        }
        self.glides_in = true;
    }

    pub(super) fn is_gliding_in(&self) -> bool {
        self.glides_in && self.iterations() == 0
    }

    /// Whether `world` is this search's map with other strokes.
    pub(super) fn is_repainted_as(&self, world: &World) -> bool {
        self.world.region() == world.region() && self.world.scenario().strokes != world.scenario().strokes
    }

    /// Goes back to the start. The search is deterministic, so its traces and report still hold.
    pub(super) fn rewind(&mut self) -> Result<()> {
        let solvers = match self.balancer() {
            Some(balancer) => vec![Solver::balanced(balancer.cache.clone())?],
            None => solvers(&self.world, &self.contenders)?,
        };
        for (swarm, solver) in self.swarms.iter_mut().zip(solvers) {
            *swarm = SwarmRun {
                trace: std::mem::take(&mut swarm.trace),
                ..SwarmRun::new(solver, self.world.scenario())
            };
        }
        self.ticks = 0;
        self.glides_in = false;
        self.preparing.cancel();
        Ok(())
    }

    /// Starts any work that would stall the next iteration's frame, and says whether none is left.
    pub(super) fn prepare_iteration(&mut self) -> bool {
        match self.preparing.take_result() {
            Some(Ok(Some(searched))) => self.searched = Some(searched),
            Some(Err(error)) => self.failure = Some(error),
            _ => {}
        }
        if self.preparing.is_running() || self.failure.is_some() {
            return false;
        }
        if self.searched.is_none() {
            let world = self.world.clone();
            self.preparing.start(move || Some(world.searched_fitness()));
        } else if let Some(work) = self.balancer().and_then(Balancer::chore) {
            self.preparing.start(|| {
                work();
                None
            });
        }
        !self.preparing.is_running()
    }

    fn has_landscape_of(&self, world: &World) -> bool {
        self.world.layers.fitness == world.layers.fitness
    }

    /// Whether a search of `world` would go exactly as this one does.
    pub(crate) fn is_for(&self, world: &World) -> bool {
        let ours = self.world.scenario();
        let theirs = world.scenario();
        self.has_landscape_of(world)
            && self.world.walking == world.walking
            && ours.swarm == theirs.swarm
            && ours.sites == theirs.sites
            && ours.balance == theirs.balance
            && ours.prizes == theirs.prizes
            && self.world.board == world.board
            // Balanced starts are judged by the resources themselves, even if the fitness gives them no weight.
            && (!ours.is_balanced() || self.world.layers.resources == world.layers.resources)
    }

    /// Whether the search will run no further iteration.
    pub(crate) fn is_over(&self) -> bool {
        self.stop().is_some() || self.failure.is_some()
    }

    /// Keeps the plots' lines of the search that this one replaces, if they can be compared with its own.
    pub(super) fn keep_runs_of(&mut self, mut previous: Self) {
        if !previous.has_landscape_of(&self.world) || previous.is_race() || self.is_race() {
            return;
        }
        let trace = std::mem::take(&mut previous.swarms[0].trace);
        if trace.rows().len() >= SHORTEST_KEPT_RUN {
            let swarm = &previous.world.scenario().swarm;
            let label = format!(
                "{}, {} particles, inertia {}, seed {}",
                swarm.strategy, swarm.particles, swarm.inertia, swarm.seed
            );
            previous.earlier.push(EarlierRun { label, trace });
        }
        self.earlier = previous.earlier.split_off(previous.earlier.len().saturating_sub(MAX_EARLIER_RUNS));
    }

    /// Starts the report once the search has ended, or collects it. Says whether it is still to come.
    /// A race has no one result, and so no report.
    pub(super) fn update_report(&mut self) -> bool {
        match self.completing.take_result() {
            Some(Ok(completion)) => self.completion = Some(completion),
            Some(Err(error)) => self.failure = Some(error),
            None => {}
        }
        if let Some(stop) = self.stop().filter(|_| self.first_report.is_none() && !self.is_race()) {
            let world = self.world.clone();
            let report = world.report(&Outcome::new(&self.swarm().director, self.balancer(), stop));
            self.first_report = Some(report.clone());
            self.completing.start(move || {
                let report = world.completed(report);
                Completion { world: world.with_result(&report), report }
            });
        }
        self.completing.is_running()
    }
}

/// The contenders' searches, or without any the scenario's own.
fn solvers(world: &World, contenders: &[Contender]) -> Result<Vec<Solver>> {
    if contenders.is_empty() {
        return Ok(vec![world.solver()?]);
    }
    contenders
        .iter()
        .map(|contender| Ok(Solver { swarm: contender.swarm_on(world)?, balancer: None }))
        .collect()
}
