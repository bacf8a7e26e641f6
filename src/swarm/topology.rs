//! Whose best each particle of a textbook swarm follows.

use super::{Order, Particle, Topology, motion::Motion, random::Purpose};
use crate::seed::combine;

/// Sends each particle after the best of its neighbourhood. Ties go to the lowest id.
pub(super) fn follow_neighbours<const N: usize>(
    topology: Topology,
    particles: &[Particle<N>],
    motion: &Motion<N>,
    orders: &mut [Order<N>],
) {
    if topology == Topology::Global {
        let best = particles[fittest(particles, 0..particles.len())].best;
        if best.is_valid() {
            return orders.fill(Order::follow(best.position));
        }
    }
    for (id, order) in orders.iter_mut().enumerate() {
        let best = particles[fittest(particles, neighbourhood(topology, id, particles.len(), motion))].best;
        // With nothing to follow yet, as on an open sea, a particle roams and does not coast to a halt.
        *order = Order::follow(if best.is_valid() { best.position } else { motion.random_position(id) });
    }
}

/// One particle telling another of its personal best.
#[cfg(any(feature = "app", test))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub from: usize,
    pub to: usize,
    /// Whether that best is the highest that `to` knows of, so that it pulls on `to`.
    pub is_followed: bool,
}

/// The links to the first 256 particles, since more could not be told apart in a picture. In the
/// global topology everyone informs everyone, so only the links that are followed are given.
#[cfg(any(feature = "app", test))]
pub(super) fn links<const N: usize>(
    topology: Topology,
    particles: &[Particle<N>],
    motion: &Motion<N>,
) -> Vec<Link> {
    let global_leader = fittest(particles, 0..particles.len());
    let mut links = Vec::new();
    for to in 0..particles.len().min(256) {
        let mut informants = match topology {
            Topology::Global => vec![global_leader],
            _ => neighbourhood(topology, to, particles.len(), motion).to_vec(),
        };
        informants.sort_unstable();
        informants.dedup();
        let leader = fittest(particles, informants.iter().copied());
        let is_followed = |from: usize| from == leader && particles[from].best.is_valid();
        let others = informants.into_iter().filter(|&from| from != to);
        links.extend(others.map(|from| Link { from, to, is_followed: is_followed(from) }));
    }
    links
}

/// The ids of the particles whose bests one particle hears of, its own among them. A neighbourhood
/// of fewer than five repeats that id. The global one is too large to list, and has that id alone.
#[inline(always)]
fn neighbourhood<const N: usize>(
    topology: Topology,
    id: usize,
    count: usize,
    motion: &Motion<N>,
) -> [usize; 5] {
    let ahead = |steps: usize| (id + steps) % count;
    match topology {
        Topology::Global => [id; 5],
        Topology::Ring => [id, ahead(1), ahead(count - 1), id, id],
        Topology::VonNeumann => {
            let row = count.isqrt();
            [id, ahead(1), ahead(count - 1), ahead(row), ahead(count - row)]
        }
        Topology::Random => {
            let hash = motion.random.hash(id, Purpose::Informants);
            let draw = |index: u64| (combine(hash, index) % count as u64) as usize;
            [id, draw(0), draw(1), draw(2), id]
        }
    }
}

/// The id with the highest personal best. Ties go to the lowest.
#[inline(always)]
fn fittest<const N: usize>(particles: &[Particle<N>], ids: impl IntoIterator<Item = usize>) -> usize {
    let mut leader = usize::MAX;
    let mut highest = f64::NEG_INFINITY;
    for id in ids {
        let fitness = particles[id].best.fitness;
        if fitness >= highest && (fitness > highest || id < leader) {
            leader = id;
            highest = fitness;
        }
    }
    leader
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::swarm::{Space, SwarmSettings};

    /// Sixteen particles in a row, of which 5 and 7 have the highest bests.
    fn sixteen() -> (Vec<Particle<1>>, Motion<1>) {
        let mut particles: Vec<_> = (0..16).map(|id| Particle::at([f64::from(id)], [0.0])).collect();
        for (id, particle) in particles.iter_mut().enumerate() {
            particle.best.fitness = if id == 5 || id == 7 { 2.0 } else { 1.0 };
        }
        let settings = SwarmSettings { particles: 16, ..Default::default() };
        (particles, Motion::new(Space::continuous([0.0], [16.0]), &settings))
    }

    #[test]
    fn the_followed_links_are_those_that_the_orders_obey() {
        let (particles, motion) = sixteen();
        for &topology in Topology::ALL {
            let mut orders = vec![Order::fly([0.0]); 16];
            follow_neighbours(topology, &particles, &motion, &mut orders);
            let links = links(topology, &particles, &motion);
            for (id, order) in orders.iter().enumerate() {
                let followed = links.iter().find(|link| link.to == id && link.is_followed);
                assert_eq!(order.target, particles[followed.map_or(id, |link| link.from)].position);
            }
        }
        let count = |topology| links(topology, &particles, &motion).len();
        assert_eq!([Topology::Global, Topology::Ring, Topology::VonNeumann].map(count), [15, 32, 64]);
    }

    #[test]
    fn a_best_reaches_only_the_neighbourhood_and_ties_go_to_the_lowest_id() {
        let (particles, motion) = sixteen();
        let followers_of_5 = |topology| {
            let mut orders = vec![Order::fly([0.0]); 16];
            follow_neighbours(topology, &particles, &motion, &mut orders);
            (0..16).filter(|&id| orders[id].target == [5.0]).collect::<Vec<_>>()
        };
        assert_eq!(followers_of_5(Topology::Global).len(), 16);
        assert_eq!(followers_of_5(Topology::Ring), [4, 5, 6]);
        assert_eq!(followers_of_5(Topology::VonNeumann), [1, 4, 5, 6, 9]);
    }
}
