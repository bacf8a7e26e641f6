//! A few particles that fly to a lead together and search around it.

use super::{
    Briefing,
    leads::{Lead, Leads},
};
use crate::swarm::{Order, Point, Sample, dice::Purpose, motion::Motion, squared_distance};
use std::{array::from_fn, ops::Range};

/// The iterations that a flight across the whole space takes. Flights cost no look-ups.
const LONGEST_FLIGHT: f64 = 16.0;

pub(super) struct Flock<const N: usize> {
    pub members: Range<usize>,
    pub lead: Option<Lead<N>>,
    task: Task,
    /// See [`Tactics::persists`](super::tactics::Tactics::persists).
    persists: bool,
}

#[derive(Clone, Copy)]
enum Task {
    Fly {
        iterations_left: u32,
    },
    /// Spread out around the lead, and look.
    Land,
    /// Fly as a particle swarm, with the lead as its best.
    Search,
}

impl<const N: usize> Flock<N> {
    pub fn new(members: Range<usize>, persists: bool) -> Self {
        Self { members, lead: None, task: Task::Land, persists }
    }

    /// The lead to hand back when the flocks' turn ends, with the members' last finds in it.
    pub fn unfinished(&self, briefing: &Briefing<'_, N>) -> Option<Lead<N>> {
        let (lead, find) = self.lead.zip(self.best_find(briefing))?;
        Some(if find.fitness > lead.sample.fitness { Lead { sample: find, ..lead } } else { lead })
    }

    fn best_find(&self, briefing: &Briefing<'_, N>) -> Option<Sample<N>> {
        let finds = briefing.particles[self.members.clone()].iter().map(|member| member.sample());
        finds.reduce(|best, find| if find.fitness > best.fitness { find } else { best })
    }

    /// Takes in the members' finds, and moves on to the next lead once this one stops giving.
    pub fn review(&mut self, briefing: &Briefing<'_, N>, leads: &mut Leads<N>, motion: &Motion<N>) {
        let Some(find) = self.best_find(briefing) else { return };
        self.task = match (self.task, &mut self.lead) {
            (Task::Fly { iterations_left: 1 }, _) => Task::Land,
            (Task::Fly { iterations_left }, _) => Task::Fly { iterations_left: iterations_left - 1 },
            (_, Some(lead)) if find.fitness > lead.sample.fitness => {
                lead.sample = find;
                // A better cell has unseen neighbours, which renews the hope in it.
                if motion.space.cells.is_some() {
                    lead.visits = lead.visits.min(1);
                }
                Task::Search
            }
            (Task::Land, Some(_)) if self.persists => Task::Search,
            (_, lead) => {
                let left = lead.map_or(Lead { sample: find, visits: 0 }, |lead| Lead {
                    visits: lead.visits + 1,
                    ..lead
                });
                leads.add(left, briefing.wanted);
                let (space, here) = (&motion.space, &briefing.particles[self.members.start].position);
                *lead = leads.take_near(here);
                let way = lead.map_or(0.0, |lead| squared_distance(here, &lead.sample.position));
                let share = (way / squared_distance(&space.low, &space.high)).sqrt();
                match (share * LONGEST_FLIGHT).round() as u32 {
                    0 => Task::Land,
                    iterations_left => Task::Fly { iterations_left },
                }
            }
        };
    }

    /// A member's order. `reach` is how far from a fresh lead the flock lands.
    pub fn order(&self, id: usize, position: &Point<N>, reach: &Point<N>, motion: &Motion<N>) -> Order<N> {
        let Some(Lead { sample, visits }) = self.lead else {
            return Order::visit(motion.random_position(id));
        };
        let scatter = motion.dice.point(id, Purpose::Heading);
        let around = |share: f64| {
            motion.space.clamp(from_fn(|axis| {
                sample.position[axis] + (2.0 * scatter[axis] - 1.0) * reach[axis] * share
            }))
        };
        // Each return visit lands twice as close. On a grid once is enough, as seen cells push it outwards.
        let halvings = if motion.space.cells.is_some() { visits.min(1) } else { visits };
        let tightness = libm::exp2(-f64::from(halvings));
        match self.task {
            Task::Fly { iterations_left } => {
                Order::fly(part_way(position, &around(0.5 * tightness), iterations_left))
            }
            Task::Land => Order { forgets: true, ..Order::visit(around(tightness)) },
            Task::Search => Order::follow(sample.position),
        }
    }
}

/// The next of `steps` equal steps.
pub(crate) fn part_way<const N: usize>(from: &Point<N>, to: &Point<N>, steps: u32) -> Point<N> {
    from_fn(|axis| to[axis] + (from[axis] - to[axis]) * f64::from(steps - 1) / f64::from(steps))
}
