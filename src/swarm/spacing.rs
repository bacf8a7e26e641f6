//! Keeps samples a least distance apart.

use super::{Point, Sample, squared_distance};
use std::collections::HashMap;

/// Up to this many samples, checking them all is quicker than an index.
const MAX_UNINDEXED: usize = 64;

/// Whether two points are nearer than `spacing`. A point is too close to itself even at a spacing of 0.
#[inline]
pub(super) fn too_close<const N: usize>(a: &Point<N>, b: &Point<N>, spacing: f64) -> bool {
    #[cfg(test)]
    tests::COMPARISONS.set(tests::COMPARISONS.get() + 1);
    squared_distance(a, b) < spacing * spacing || a == b
}

/// Samples of which no two are too close, in the order in which they were taken.
#[derive(Default)]
pub(super) struct SpacedSamples<const N: usize> {
    samples: Vec<Sample<N>>,
    spacing: f64,
    /// A spatial hash of the samples after the first [`MAX_UNINDEXED`]: their indices, by the square
    /// that holds them. The squares lie in the first two axes, and are wider than the spacing.
    squares: HashMap<[u64; 2], Vec<usize>>,
}

impl<const N: usize> SpacedSamples<N> {
    /// Takes each sample in turn that keeps its distance from those already taken, until there are `limit`.
    pub fn greedy<'a>(samples: impl IntoIterator<Item = &'a Sample<N>>, spacing: f64, limit: usize) -> Self {
        let mut taken = Self { spacing, ..Self::default() };
        for sample in samples {
            if taken.samples.len() == limit {
                break;
            }
            if taken.first_near(&sample.position).is_none() {
                taken.push(*sample);
            }
        }
        taken
    }

    /// The earliest sample that is too close to a point.
    #[inline]
    pub fn first_near(&self, point: &Point<N>) -> Option<&Sample<N>> {
        let is_near = |sample: &Sample<N>| too_close(&sample.position, point, self.spacing);
        let unindexed = self.samples.iter().take(MAX_UNINDEXED).find(|sample| is_near(sample));
        if unindexed.is_some() || self.squares.is_empty() {
            return unindexed;
        }
        let steps = [-1.0, 0.0, 1.0].into_iter().flat_map(|x| [[x, -1.0], [x, 0.0], [x, 1.0]]);
        let nearby = steps.filter_map(|step| self.squares.get(&self.square(point, step))).flatten();
        let first = nearby.filter(|&&index| is_near(&self.samples[index])).min()?;
        Some(&self.samples[*first])
    }

    pub fn last(&self) -> Option<&Sample<N>> {
        self.samples.last()
    }

    pub fn into_vec(self) -> Vec<Sample<N>> {
        self.samples
    }

    fn push(&mut self, sample: Sample<N>) {
        if self.samples.len() >= MAX_UNINDEXED {
            let square = self.square(&sample.position, [0.0; 2]);
            self.squares.entry(square).or_default().push(self.samples.len());
        }
        self.samples.push(sample);
    }

    /// The key of the square that lies `step` squares from the one that holds a point.
    fn square(&self, point: &Point<N>, step: [f64; 2]) -> [u64; 2] {
        // Twice the spacing leaves room for rounding, and the least side keeps the quotient finite.
        let side = (2.0 * self.spacing).max(1e-100);
        [0, 1].map(|axis| (point.get(axis).map_or(0.0, |at| (at / side).floor()) + step[axis]).to_bits())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        grid::Region,
        seed::{combine, unit},
        swarm::{SiteSettings, Space, Swarm, SwarmSettings},
    };
    use std::cell::Cell;

    thread_local!(pub(super) static COMPARISONS: Cell<u64> = const { Cell::new(0) });

    #[test]
    fn the_index_finds_what_checking_every_sample_finds() {
        let point = |index: u64| [0, 1].map(|axis| (400.0 * unit(combine(index, axis))).round() / 4.0 - 50.0);
        let samples: Vec<_> = (0..1500).map(|index| Sample::unknown(point(index))).collect();
        for spacing in [0.0, 0.25, 3.0, 7.5] {
            let taken = SpacedSamples::greedy(&samples, spacing, usize::MAX);
            assert!(taken.samples.len() > MAX_UNINDEXED);
            for point in (1000..2000).map(point) {
                let expected = taken.samples.iter().find(|taken| too_close(&taken.position, &point, spacing));
                assert_eq!(taken.first_near(&point), expected);
            }
        }
    }

    #[test]
    fn with_every_site_pinned_the_work_grows_in_step_with_the_budget() {
        for (spacing, interleave) in [(0.0, false), (1.0, false), (1.0, true)] {
            let comparisons = |evaluations| {
                let settings = SwarmSettings { evaluations, interleave, ..Default::default() };
                let sites = SiteSettings { spacing, pinned: vec![[124, 189]], ..Default::default() };
                let space = Space::cells(Region::new([0, 0], [512, 512]));
                COMPARISONS.set(0);
                Swarm::for_sites(space, &settings, &sites).unwrap().run(|[x, y]| (x * y) % 17.0);
                COMPARISONS.get()
            };
            // Quadratic work would grow sixteenfold.
            let growth = comparisons(8000) as f64 / comparisons(2000) as f64;
            assert!(growth < 7.0, "{growth} at a spacing of {spacing}");
        }
    }
}
