//! A sweep: evenly spread points, shared among the scouts so that they fan out from the centre.

use crate::swarm::{Point, Space};
use std::{array::from_fn, ops::Range};

/// The most points in a sweep, which bounds its memory however large the budget is.
pub(super) const MAX_POINTS: usize = 1 << 21;

/// Whether the space is a grid that one sweep can cover within the budget.
pub(super) fn can_visit_every_cell<const N: usize>(space: &Space<N>, budget: u64) -> bool {
    space.cells.is_some_and(|region| region.count() <= (budget as usize).min(MAX_POINTS))
}

/// The points that each scout visits, in order.
pub(super) struct Sweep<const N: usize> {
    /// The scouts' routes, one after the other. Each covers a wedge of the space, from the centre outwards.
    points: Vec<Point<N>>,
    scouts: usize,
    /// The typical distance between neighbouring points, along each axis.
    pub spacing: Point<N>,
}

impl<const N: usize> Sweep<N> {
    /// `total_points` counts these points and those of earlier sweeps.
    pub fn new(space: &Space<N>, mut points: Vec<Point<N>>, total_points: usize, scouts: usize) -> Self {
        let centre = space.at([0.5; N]);
        let from_centre =
            |point: &Point<N>| [0, 1].map(|axis| if axis < N { point[axis] - centre[axis] } else { 0.0 });
        // Floats that are not negative have the same order as their bits.
        points.sort_by_cached_key(|point| pseudo_angle(from_centre(point)).to_bits());
        let points_per_axis = libm::pow(total_points as f64, 1.0 / N as f64);
        let spacing = from_fn(|axis| space.extent(axis) / points_per_axis);
        let mut sweep = Self { points, scouts, spacing };
        for scout in 0..scouts {
            let route = sweep.route(scout);
            sweep.points[route].sort_by_cached_key(|point| {
                from_centre(point).map(|part| part * part).iter().sum::<f64>().to_bits()
            });
        }
        sweep
    }

    /// The indices of a scout's points.
    fn route(&self, scout: usize) -> Range<usize> {
        let start = |scout: usize| (scout as u64 * self.points.len() as u64 / self.scouts as u64) as usize;
        start(scout)..start(scout + 1)
    }

    /// The number of points on the longest route.
    pub fn steps(&self) -> usize {
        self.points.len().div_ceil(self.scouts)
    }

    /// The point that a scout visits at a step, unless its route has ended.
    pub fn point(&self, scout: usize, step: usize) -> Option<Point<N>> {
        self.points[self.route(scout)].get(step).copied()
    }
}

/// The points with these indices in a Kronecker sequence, whose later points fill the gaps between
/// its earlier ones. Along each axis it steps by a power of the generalised golden ratio.
pub(super) fn kronecker<const N: usize>(
    space: &Space<N>,
    shift: Point<N>,
    indices: Range<usize>,
) -> impl Iterator<Item = Point<N>> {
    // The ratio solves x^(N + 1) = x + 1, and this iteration converges on it.
    let ratio = (0..48).fold(2.0, |ratio: f64, _| libm::pow(1.0 + ratio, 1.0 / (N + 1) as f64));
    let steps: Point<N> = from_fn(|axis| libm::pow(ratio, -(axis as f64) - 1.0));
    indices.map(move |index| space.at(from_fn(|axis| (shift[axis] + index as f64 * steps[axis]).fract())))
}

/// A number from 0 to 4 that grows with a vector's angle, and needs no trigonometry.
fn pseudo_angle([x, y]: [f64; 2]) -> f64 {
    let eastward = x / (x.abs() + y.abs()).max(f64::MIN_POSITIVE);
    if y >= 0.0 { 1.0 - eastward } else { 3.0 + eastward }
}
