//! The search for a level layout: a flock for each start, under a falling temperature.
//! docs/starts.md explains it. Its constants were tuned on world seeds below 1000.

use super::{
    cache::SearchCache,
    cost::CostFunction,
    figures::Measures,
    flock::{Brief, Flock},
    problem::{Layout, Problem},
};
use crate::{
    grid::centre_of,
    seed::{combine, unit},
    swarm::{Guide, Order, Phase, Sample, Turn, part_way},
};
use std::sync::Arc;

/// The share of the budget that is spent before the first exact measurement.
const ANNEALING_SHARE: f64 = 0.75;
/// These fall from the first value to the second over that share, and go on falling.
const TEMPERATURE: [f64; 2] = [0.15, 0.03];
const LEEWAY: [f64; 2] = [0.4, 0.15];
/// As a share of the typical gap between starts.
const REACH: [f64; 2] = [0.8, 0.35];
/// What all exact measurements may walk together, so that a large map gets fewer.
const MEASURED_CELLS: usize = 1 << 22;
/// A larger flock would spend the budget on too few moves.
const MAX_FLOCK: usize = 24;
const GATHERING_ITERATIONS: u32 = 14;

/// A layout and its cost.
#[derive(Clone)]
struct Judged(Layout, f32);

impl Judged {
    const NONE: Self = Self(Vec::new(), f32::INFINITY);

    fn keep_better(&mut self, layout: &Layout, cost: f32) {
        if cost < self.1 || self.0.is_empty() {
            *self = Self(layout.clone(), cost);
        }
    }
}

pub(crate) struct Balancer {
    pub cache: Arc<SearchCache>,
    flocks: Vec<Flock>,
    cost_function: CostFunction,
    /// Empty until the first iteration.
    pub(super) layout: Layout,
    /// The layout's figures, which are exact at the end.
    pub figures: Vec<Measures>,
    /// The best by estimate since the last exact measurement, and the best of those measured.
    best: Judged,
    champion: Judged,
    /// What the next iteration measures exactly.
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
            cost_function: CostFunction::new(count, scenario.balance.top_up),
            layout: Vec::new(),
            figures: Vec::new(),
            best: Judged::NONE,
            champion: Judged::NONE,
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

    /// Slow work that the next iteration would do, for another thread to do first.
    #[cfg(feature = "app")]
    pub fn chore(&self) -> Option<impl FnOnce() + Send + use<>> {
        let (cache, layout) = (self.cache.clone(), self.to_measure.clone());
        (!cache.is_ready(layout.as_ref())).then_some(move || {
            cache.problem().zip(layout).map(|(problem, layout)| cache.measure(problem, &layout));
        })
    }

    fn measure(&mut self, problem: &Problem, layout: &Layout) {
        self.cost_function.correct(problem, layout, &self.cache.measure(problem, layout));
        self.champion
            .keep_better(layout, self.cost_function.cost(problem, &problem.vacate(layout, 0), layout));
        self.best = Judged::NONE;
    }

    /// Each flock in turn moves its start to one of its finds, or leaves it. The cheaper a place,
    /// the likelier it is, and the more so as the temperature falls.
    fn take_finds(&mut self, problem: &Problem, turn: &Turn<'_>, temperature: f64) {
        let wanted = &self.cache.world.scenario().sites;
        for flock in self.flocks.iter_mut().take(problem.count) {
            // A flock that moved earlier in this iteration may have come too close.
            let is_open = |&(id, trial): &(usize, usize)| {
                turn.orders[id].looks && problem.has_room(&self.layout, flock.start, trial, wanted)
            };
            let trials =
                flock.members.clone().zip(&flock.trials).filter_map(|(id, trial)| Some((id, (*trial)?)));
            let trials: Vec<_> = trials.filter(is_open).collect();
            let was_scattered = flock.lead.take().is_none();
            if trials.is_empty() {
                continue;
            }
            let (vacancy, mut layout) = (problem.vacate(&self.layout, flock.start), self.layout.clone());
            // Taking the least after Gumbel noise draws a place with the odds exp(−cost / temperature).
            let mut judge = |place: usize, luck: u64| {
                layout[flock.start] = place;
                let cost = self.cost_function.cost(problem, &vacancy, &layout);
                self.best.keep_better(&layout, cost);
                (place, f64::from(cost) + temperature * libm::log(-libm::log(unit(luck))))
            };
            let stay = judge(self.layout[flock.start], combine(turn.random_bits(flock.members.start), 8));
            let finds = trials.into_iter().map(|(id, trial)| judge(trial, combine(turn.random_bits(id), 9)));
            let find = finds.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or(stay);
            flock.lead = (was_scattered && flock.members.len() > 1).then_some(find.0);
            self.layout[flock.start] = if find.1 < stay.1 { find.0 } else { stay.0 };
        }
    }

    /// Goes back to the best layout, and has it measured.
    fn settle(&mut self) {
        if !self.best.0.is_empty() {
            self.layout = self.best.0.clone();
        }
        self.to_measure = Some(self.layout.clone());
        self.measurements += 1;
    }

    fn search_on(&mut self, problem: &Problem, turn: &mut Turn<'_>) {
        let falling = |[from, to]: [f64; 2]| from * libm::pow(to / from, turn.spent / ANNEALING_SHARE);
        // Among more starts, one start's move changes the cost less.
        self.take_finds(problem, turn, falling(TEMPERATURE) * (8.0 / problem.count as f64).sqrt());
        let (reach, leeway) = (problem.typical_gap() * falling(REACH), falling(LEEWAY));
        let rounds = (MEASURED_CELLS / self.cache.world.region().count()).clamp(4, 16) as f64;
        if turn.spent >= ANNEALING_SHARE + (1.0 - ANNEALING_SHARE) * f64::from(self.measurements) / rounds {
            self.phase = Phase::Polishing;
            self.settle();
        }
        let wanted = &self.cache.world.scenario().sites;
        let brief = Brief { problem, layout: &self.layout, wanted, reach, leeway };
        let free = &mut self.flocks[wanted.pinned.len()..problem.count];
        free.iter_mut().for_each(|flock| flock.send_out(&brief, turn));
        if turn.spent >= 1.0 || turn.orders.iter().all(|order| !order.looks) {
            self.phase = Phase::Gathering;
            self.settle();
        }
    }
}

impl Guide<2> for Balancer {
    fn review(&mut self, turn: &mut Turn<'_>) {
        let cache = self.cache.clone();
        let Some(problem) = cache.problem() else { return self.phase = Phase::Done };
        if self.layout.is_empty() {
            self.layout = (0..problem.count).collect();
        }
        if let Some(layout) = self.to_measure.take() {
            self.measure(problem, &layout);
        }
        if self.phase == Phase::Gathering {
            self.layout = self.champion.0.clone();
            self.figures = cache.measure(problem, &self.layout);
            self.gathering_left -= 1;
            self.phase = if self.gathering_left == 0 { Phase::Done } else { Phase::Gathering };
        } else {
            self.search_on(problem, turn);
            let estimates =
                self.cost_function.figures(problem, &problem.vacate(&self.layout, 0), &self.layout);
            self.figures =
                estimates.iter().map(|start| Measures::from_array(start.measures.map(f64::from))).collect();
        }
        let pins = cache.world.scenario().sites.pinned.len();
        // A flock whose start does not fit stays with another.
        for (flock, &at) in self.flocks.iter().zip(self.layout.iter().cycle()) {
            let is_searching = matches!(self.phase, Phase::Annealing | Phase::Polishing)
                && (pins..problem.count).contains(&flock.start);
            for id in flock.members.clone() {
                if !is_searching {
                    let home = centre_of(problem.candidates[at].cell);
                    let target =
                        part_way(&turn.particles[id].position, &home, self.gathering_left.div_ceil(2).max(1));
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
        let candidates = self.layout.iter().filter_map(|&at| self.cache.problem()?.candidates.get(at));
        candidates
            .map(|start| Sample { position: start.cell.map(|at| at as f64), fitness: start.fitness.into() })
            .collect()
    }
}
