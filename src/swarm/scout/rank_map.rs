//! A blurred map of how good the samples so far were, which tells later sweeps where to look.

use crate::swarm::{Point, Sample, Space};

/// Further axes are left out, since each one doubles the work.
const MAX_AXES: usize = 3;
/// The distance between nodes, as a share of the typical distance between samples.
const NODE_SPACING: f64 = 0.8;
/// Each node starts with a middling rank of this weight, where a sample has a weight of 1.
/// A place without samples thus counts as neither good nor bad.
const PRIOR_WEIGHT: f64 = 0.2;

/// The ranks of the samples near one node of the lattice.
#[derive(Clone, Copy)]
struct Node {
    weighted_ranks: f64,
    weight: f64,
}

/// The mean rank of the samples near each node of a lattice. Unlike fitness, ranks have the same
/// scale for every function.
pub(super) struct RankMap<const N: usize> {
    space: Space<N>,
    /// The number of intervals between nodes, along each axis.
    intervals: Vec<usize>,
    nodes: Vec<Node>,
}

impl<const N: usize> RankMap<N> {
    /// Sorts the samples, and spreads each one's rank over the nodes around it.
    pub fn new(space: &Space<N>, samples: &mut [Sample<N>]) -> Self {
        let count = samples.len().max(1);
        let intervals = lattice_intervals(space, count);
        let prior = Node { weighted_ranks: 0.5 * PRIOR_WEIGHT, weight: PRIOR_WEIGHT };
        let nodes = vec![prior; intervals.iter().map(|intervals| intervals + 1).product()];
        let mut map = Self { space: *space, intervals, nodes };
        samples.sort_unstable_by(Sample::best_first);
        for sample in &*samples {
            let worse = samples.len() - samples.partition_point(|other| other.fitness >= sample.fitness);
            for corner in 0..1 << map.intervals.len() {
                let (node, weight) = map.corner(&sample.position, corner);
                map.nodes[node].weighted_ranks += weight * worse as f64 / count as f64;
                map.nodes[node].weight += weight;
            }
        }
        map
    }

    /// The interpolated rank at a point: 0 among the worst samples, and 1 among the best.
    pub fn at(&self, point: &Point<N>) -> f64 {
        let corners = (0..1 << self.intervals.len()).map(|corner| self.corner(point, corner));
        corners.map(|(node, weight)| weight * self.nodes[node].weighted_ranks / self.nodes[node].weight).sum()
    }

    /// The index of one of the nodes around a point, and that node's weight in a linear interpolation.
    /// `corner` has a bit for each axis, which picks the lower or the upper node.
    fn corner(&self, point: &Point<N>, corner: usize) -> (usize, f64) {
        let mut node = 0;
        let mut weight = 1.0;
        for (axis, &intervals) in self.intervals.iter().enumerate() {
            let share = (point[axis] - self.space.low[axis]) / self.space.extent(axis);
            let at = share * intervals as f64;
            let index = (at as usize).min(intervals - 1) + (corner >> axis & 1);
            node = node * (intervals + 1) + index;
            weight *= 1.0 - (at - index as f64).abs();
        }
        (node, weight)
    }
}

/// The number of intervals along each axis of a lattice that suits this many samples.
fn lattice_intervals<const N: usize>(space: &Space<N>, samples: usize) -> Vec<usize> {
    let axes = N.min(MAX_AXES);
    let volume: f64 = (0..axes).map(|axis| space.extent(axis)).product();
    let mut spacing = NODE_SPACING * libm::pow(volume / samples as f64, 1.0 / axes as f64);
    let intervals = |axis: usize, spacing: f64| (space.extent(axis) / spacing).floor().max(1.0);
    // A space that is thinner than the spacing would get far more nodes than samples.
    while (0..axes).map(|axis| intervals(axis, spacing)).product::<f64>() > 4.0 * samples as f64 {
        spacing *= 1.25;
    }
    (0..axes).map(|axis| intervals(axis, spacing) as usize).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Region;

    #[test]
    fn the_rank_is_highest_among_good_samples_and_middling_where_there_are_none() {
        let sample = |[x, y]: [i64; 2]| Sample {
            position: [x, y].map(|at| 10.0 * at as f64),
            fitness: if x < 0 { f64::NEG_INFINITY } else { x as f64 },
        };
        let mut samples: Vec<_> = Region::new([-10, 0], [20, 10]).cells().map(sample).collect();
        let ranks = RankMap::new(&Space::cells(Region::new([-100, 0], [200, 200])), &mut samples);
        assert!(ranks.at(&[-50.0, 50.0]) < 0.1);
        assert!(ranks.at(&[85.0, 50.0]) > 0.85);
        assert!((ranks.at(&[85.0, 199.9]) - 0.5).abs() < 1e-9);
    }
}
