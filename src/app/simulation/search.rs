//! The state of the current search.

use crate::{
    Measures, Report, Result, World,
    app::job::Job,
    picture::marks::Trails,
    sites::{Outcome, Solver, balance::Balancer, trace::Trace},
    swarm::{self, Director, Point, Sample, Stop, Swarm},
};
use bevy::prelude::*;

const EARLIER_RUNS: usize = 6;
/// Dragging a slider starts many runs, and those that were cut this short are not worth keeping.
const SHORTEST_KEPT_RUN: usize = 10;

/// The search on the active world. It is absent until there is a world.
#[derive(Resource, Reflect)]
#[reflect(Resource, from_reflect = false)]
pub struct Search {
    #[reflect(ignore)]
    pub(crate) world: World,
    #[reflect(ignore)]
    pub(crate) director: Director,
    #[reflect(ignore)]
    pub(super) balancer: Option<Balancer>,
    /// The particles, by id, as they were before their latest move.
    #[reflect(ignore)]
    pub(crate) reviewed: Vec<swarm::Particle>,
    /// Whether they are on their way from where an earlier search left them, as `reviewed` then says.
    #[reflect(ignore)]
    is_carried_over: bool,
    #[reflect(ignore)]
    pub(crate) trails: Trails,
    /// Runs up to the furthest iteration reached, even after a rewind.
    #[reflect(ignore)]
    pub(crate) trace: Trace,
    pub(crate) furthest: u64,
    /// Other searches of the same landscape, oldest first, each with a label.
    #[reflect(ignore)]
    pub(crate) earlier: Vec<(String, Trace)>,
    #[reflect(ignore)]
    report: Option<Report>,
    /// With the world that has its top-ups.
    #[reflect(ignore)]
    reporting: Job<(Report, World)>,
    #[reflect(ignore)]
    topped_up: Option<World>,
    /// Slow work that the next iteration waits for.
    #[reflect(ignore)]
    chore: Job<()>,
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
        self.director.iterations()
    }

    /// The best cell so far.
    pub fn best(&self) -> Option<Sample> {
        self.director.best()
    }

    /// Why the search ended, once it has.
    pub fn stop(&self) -> Option<Stop> {
        self.director.stop()
    }

    /// The result, a moment after the search has ended: its routes are found in the background.
    pub fn report(&self) -> Option<&Report> {
        self.sites().filter(|_| !self.reporting.is_running())
    }

    /// The report as soon as the search has ended, when its routes and balance may still be missing.
    pub(crate) fn sites(&self) -> Option<&Report> {
        self.stop().and(self.report.as_ref())
    }

    /// The world to draw: with its top-ups, once the search has ended.
    pub(crate) fn shown_world(&self) -> &World {
        self.report().and(self.topped_up.as_ref()).unwrap_or(&self.world)
    }

    /// Takes a world that differs only in what the search does not read.
    pub(super) fn adopt(&mut self, world: World) {
        self.topped_up = self.report.as_ref().map(|report| world.topped_up(report));
        self.world = world;
    }

    pub(crate) fn balancer(&self) -> Option<&Balancer> {
        self.balancer.as_ref()
    }

    /// The figures of finished balanced starts, top-ups included, in the order of their flocks.
    pub(crate) fn figures(&self) -> Option<Vec<Measures>> {
        self.report()?.figures_by_flock()
    }

    pub(super) fn new(world: &World, mut previous: Option<Self>) -> Result<Self> {
        let Solver { swarm: Swarm { director, particles }, balancer } = world.solver()?;
        // Waiting for an outdated chore keeps a dragged slider from piling them up.
        let chore = previous.as_mut().map(|previous| std::mem::take(&mut previous.chore)).unwrap_or_default();
        let earlier =
            previous.filter(|previous| previous.has_landscape_of(world)).map(Self::into_earlier_runs);
        Ok(Self {
            world: world.clone(),
            director,
            balancer,
            reviewed: particles,
            is_carried_over: false,
            trails: Trails::default(),
            trace: Trace::default(),
            furthest: 0,
            earlier: earlier.unwrap_or_default(),
            report: None,
            reporting: Job::default(),
            topped_up: None,
            chore,
        })
    }

    /// Has the particles glide to their starts from these places. That is only how they are drawn:
    /// the first iteration replaces `reviewed` before it reads it.
    pub(super) fn set_off_from(&mut self, places: &[Point]) {
        self.reviewed.iter_mut().zip(places).for_each(|(particle, &place)| particle.position = place);
        self.is_carried_over = true;
    }

    pub(super) fn is_setting_off(&self) -> bool {
        self.is_carried_over && self.iterations() == 0
    }

    /// Where a particle is once it has made this share of its move to `position`.
    #[inline]
    pub(crate) fn on_its_way(&self, id: usize, position: &Point, share: f32) -> Point {
        let from = self.reviewed[id].position;
        [0, 1].map(|axis| from[axis] + (position[axis] - from[axis]) * f64::from(share))
    }

    /// Whether `world` is this search's map with other strokes.
    pub(super) fn is_repainted_as(&self, world: &World) -> bool {
        self.world.region() == world.region() && self.world.scenario().strokes != world.scenario().strokes
    }

    /// Goes back to the start. The search is deterministic, so its trace and report still hold.
    pub(super) fn rewind(&mut self) -> Result<()> {
        let again = self
            .balancer()
            .map_or_else(|| self.world.solver(), |balancer| Solver::balanced(balancer.cache.clone()))?;
        self.director = again.swarm.director;
        self.reviewed = again.swarm.particles;
        self.balancer = again.balancer;
        self.trails = Trails::default();
        self.is_carried_over = false;
        Ok(())
    }

    /// Whether the next iteration must wait for work that would stall a frame. It starts that work.
    pub(super) fn is_waiting(&mut self) -> bool {
        self.chore.take_result();
        let Some(chore) = self.balancer().and_then(Balancer::chore) else { return false };
        if !self.chore.is_running() {
            self.chore.start(chore);
        }
        true
    }

    fn has_landscape_of(&self, world: &World) -> bool {
        self.world.layers.fitness == world.layers.fitness
    }

    pub(crate) fn is_for(&self, world: &World) -> bool {
        let (ours, theirs) = (self.world.scenario(), world.scenario());
        self.has_landscape_of(world)
            && self.world.walking == world.walking
            && (&ours.swarm, &ours.sites, &ours.balance) == (&theirs.swarm, &theirs.sites, &theirs.balance)
    }

    fn into_earlier_runs(mut self) -> Vec<(String, Trace)> {
        if self.trace.rows().len() >= SHORTEST_KEPT_RUN {
            let swarm = &self.world.scenario().swarm;
            let label = format!(
                "{}, {} particles, inertia {}, seed {}",
                swarm.strategy, swarm.particles, swarm.inertia, swarm.seed
            );
            self.earlier.push((label, self.trace));
        }
        self.earlier.split_off(self.earlier.len().saturating_sub(EARLIER_RUNS))
    }

    /// Starts or collects the report, and says whether it is still to come.
    pub(super) fn pursue_report(&mut self) -> bool {
        if let Some((report, world)) = self.reporting.take_result() {
            (self.report, self.topped_up) = (Some(report), Some(world));
        }
        if let Some(stop) = self.stop().filter(|_| self.report.is_none()) {
            let (world, report) =
                (self.world.clone(), self.world.report(&Outcome::new(&self.director, stop)));
            self.report = Some(report.clone());
            self.reporting.start(move || {
                let report = world.completed(report);
                let world = world.topped_up(&report);
                (report, world)
            });
        }
        self.reporting.is_running()
    }
}
