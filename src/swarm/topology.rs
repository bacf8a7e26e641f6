//! Whose best each particle of a textbook swarm follows.

use super::{Order, Particle, Sample, Topology, dice::Purpose, motion::Motion};
use crate::seed::combine;

/// Sends each particle after the best of its neighbourhood. Ties go to the lowest id.
pub(super) fn follow_neighbours<const N: usize>(
    topology: Topology,
    particles: &[Particle<N>],
    motion: &Motion<N>,
    orders: &mut [Order<N>],
) {
    let count = particles.len();
    if topology == Topology::Global {
        let leader = best_among(particles, 0..count);
        if leader.is_valid() {
            return orders.fill(Order::follow(leader.position));
        }
    }
    let row = count.isqrt();
    for (id, order) in orders.iter_mut().enumerate() {
        let ahead = |steps: usize| (id + steps) % count;
        let guide = match topology {
            Topology::Global => particles[id].best,
            Topology::Ring => best_among(particles, [0, 1, count - 1].map(ahead)),
            Topology::VonNeumann => best_among(particles, [0, 1, count - 1, row, count - row].map(ahead)),
            Topology::Random => {
                let draw = |index: u64| {
                    (combine(motion.dice.hash(id, Purpose::Informants), index) % count as u64) as usize
                };
                best_among(particles, [id, draw(0), draw(1), draw(2)])
            }
        };
        // With nothing to follow yet, as on an open sea, a particle roams and does not coast to a halt.
        *order = Order::follow(if guide.is_valid() { guide.position } else { motion.random_position(id) });
    }
}

#[inline(always)]
fn best_among<const N: usize>(particles: &[Particle<N>], ids: impl IntoIterator<Item = usize>) -> Sample<N> {
    let (mut leader, mut highest) = (usize::MAX, f64::NEG_INFINITY);
    for id in ids {
        let fitness = particles[id].best.fitness;
        if fitness >= highest && (fitness > highest || id < leader) {
            (leader, highest) = (id, fitness);
        }
    }
    particles[leader].best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_best_reaches_only_the_neighbourhood_and_ties_go_to_the_lowest_id() {
        let followers = |topology| {
            let mut particles: Vec<_> = (0..16).map(|id| Particle::at([f64::from(id)], [0.0])).collect();
            for (id, particle) in particles.iter_mut().enumerate() {
                particle.best.fitness = if id == 5 || id == 7 { 2.0 } else { 1.0 };
            }
            let mut orders = vec![Order::fly([0.0]); 16];
            let settings = crate::swarm::SwarmSettings { particles: 16, ..Default::default() };
            follow_neighbours(
                topology,
                &particles,
                &Motion::new(crate::swarm::Space::continuous([0.0], [16.0]), &settings),
                &mut orders,
            );
            (0..16).filter(|&id| orders[id].target == [5.0]).collect::<Vec<_>>()
        };
        assert_eq!(followers(Topology::Global).len(), 16);
        assert_eq!(followers(Topology::Ring), [4, 5, 6]);
        assert_eq!(followers(Topology::VonNeumann), [1, 4, 5, 6, 9]);
    }
}
