//! A blurred picture of what the scouts have found, which tells later ones where to look.

use crate::swarm::{Point, Sample, Space};

/// Further axes are left out, since each one doubles the work.
const MAX_AXES: usize = 3;
/// The gap between nodes, as a share of that between samples.
const PITCH: f64 = 0.8;
/// Where nothing is known, a place counts as middling, with the weight of this much of a sample.
const DOUBT: f64 = 0.2;

/// The mean rank of the samples near each node of a lattice. Ranks suit a function of any scale.
pub(super) struct Outlook<const N: usize> {
    space: Space<N>,
    /// The gaps between nodes, along each axis.
    gaps: Vec<usize>,
    /// Each node's weighted sum of ranks, and the sum of its weights.
    nodes: Vec<[f64; 2]>,
}

impl<const N: usize> Outlook<N> {
    pub fn new(space: &Space<N>, samples: &mut [Sample<N>]) -> Self {
        let (axes, count) = (N.min(MAX_AXES), samples.len().max(1));
        let volume: f64 = (0..axes).map(|axis| space.extent(axis)).product();
        let mut gap = PITCH * libm::pow(volume / count as f64, 1.0 / axes as f64);
        let gaps_along = |axis: usize, gap: f64| (space.extent(axis) / gap).floor().max(1.0);
        // A space that is thinner than the gap would get far more nodes than samples.
        while (0..axes).map(|axis| gaps_along(axis, gap)).product::<f64>() > 4.0 * count as f64 {
            gap *= 1.25;
        }
        let gaps: Vec<_> = (0..axes).map(|axis| gaps_along(axis, gap) as usize).collect();
        let nodes = vec![[0.5 * DOUBT, DOUBT]; gaps.iter().map(|gaps| gaps + 1).product()];
        let mut outlook = Self { space: *space, gaps, nodes };
        samples.sort_unstable_by(Sample::best_first);
        for sample in &*samples {
            let worse = samples.len() - samples.partition_point(|other| other.fitness >= sample.fitness);
            for corner in 0..1 << axes {
                let (node, weight) = outlook.corner(&sample.position, corner);
                outlook.nodes[node][0] += weight * worse as f64 / count as f64;
                outlook.nodes[node][1] += weight;
            }
        }
        outlook
    }

    /// From 0 among the worst finds to 1 among the best.
    pub fn at(&self, point: &Point<N>) -> f64 {
        let corners = (0..1 << self.gaps.len()).map(|corner| self.corner(point, corner));
        corners.map(|(node, weight)| weight * self.nodes[node][0] / self.nodes[node][1]).sum()
    }

    /// One of the nodes round a point, picked by a bit for each axis, and its weight there.
    fn corner(&self, point: &Point<N>, corner: usize) -> (usize, f64) {
        self.gaps.iter().enumerate().fold((0, 1.0), |(node, weight), (axis, &gaps)| {
            let share = (point[axis] - self.space.low[axis]) / self.space.extent(axis);
            let at = share * gaps as f64;
            let next = (at as usize).min(gaps - 1) + (corner >> axis & 1);
            (node * (gaps + 1) + next, weight * (1.0 - (at - next as f64).abs()))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Region;

    #[test]
    fn the_outlook_is_best_among_good_finds_and_middling_where_nothing_is_known() {
        let find = |[x, y]: [i64; 2]| Sample {
            position: [x, y].map(|at| 10.0 * at as f64),
            fitness: if x < 0 { f64::NEG_INFINITY } else { x as f64 },
        };
        let mut finds: Vec<_> = Region::new([-10, 0], [20, 10]).cells().map(find).collect();
        let outlook = Outlook::new(&Space::cells(Region::new([-100, 0], [200, 200])), &mut finds);
        assert!(outlook.at(&[-50.0, 50.0]) < 0.1 && outlook.at(&[85.0, 50.0]) > 0.85);
        assert!((outlook.at(&[85.0, 199.9]) - 0.5).abs() < 1e-9);
    }
}
