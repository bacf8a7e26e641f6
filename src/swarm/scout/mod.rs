//! The scout strategy. The particles sweep the space, search around the most promising samples in
//! small flocks, and at last gather on the result. docs/strategies.md explains it.

mod candidates;
mod flock;
mod parameters;
mod rank_map;
mod schedule;
mod state;
mod sweep;
mod visited;

pub(super) use state::SearchState;

use super::{
    Coefficients, Order, Particle, Phase, Point, Sample, SwarmSettings, Topology, motion::Motion, part_way,
    random::Purpose, topology::follow_neighbours,
};
use candidates::{Candidate, CandidateQueue};
use flock::Flock;
use parameters::{CONTINUOUS_SHARE, Parameters};
use schedule::Schedule;
use sweep::Sweep;
use visited::VisitedCells;

/// The least distance from a candidate within which a flock lands on a grid, in cells.
const MIN_LANDING_REACH: f64 = 1.5;
/// The greatest such distance. After a sparse sweep, a wider landing would miss small peaks.
const MAX_LANDING_REACH: f64 = 6.0;
/// How many times in a search the candidates are ranked anew.
const RERANKS: u64 = 24;
/// The iterations that the flight to the start of a later sweep takes.
const RETURNING_ITERATIONS: u32 = 5;
/// The iterations that the flight to the result takes.
const GATHERING_ITERATIONS: u32 = 14;
/// The closing swarm is a ring until this share of the budget is spent, and then follows the one best.
const RING_UNTIL: f64 = 0.35;

/// What the particles are doing.
enum Activity<const N: usize> {
    /// They fly to the start of a later sweep.
    Returning { iterations_left: u32 },
    /// Each is about to visit the point with this index on its route.
    Sweeping { step: usize },
    /// They search in flocks. The candidates are ranked anew when fewer than `rerank_below` look-ups are left.
    Flocking { flocks: Vec<Flock<N>>, rerank_below: u64 },
    /// They close in on a continuous function's best point, as one swarm.
    Closing,
}

/// The state of the scout strategy.
pub(super) struct Scout<const N: usize> {
    activity: Activity<N>,
    parameters: Parameters,
    schedule: Schedule<N>,
    /// The current or latest sweep.
    sweep: Sweep<N>,
    candidates: CandidateQueue<N>,
    /// A continuous space has no cells to visit.
    visited: Option<VisitedCells<N>>,
    /// The look-ups of the whole search.
    budget: u64,
    centre: Point<N>,
    /// The iterations that are left of the flight to the result.
    gathering_left: u32,
}

impl<const N: usize> Scout<N> {
    pub fn new(motion: &Motion<N>, settings: &SwarmSettings) -> Self {
        let space = &motion.space;
        let budget = u64::from(settings.evaluations);
        let parameters = Parameters::new(space, settings);
        let mut schedule =
            Schedule::new(parameters.rounds, budget, motion.random.point(0, Purpose::Position));
        Self {
            activity: Activity::Sweeping { step: 0 },
            parameters,
            sweep: schedule.next_sweep(space, settings.particles as usize),
            schedule,
            candidates: CandidateQueue::new(parameters),
            visited: space.cells.map(VisitedCells::new),
            budget,
            centre: space.at([0.5; N]),
            gathering_left: GATHERING_ITERATIONS,
        }
    }

    /// Where a particle starts.
    pub fn start(&self, id: usize) -> Point<N> {
        self.sweep.point(id, 0).unwrap_or(self.centre)
    }

    pub fn phase(&self) -> Phase {
        match self.activity {
            Activity::Returning { .. } | Activity::Sweeping { .. } => Phase::Sweeping,
            Activity::Flocking { .. } => Phase::Flocking,
            Activity::Closing => Phase::Swarming,
        }
    }

    /// Takes in an iteration's look-ups, and replaces the orders with the next ones.
    pub fn plan(&mut self, state: &SearchState<'_, N>, motion: &mut Motion<N>, orders: &mut [Order<N>]) {
        let particles = state.particles;
        let spent = 1.0 - state.budget_left as f64 / self.budget as f64;
        let wants_one_point = motion.space.cells.is_none() && state.wanted.count == 1;
        match self.activity {
            Activity::Returning { iterations_left } => self.fly_back(iterations_left, particles, orders),
            Activity::Sweeping { step } => self.sweep_on(step, particles, orders),
            // The sweep and the flocks have each had their share of the budget.
            Activity::Flocking { .. } if wants_one_point && spent > 2.0 * CONTINUOUS_SHARE => {
                self.start_closing(motion, orders);
            }
            Activity::Flocking { ref flocks, .. } if state.budget_left <= self.schedule.round_ends_at => {
                for candidate in flocks.iter().filter_map(|flock| flock.unfinished(particles)) {
                    self.candidates.add(candidate);
                }
                self.sweep = self.schedule.next_sweep(&motion.space, orders.len());
                self.fly_back(RETURNING_ITERATIONS, particles, orders);
            }
            Activity::Flocking { .. } => self.direct_flocks(state, motion, orders),
            Activity::Closing => {
                let topology = if spent < RING_UNTIL { Topology::Ring } else { Topology::Global };
                motion.coefficients = Coefficients::constricted(2.05, 2.05);
                // Inertia falls as the budget is spent, so that the swarm settles within any budget.
                motion.coefficients.inertia *= 1.0 - 0.5 * spent * spent;
                follow_neighbours(topology, particles, motion, orders);
            }
        }
        self.avoid_visited_cells(particles, motion, orders);
    }

    /// Flies each particle a step towards the start of its route in the next sweep.
    fn fly_back(&mut self, iterations_left: u32, particles: &[Particle<N>], orders: &mut [Order<N>]) {
        for (id, (Particle { position, .. }, order)) in particles.iter().zip(orders).enumerate() {
            let start = self.sweep.point(id, 0).unwrap_or(*position);
            *order = Order::fly(part_way(position, &start, iterations_left + 1));
        }
        self.activity = match iterations_left {
            1 => Activity::Sweeping { step: 0 },
            _ => Activity::Returning { iterations_left: iterations_left - 1 },
        };
    }

    /// Keeps each particle's sample as a candidate, and sends it to the next point on its route.
    fn sweep_on(&mut self, step: usize, particles: &[Particle<N>], orders: &mut [Order<N>]) {
        for (id, (particle, order)) in particles.iter().zip(orders).enumerate() {
            if order.looks {
                self.schedule.record(particle.sample());
            }
            self.candidates.add(Candidate { sample: particle.sample(), visits: 0 });
            *order = self.sweep.point(id, step).map_or(Order::fly(particle.position), Order::visit);
        }
        self.activity = if step < self.sweep.steps() {
            Activity::Sweeping { step: step + 1 }
        } else {
            Activity::Flocking { flocks: self.form_flocks(particles.len()), rerank_below: u64::MAX }
        };
    }

    /// Divides the particles into flocks of nearly equal size, and gives those that are to search.
    fn form_flocks(&self, particles: usize) -> Vec<Flock<N>> {
        let count = (particles / self.parameters.flock_size).max(1);
        let first_id = |flock: usize| (flock as u64 * particles as u64 / count as u64) as usize;
        let flock = |index| Flock::new(first_id(index)..first_id(index + 1), self.parameters.always_searches);
        (0..count.min(self.parameters.max_flocks)).map(flock).collect()
    }

    /// Lets each flock take in its finds, and gives its members their orders.
    fn direct_flocks(&mut self, state: &SearchState<'_, N>, motion: &Motion<N>, orders: &mut [Order<N>]) {
        let Activity::Flocking { flocks, rerank_below } = &mut self.activity else { return };
        if state.budget_left < *rerank_below {
            *rerank_below = state.budget_left.saturating_sub(self.budget / RERANKS);
            let taken = flocks.iter().filter_map(|flock| Some(flock.candidate?.sample));
            self.candidates.rerank(taken, state.wanted);
        }
        let reach = self.sweep.spacing.map(|gap| match motion.space.cells {
            Some(_) => (gap * self.parameters.landing_share).clamp(MIN_LANDING_REACH, MAX_LANDING_REACH),
            None => gap / 2.0,
        });
        for (index, flock) in flocks.iter_mut().enumerate() {
            flock.review(state.particles, &mut self.candidates, motion);
            for id in flock.members.clone() {
                let order = flock.order(id, &state.particles[id].position, &reach, motion);
                orders[id] = Order { flock: Some(index as u16), ..order };
            }
        }
    }

    /// Ends the flocks' turn, and sends each particle to one of the best candidates.
    fn start_closing(&mut self, motion: &Motion<N>, orders: &mut [Order<N>]) {
        let Activity::Flocking { flocks, .. } = std::mem::replace(&mut self.activity, Activity::Closing)
        else {
            return;
        };
        let taken = flocks.iter().filter_map(|flock| flock.candidate);
        let waiting = std::iter::from_fn(|| self.candidates.take());
        let mut samples: Vec<_> = taken.chain(waiting).map(|candidate| candidate.sample).collect();
        samples.sort_unstable_by(Sample::best_first);
        for (id, order) in orders.iter_mut().enumerate() {
            let start = samples.get(id).map_or_else(|| motion.random_position(id), |sample| sample.position);
            *order = Order { forgets: true, ..Order::visit(start) };
        }
    }

    /// Works out where each particle will land, and diverts those bound for a visited cell.
    fn avoid_visited_cells(
        &mut self,
        particles: &[Particle<N>],
        motion: &Motion<N>,
        orders: &mut [Order<N>],
    ) {
        let Some(visited) = &mut self.visited else { return };
        for (id, (particle, order)) in particles.iter().zip(orders).enumerate() {
            if order.looks
                && let Some(target) = visited.divert(&motion.landing(id, particle, order))
            {
                // Without a pull, the particle flies straight to the target.
                *order = Order { target, pulls: false, ..*order };
            }
        }
    }

    /// Flies the swarm a step towards the sites, without look-ups, and says whether it had already arrived.
    pub fn gather(
        &mut self,
        sites: &[Sample<N>],
        particles: &[Particle<N>],
        motion: &Motion<N>,
        orders: &mut [Order<N>],
    ) -> bool {
        if sites.is_empty() || self.gathering_left == 0 {
            return true;
        }
        for (id, (particle, order)) in particles.iter().zip(orders).enumerate() {
            let site = sites[id * sites.len() / particles.len()];
            let home = motion.space.centre_of(&site);
            // Each step is planned as if only half of the iterations were left, so the flight slows as it ends.
            let target = part_way(&particle.position, &home, self.gathering_left.div_ceil(2));
            *order = Order { flock: order.flock, forgets: true, ..Order::fly(target) };
        }
        self.gathering_left -= 1;
        false
    }
}
