//! The scout strategy: sweep the space, send flocks to the best leads, gather on the result.
//! docs/strategies.md explains it.

mod flock;
mod leads;
mod outlook;
mod rota;
mod seen;
mod sweep;
mod tactics;

use super::{
    Order, Particle, Phase, Point, Sample, SiteSettings, SwarmSettings, Topology,
    dice::Purpose,
    motion::{Motion, constricted},
    topology::follow_neighbours,
};
use crate::grid::centre_of;
use flock::Flock;
pub(crate) use flock::part_way;
use leads::{Lead, Leads};
use rota::Rota;
use seen::Seen;
use sweep::Sweep;
use tactics::{CONTINUOUS_SHARE, Tactics};

/// How far from a lead a flock lands on a grid, in cells. A sparse sweep must not make flocks miss small peaks.
const LANDING_REACH: [f64; 2] = [1.5, 6.0];
/// How often in a run the leads are ranked anew.
const RERANKS: u64 = 24;
const RETURNING_ITERATIONS: u32 = 5;
const GATHERING_ITERATIONS: u32 = 14;

/// What the scout is told in each iteration.
pub(super) struct Briefing<'a, const N: usize> {
    pub particles: &'a [Particle<N>],
    pub budget_left: u64,
    pub wanted: &'a SiteSettings,
}

enum Activity<const N: usize> {
    /// Flying to the start of a later sweep.
    Returning {
        iterations_left: u32,
    },
    Sweeping {
        step: usize,
    },
    Flocking {
        flocks: Vec<Flock<N>>,
        rerank_below: u64,
    },
    /// One swarm, for the fine digits of a continuous function's best point.
    Closing,
}

pub(super) struct Scout<const N: usize> {
    activity: Activity<N>,
    tactics: Tactics,
    rota: Rota<N>,
    sweep: Sweep<N>,
    leads: Leads<N>,
    /// Only on a grid of cells.
    seen: Option<Seen<N>>,
    budget: u64,
    centre: Point<N>,
    gathering_left: u32,
}

impl<const N: usize> Scout<N> {
    pub fn new(motion: &Motion<N>, settings: &SwarmSettings) -> Self {
        let space = &motion.space;
        let (tactics, shift) = (Tactics::new(space, settings), motion.dice.point(0, Purpose::Position));
        let mut rota = Rota::new(tactics.rounds, settings.evaluations.into(), shift);
        Self {
            activity: Activity::Sweeping { step: 0 },
            tactics,
            sweep: rota.next_sweep(space, settings.particles as usize),
            rota,
            leads: Leads::new(tactics),
            seen: space.cells.map(Seen::new),
            budget: settings.evaluations.into(),
            centre: space.at([0.5; N]),
            gathering_left: GATHERING_ITERATIONS,
        }
    }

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

    pub fn plan(&mut self, briefing: &Briefing<'_, N>, motion: &mut Motion<N>, orders: &mut [Order<N>]) {
        let spent = 1.0 - briefing.budget_left as f64 / self.budget as f64;
        match self.activity {
            Activity::Returning { iterations_left } => self.fly_back(iterations_left, briefing, orders),
            Activity::Sweeping { step } => self.sweep_on(step, briefing, orders),
            Activity::Flocking { .. }
                if self.seen.is_none() && briefing.wanted.count == 1 && spent > 2.0 * CONTINUOUS_SHARE =>
            {
                self.start_closing(motion, orders);
            }
            Activity::Flocking { ref flocks, .. } if briefing.budget_left <= self.rota.turn_ends_at => {
                let unfinished = flocks.iter().filter_map(|flock| flock.unfinished(briefing));
                unfinished.for_each(|lead| self.leads.add(lead, briefing.wanted));
                self.sweep = self.rota.next_sweep(&motion.space, orders.len());
                self.fly_back(RETURNING_ITERATIONS, briefing, orders);
            }
            Activity::Flocking { .. } => self.lead_flocks(briefing, motion, orders),
            Activity::Closing => {
                let topology = if spent < 0.35 { Topology::Ring } else { Topology::Global };
                // Damping more and more lands the swarm within the budget, whatever that is.
                motion.coefficients = constricted(2.05, 2.05);
                motion.coefficients[0] *= 1.0 - 0.5 * spent * spent;
                follow_neighbours(topology, briefing.particles, motion, orders);
            }
        }
        self.avoid_seen_cells(briefing.particles, motion, orders);
    }

    fn fly_back(&mut self, iterations_left: u32, briefing: &Briefing<'_, N>, orders: &mut [Order<N>]) {
        for (id, (Particle { position, .. }, order)) in briefing.particles.iter().zip(orders).enumerate() {
            let start = self.sweep.point(id, 0).unwrap_or(*position);
            *order = Order::fly(part_way(position, &start, iterations_left + 1));
        }
        self.activity = match iterations_left {
            1 => Activity::Sweeping { step: 0 },
            _ => Activity::Returning { iterations_left: iterations_left - 1 },
        };
    }

    fn sweep_on(&mut self, step: usize, briefing: &Briefing<'_, N>, orders: &mut [Order<N>]) {
        for (id, (particle, order)) in briefing.particles.iter().zip(orders).enumerate() {
            if order.looks {
                self.rota.note(particle.sample());
            }
            self.leads.add(Lead { sample: particle.sample(), visits: 0 }, briefing.wanted);
            *order = self.sweep.point(id, step).map_or(Order::fly(particle.position), Order::visit);
        }
        self.activity = if step < self.sweep.steps() {
            Activity::Sweeping { step: step + 1 }
        } else {
            let particles = briefing.particles.len() as u64;
            let count = (particles / self.tactics.flock_size as u64).max(1);
            let start = |flock: usize| (flock as u64 * particles / count) as usize;
            let flock = |index| Flock::new(start(index)..start(index + 1), self.tactics.persists);
            let flocks = (0..self.tactics.busy_flocks.min(count as usize)).map(flock).collect();
            Activity::Flocking { flocks, rerank_below: u64::MAX }
        };
    }

    fn lead_flocks(&mut self, briefing: &Briefing<'_, N>, motion: &Motion<N>, orders: &mut [Order<N>]) {
        let Activity::Flocking { flocks, rerank_below } = &mut self.activity else { return };
        if briefing.budget_left < *rerank_below {
            *rerank_below = briefing.budget_left.saturating_sub(self.budget / RERANKS);
            self.leads.rerank(flocks.iter().filter_map(|flock| Some(flock.lead?.sample)), briefing.wanted);
        }
        let on_cells = self.seen.is_some();
        let reach = self.sweep.spacing.map(|gap| {
            if on_cells {
                (gap * self.tactics.landing).clamp(LANDING_REACH[0], LANDING_REACH[1])
            } else {
                gap / 2.0
            }
        });
        for (index, flock) in flocks.iter_mut().enumerate() {
            flock.review(briefing, &mut self.leads, motion);
            for id in flock.members.clone() {
                let order = flock.order(id, &briefing.particles[id].position, &reach, motion);
                orders[id] = Order { flock: Some(index as u16), ..order };
            }
        }
    }

    /// Starts each particle on one of the best leads.
    fn start_closing(&mut self, motion: &Motion<N>, orders: &mut [Order<N>]) {
        let Activity::Flocking { flocks, .. } = std::mem::replace(&mut self.activity, Activity::Closing)
        else {
            return;
        };
        let working = flocks.iter().filter_map(|flock| flock.lead);
        let mut leads: Vec<_> =
            working.chain(std::iter::from_fn(|| self.leads.take())).map(|lead| lead.sample).collect();
        leads.sort_unstable_by(Sample::best_first);
        for (id, order) in orders.iter_mut().enumerate() {
            let start = leads.get(id).map_or_else(|| motion.random_position(id), |lead| lead.position);
            *order = Order { forgets: true, ..Order::visit(start) };
        }
    }

    /// Works out where each particle will land, and diverts those bound for a cell already seen.
    fn avoid_seen_cells(&mut self, particles: &[Particle<N>], motion: &Motion<N>, orders: &mut [Order<N>]) {
        let Some(seen) = &mut self.seen else { return };
        for (id, (particle, order)) in
            particles.iter().zip(orders).enumerate().filter(|(_, (_, order))| order.looks)
        {
            if let Some(target) = seen.divert(&motion.landing(id, particle, order)) {
                *order = Order { target, pulls: false, ..*order };
            }
        }
    }

    /// Flies the swarm to the sites, without look-ups, and says whether it has arrived.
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
            let home = if motion.space.cells.is_some() { centre_of(site.cell()) } else { site.position };
            // Covering more than its share of the way early eases the swarm in.
            let target = part_way(&particle.position, &home, self.gathering_left.div_ceil(2));
            *order = Order { flock: order.flock, forgets: true, ..Order::fly(target) };
        }
        self.gathering_left -= 1;
        false
    }
}
