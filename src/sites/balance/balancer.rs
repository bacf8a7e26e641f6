//! The search for a level layout: a flock for each start, and simulated annealing among their finds.
//! docs/starts.md explains it.

use super::{
    cache::SearchCache,
    corrections::Corrections,
    flock::{FlightPlan, Flock},
    measures::{Measures, highest_eased},
    problem::{Layout, Problem},
    schedule::ANNEALING_SHARE,
    setup::Ground,
};
use crate::{
    grid::centre_of,
    seed::{combine, unit},
    swarm::{Guide, Order, Phase, Sample, Turn, part_way},
    world::World,
};
use std::{ops::Range, sync::Arc};

/// How many cells all exact measurements may walk together, so that a large map gets fewer of them.
const MEASURED_CELLS: usize = 1 << 22;
/// On a board, the search ends once each flock could have tried each tile this many times.
const LOOKS_AT_A_TILE: usize = 20;
/// A larger flock would spend the budget on too few moves.
const MAX_FLOCK: usize = 24;
/// For this many iterations at the end, the flocks fly home to their starts.
const GATHERING_ITERATIONS: u32 = 14;

/// The cheapest of the layouts that it has been offered.
#[derive(Default)]
struct Cheapest(Option<(Layout, f32)>);

impl Cheapest {
    fn offer(&mut self, layout: &Layout, cost: f32) {
        if self.0.as_ref().is_none_or(|&(_, lowest)| cost < lowest) {
            self.0 = Some((layout.clone(), cost));
        }
    }

    fn layout(&self) -> Option<Layout> {
        self.0.as_ref().map(|(layout, _)| layout.clone())
    }
}

/// Guides a swarm to a level layout of starts.
pub(crate) struct Balancer {
    pub cache: Arc<SearchCache>,
    flocks: Vec<Flock>,
    /// What the estimates were off by at the last exact measurement. It is added to later estimates.
    corrections: Corrections,
    /// Where the starts stand now. It is empty until the first iteration.
    pub(super) layout: Layout,
    /// Each start's figures. They are estimates until the end.
    pub figures: Vec<Measures>,
    /// The best layout by estimate, since the last exact measurement.
    best_estimated: Cheapest,
    /// The best layout that was measured exactly, which is the result.
    best_measured: Cheapest,
    /// The layout that the next iteration measures exactly.
    to_measure: Option<Layout>,
    measurements: u32,
    phase: Phase,
    gathering_left: u32,
}

impl Balancer {
    pub fn new(cache: Arc<SearchCache>) -> Self {
        let scenario = cache.world.scenario();
        let count = scenario.sites.count as usize;
        let flock_size = (scenario.swarm.particles as usize / count).clamp(1, MAX_FLOCK);
        Self {
            flocks: (0..count).map(|start| Flock::new(start, flock_size)).collect(),
            corrections: Corrections::default(),
            layout: Vec::new(),
            figures: Vec::new(),
            best_estimated: Cheapest::default(),
            best_measured: Cheapest::default(),
            to_measure: None,
            measurements: 0,
            phase: Phase::Annealing,
            gathering_left: GATHERING_ITERATIONS,
            cache,
        }
    }

    /// The particles are shared out evenly, so this may be a few less than `swarm.particles`.
    pub fn particle_count(&self) -> u32 {
        self.flocks.iter().map(|flock| flock.members.len() as u32).sum()
    }

    /// The problem, without a wait: it is `None` until the first iteration has built it.
    pub(super) fn problem(&self) -> Option<&Problem> {
        (!self.layout.is_empty()).then(|| self.cache.problem())?
    }

    /// Each flock's team. It is empty without teams, and before the first iteration.
    pub fn teams(&self) -> &[usize] {
        self.problem().map_or(&[], |problem| &problem.teams)
    }

    /// For each measure, the best start's figure over the worst's.
    pub fn ratios(&self) -> Measures {
        Measures::ratios(&self.figures, self.teams())
    }

    /// The highest of the ratios that the search tries to lower.
    pub fn worst_ratio(&self) -> f64 {
        highest_eased(self.ratios(), |measure| self.cache.world.scenario().search_weight(measure))
    }

    /// Slow work that the next iteration would do, for another thread to do first.
    #[cfg(feature = "app")]
    pub fn chore(&self) -> Option<impl FnOnce() + Send + use<>> {
        let cache = self.cache.clone();
        let layout = self.to_measure.clone();
        (!cache.is_ready(layout.as_ref())).then_some(move || {
            if let Some((problem, layout)) = cache.problem().zip(layout) {
                cache.measure(problem, &layout);
            }
        })
    }

    fn measure(&mut self, problem: &Problem, layout: &Layout) {
        let estimate = problem.estimate_whole(layout);
        self.corrections = Corrections::between(&estimate, &self.cache.measure(problem, layout));
        self.best_measured.offer(layout, self.corrections.cost(problem, estimate));
        self.best_estimated = Cheapest::default();
    }

    /// Each flock in turn moves its start to one of its finds, or leaves it where it is.
    /// A place is drawn with the odds exp(−cost / temperature).
    fn take_finds(&mut self, problem: &Problem, turn: &Turn<'_>, temperature: f64) {
        for flock in self.flocks[..problem.count].iter_mut().step_by(problem.twins.count()) {
            // A flock that moved earlier in this iteration may have come too close to a find.
            let is_open = |&(id, candidate): &(usize, usize)| {
                turn.orders[id].looks && problem.has_room(&self.layout, flock.start, candidate)
            };
            let finds =
                flock.members.clone().zip(&flock.trials).filter_map(|(id, trial)| Some((id, (*trial)?)));
            let finds: Vec<_> = finds.filter(is_open).collect();
            // A flock takes turns to scatter and to close in, and has a best find only while it closes in.
            let was_scattered = flock.best_find.take().is_none();
            if finds.is_empty() {
                continue;
            }
            let vacancy = problem.vacate(&self.layout, flock.start);
            let mut layout = self.layout.clone();
            // Taking the lowest cost after adding Gumbel noise gives just those odds.
            let mut noisy_cost = |candidate: usize, random_bits: u64| {
                problem.place(&mut layout, flock.start, candidate);
                let cost = self.corrections.cost(problem, problem.estimate(&vacancy, &layout));
                self.best_estimated.offer(&layout, cost);
                f64::from(cost) + temperature * libm::log(-libm::log(unit(random_bits)))
            };
            let current = self.layout[flock.start];
            let cost_of_staying = noisy_cost(current, combine(turn.random_bits(flock.members.start), 8));
            let costs = finds
                .into_iter()
                .map(|(id, find)| (find, noisy_cost(find, combine(turn.random_bits(id), 9))));
            let Some((find, cost_of_moving)) = costs.min_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
            flock.best_find = (was_scattered && flock.members.len() > 1).then_some(find);
            if cost_of_moving < cost_of_staying {
                problem.place(&mut self.layout, flock.start, find);
            }
        }
    }

    /// Goes back to the best layout by estimate, and has the next iteration measure it.
    fn return_to_best(&mut self) {
        if let Some(best) = self.best_estimated.layout() {
            self.layout = best;
        }
        self.to_measure = Some(self.layout.clone());
        self.measurements += 1;
    }

    /// One iteration of the search proper. `free` are the starts that it may move.
    fn search_on(&mut self, problem: &Problem, turn: &mut Turn<'_>, free: Range<usize>) {
        let schedule = problem.method.schedule();
        let spent = turn.spent * haste(problem, &self.cache.world);
        // Among more starts, one start's move changes the cost less.
        let temperature = schedule.temperature.at(spent) * (8.0 / problem.count as f64).sqrt();
        self.take_finds(problem, turn, temperature);

        let planned = planned_measurements(problem, &self.cache.world) as f64;
        let next_measurement_at =
            ANNEALING_SHARE + (1.0 - ANNEALING_SHARE) * f64::from(self.measurements) / planned;
        if spent >= next_measurement_at {
            self.phase = Phase::Polishing;
            self.return_to_best();
        }

        let plan = FlightPlan {
            problem,
            layout: &self.layout,
            scenario: self.cache.world.scenario(),
            reach: problem.typical_gap() * schedule.reach.at(spent),
            leeway: schedule.leeway.at(spent),
        };
        for set in self.flocks[free].chunks_mut(problem.twins.count()) {
            set[0].send_out(&plan, turn);
            fly_in_step(set, problem, turn);
        }
        if spent >= 1.0 || turn.orders.iter().all(|order| !order.looks) {
            self.phase = Phase::Gathering;
            self.return_to_best();
        }
    }

    /// One iteration of the flight home, which only shows the result.
    fn gather(&mut self, problem: &Problem) {
        self.layout = self.best_measured.layout().unwrap_or_default();
        self.figures = self.cache.measure(problem, &self.layout);
        self.gathering_left -= 1;
        if self.gathering_left == 0 {
            self.phase = Phase::Done;
        }
    }
}

/// How many times as fast as its budget the search runs its course. On a symmetric board there may be
/// only a few dozen places to try, and looking at each a hundred times would find nothing new.
fn haste(problem: &Problem, world: &World) -> f64 {
    let sectors = problem.twins.count();
    let enough = LOOKS_AT_A_TILE * (problem.candidates.len() / sectors) * (problem.count / sectors);
    match problem.ground {
        Ground::Cells(_) => 1.0,
        Ground::Tiles { .. } => (f64::from(world.scenario().budget()) / enough as f64).max(1.0),
    }
}

/// How many layouts the search measures exactly.
fn planned_measurements(problem: &Problem, world: &World) -> usize {
    match &problem.ground {
        Ground::Cells(_) => (MEASURED_CELLS / world.region().count()).clamp(4, 16),
        // Building the homes changes the figures in ways that no estimate sees, and each start walks the whole board.
        Ground::Tiles { tiles, .. } => (MEASURED_CELLS / 4 / (tiles.len() * problem.count)).clamp(4, 48),
    }
}

/// Sends the flocks of a leader's twins to the twins of where its own particles will land.
/// They look nothing up, since they would find the same.
fn fly_in_step(set: &[Flock], problem: &Problem, turn: &mut Turn<'_>) {
    for (sector, flock) in set.iter().enumerate().skip(1) {
        for (id, leading) in flock.members.clone().zip(set[0].members.clone()) {
            let landing = turn.landing(leading, &turn.orders[leading]);
            turn.orders[id] = Order::fly(problem.twins.point(landing, sector));
        }
    }
}

impl Guide<2> for Balancer {
    fn review(&mut self, turn: &mut Turn<'_>) {
        let cache = self.cache.clone();
        let Some(problem) = cache.problem() else { return self.phase = Phase::Done };
        let free = problem.pinned..problem.count;
        if self.layout.is_empty() {
            self.layout = (0..problem.count).collect();
        }
        if let Some(layout) = self.to_measure.take() {
            self.measure(problem, &layout);
        }
        if self.phase == Phase::Gathering {
            self.gather(problem);
        } else {
            self.search_on(problem, turn, free.clone());
            self.figures = self.corrections.apply(problem, problem.estimate_whole(&self.layout)).measures();
        }
        let is_searching = matches!(self.phase, Phase::Annealing | Phase::Polishing);
        let flights_left = self.gathering_left.div_ceil(2).max(1);
        // If fewer starts fit than were asked for, each flock that is left over stays with another's start.
        for (flock, &candidate) in self.flocks.iter().zip(self.layout.iter().cycle()) {
            let home = centre_of(problem.candidates[candidate].cell);
            for id in flock.members.clone() {
                if !(is_searching && free.contains(&flock.start)) {
                    let target = part_way(&turn.particles[id].position, &home, flights_left);
                    turn.orders[id] = Order { forgets: true, ..Order::fly(target) };
                }
                turn.orders[id].flock = Some(flock.start as u16);
            }
        }
    }

    fn phase(&self) -> Phase {
        self.phase
    }

    fn sites(&self) -> Vec<Sample> {
        let starts = self.layout.iter().filter_map(|&at| self.problem()?.candidates.get(at));
        starts
            .map(|start| Sample { position: start.cell.map(|at| at as f64), fitness: start.fitness.into() })
            .collect()
    }
}
