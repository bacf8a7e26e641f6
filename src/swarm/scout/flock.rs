//! A few particles that fly to a candidate together, and search around it.

use super::candidates::{Candidate, CandidateQueue};
use crate::swarm::{
    Order, Particle, Point, Sample, motion::Motion, part_way, random::Purpose, squared_distance,
};
use std::{array::from_fn, ops::Range};

/// The iterations that a flight across the whole space takes. Flights cost no look-ups.
const LONGEST_FLIGHT: f64 = 16.0;

/// A group of particles that searches around one candidate at a time.
pub(super) struct Flock<const N: usize> {
    /// The ids of its particles.
    pub members: Range<usize>,
    /// Where it searches. Without a candidate, its members sample at random.
    pub candidate: Option<Candidate<N>>,
    task: Task,
    /// Whether it goes on to search a candidate even if its landing there found nothing better.
    always_searches: bool,
}

#[derive(Clone, Copy)]
enum Task {
    /// Fly towards the candidate, without look-ups.
    Fly { iterations_left: u32 },
    /// Spread out around the candidate, and look.
    Land,
    /// Move as a particle swarm, with the candidate as its best.
    Search,
}

impl<const N: usize> Flock<N> {
    pub fn new(members: Range<usize>, always_searches: bool) -> Self {
        Self { members, candidate: None, task: Task::Land, always_searches }
    }

    /// The candidate to hand back when a round ends, moved to the members' latest find if that is better.
    pub fn unfinished(&self, particles: &[Particle<N>]) -> Option<Candidate<N>> {
        let mut candidate = self.candidate?;
        let find = self.best_find(particles)?;
        if find.fitness > candidate.sample.fitness {
            candidate.sample = find;
        }
        Some(candidate)
    }

    /// The best of the members' latest look-ups.
    fn best_find(&self, particles: &[Particle<N>]) -> Option<Sample<N>> {
        let finds = particles[self.members.clone()].iter().map(Particle::sample);
        finds.reduce(|best, find| if find.fitness > best.fitness { find } else { best })
    }

    /// Takes in the members' finds, and moves on to the next candidate once they stop improving on this one.
    pub fn review(&mut self, particles: &[Particle<N>], queue: &mut CandidateQueue<N>, motion: &Motion<N>) {
        let Some(find) = self.best_find(particles) else { return };
        self.task = match (self.task, &mut self.candidate) {
            (Task::Fly { iterations_left: 1 }, _) => Task::Land,
            (Task::Fly { iterations_left }, _) => Task::Fly { iterations_left: iterations_left - 1 },
            (_, Some(candidate)) if find.fitness > candidate.sample.fitness => {
                candidate.sample = find;
                // A better cell has neighbours that nobody has seen, so the earlier visits count for less.
                if motion.space.cells.is_some() {
                    candidate.visits = candidate.visits.min(1);
                }
                Task::Search
            }
            (Task::Land, Some(_)) if self.always_searches => Task::Search,
            _ => {
                queue.add(match self.candidate {
                    Some(searched) => Candidate { visits: searched.visits + 1, ..searched },
                    None => Candidate { sample: find, visits: 0 },
                });
                self.set_off(&particles[self.members.start].position, queue, motion)
            }
        };
    }

    /// Takes the next candidate, and gives the task that leads there.
    fn set_off(&mut self, here: &Point<N>, queue: &mut CandidateQueue<N>, motion: &Motion<N>) -> Task {
        self.candidate = queue.take_near(here);
        let squared_way = self.candidate.map_or(0.0, |next| squared_distance(here, &next.sample.position));
        let share_of_diagonal =
            (squared_way / squared_distance(&motion.space.low, &motion.space.high)).sqrt();
        match (share_of_diagonal * LONGEST_FLIGHT).round() as u32 {
            0 => Task::Land,
            iterations_left => Task::Fly { iterations_left },
        }
    }

    /// A member's order. `reach` is how far from an unvisited candidate the flock lands, along each axis.
    pub fn order(&self, id: usize, position: &Point<N>, reach: &Point<N>, motion: &Motion<N>) -> Order<N> {
        let Some(Candidate { sample, visits }) = self.candidate else {
            return Order::visit(motion.random_position(id));
        };
        let scatter = motion.random.point(id, Purpose::Heading);
        let around = |share_of_reach: f64| {
            motion.space.clamp(from_fn(|axis| {
                sample.position[axis] + (2.0 * scatter[axis] - 1.0) * reach[axis] * share_of_reach
            }))
        };
        // Each return visit lands twice as close. On a grid that happens only once, because particles
        // are diverted outwards from the cells that have been visited.
        let halvings = if motion.space.cells.is_some() { visits.min(1) } else { visits };
        let share_of_reach = libm::exp2(-f64::from(halvings));
        match self.task {
            Task::Fly { iterations_left } => {
                Order::fly(part_way(position, &around(0.5 * share_of_reach), iterations_left))
            }
            Task::Land => Order { forgets: true, ..Order::visit(around(share_of_reach)) },
            Task::Search => Order::follow(sample.position),
        }
    }
}
