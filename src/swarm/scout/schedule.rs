//! When the scouts sweep and when the flocks search, and which points each sweep visits.

use super::{
    parameters::Round,
    rank_map::RankMap,
    sweep::{MAX_POINTS, Sweep, can_visit_every_cell, kronecker},
};
use crate::{
    grid::centre_of,
    swarm::{Point, Sample, Space},
};
use std::cmp::Reverse;

/// The most points that a sweep draws to choose among, which bounds the time that choosing takes.
/// A sweep of more points than this is dense enough without a choice.
const MAX_DRAWN: usize = 1 << 19;

/// The rounds of a search, and how far it has come through them.
pub(super) struct Schedule<const N: usize> {
    /// The rounds that have not begun.
    rounds: &'static [Round],
    /// The look-ups of the whole search.
    budget: u64,
    /// The current round ends when no more than this many look-ups are left.
    pub round_ends_at: u64,
    /// Where in the unit cube the sequence of points starts.
    shift: Point<N>,
    /// How many points have been drawn from the sequence.
    drawn: usize,
    /// How many of those points went into a sweep.
    swept: usize,
    /// What the sweeps found. It is collected only while another sweep is to come.
    samples: Vec<Sample<N>>,
}

impl<const N: usize> Schedule<N> {
    pub fn new(rounds: &'static [Round], budget: u64, shift: Point<N>) -> Self {
        Self { rounds, budget, round_ends_at: 0, shift, drawn: 0, swept: 0, samples: Vec::new() }
    }

    /// Keeps one of a sweep's samples, to guide the later sweeps.
    pub fn record(&mut self, sample: Sample<N>) {
        if !self.rounds.is_empty() {
            self.samples.push(sample);
        }
    }

    /// Begins the next round, and gives its sweep. The last round lasts until the budget is spent.
    pub fn next_sweep(&mut self, space: &Space<N>, scouts: usize) -> Sweep<N> {
        let round = self.rounds.split_off_first().unwrap_or(&const { Round::only(0.0) });
        self.round_ends_at = (self.budget as f64 * (1.0 - round.ends_at)) as u64;
        if let Some(region) = space.cells.filter(|_| can_visit_every_cell(space, self.budget)) {
            return Sweep::new(space, region.cells().map(centre_of).collect(), region.count(), scouts);
        }
        let count = ((self.budget as f64 * round.sweep_share) as usize).clamp(1, MAX_POINTS);
        let first = self.drawn;
        self.drawn += (count * round.oversampling).min(MAX_DRAWN).max(count);
        self.swept += count;
        let mut points: Vec<_> = kronecker(space, self.shift, first..self.drawn).collect();
        if points.len() > count {
            let ranks = RankMap::new(space, &mut self.samples);
            // Floats that are not negative have the same order as their bits.
            points.sort_by_cached_key(|point| Reverse(ranks.at(point).to_bits()));
            points.truncate(count);
        }
        Sweep::new(space, points, self.swept, scouts)
    }
}
