//! The scouts' sweep: evenly spread points, shared out so that the swarm fans out from the centre.

use crate::swarm::{Point, Space};
use std::{array::from_fn, ops::Range};

pub(super) struct Sweep<const N: usize> {
    /// One run for each scout: a wedge of the space, from the centre outwards.
    points: Vec<Point<N>>,
    scouts: usize,
    /// The typical distance between neighbouring points, along each axis.
    pub spacing: Point<N>,
}

impl<const N: usize> Sweep<N> {
    /// `so_far` counts these points and those of earlier sweeps.
    pub fn new(space: &Space<N>, mut points: Vec<Point<N>>, so_far: usize, scouts: usize) -> Self {
        let centre = space.at([0.5; N]);
        let outward =
            |point: &Point<N>| [0, 1].map(|axis| if axis < N { point[axis] - centre[axis] } else { 0.0 });
        points.sort_by_cached_key(|point| bearing(outward(point)).to_bits());
        let spacing = from_fn(|axis| space.extent(axis) / libm::pow(so_far as f64, 1.0 / N as f64));
        let mut sweep = Self { points, scouts, spacing };
        for scout in 0..scouts {
            let run = sweep.run(scout);
            sweep.points[run].sort_by_cached_key(|point| {
                outward(point).map(|part| part * part).iter().sum::<f64>().to_bits()
            });
        }
        sweep
    }

    fn run(&self, scout: usize) -> Range<usize> {
        let start = |scout: usize| (scout as u64 * self.points.len() as u64 / self.scouts as u64) as usize;
        start(scout)..start(scout + 1)
    }

    pub fn steps(&self) -> usize {
        self.points.len().div_ceil(self.scouts)
    }

    pub fn point(&self, scout: usize, step: usize) -> Option<Point<N>> {
        self.points[self.run(scout)].get(step).copied()
    }
}

/// A stretch of a low-discrepancy sequence in any dimension, which steps by powers of the generalised
/// golden ratio. Later points fill the gaps between earlier ones.
pub(super) fn kronecker<const N: usize>(
    space: &Space<N>,
    shift: Point<N>,
    stretch: Range<usize>,
) -> impl Iterator<Item = Point<N>> {
    let ratio = (0..48).fold(2.0, |ratio: f64, _| libm::pow(1.0 + ratio, 1.0 / (N + 1) as f64));
    let steps: Point<N> = from_fn(|axis| libm::pow(ratio, -(axis as f64) - 1.0));
    stretch.map(move |index| space.at(from_fn(|axis| (shift[axis] + index as f64 * steps[axis]).fract())))
}

/// A number from 0 to 4 that grows with the angle.
fn bearing([x, y]: [f64; 2]) -> f64 {
    let lean = x / (x.abs() + y.abs()).max(f64::MIN_POSITIVE);
    if y >= 0.0 { 1.0 - lean } else { 3.0 + lean }
}
