//! When scouts sweep and when flocks search, and where each sweep goes.

use super::{
    outlook::Outlook,
    sweep::{Sweep, kronecker},
    tactics::Round,
};
use crate::{
    grid::centre_of,
    swarm::{Point, Sample, Space},
};

/// Bounds a sweep's memory, however large the budget.
const MAX_POINTS: usize = 1 << 21;
/// Bounds the time that choosing a sweep takes. So many points are dense enough without a choice.
const MAX_DRAWN: usize = 1 << 19;

pub(super) struct Rota<const N: usize> {
    /// Those not yet begun.
    rounds: &'static [Round],
    budget: u64,
    /// The flocks' turn ends with this much of the budget left.
    pub turn_ends_at: u64,
    /// Where the sequence of points starts, how many were drawn from it, and how many of those were swept.
    shift: Point<N>,
    drawn: usize,
    swept: usize,
    /// What the sweeps found, as long as another is to come.
    finds: Vec<Sample<N>>,
}

/// Whether the budget pays for a look at every cell.
pub(super) fn covers<const N: usize>(space: &Space<N>, budget: u64) -> bool {
    space.cells.is_some_and(|region| region.count() <= (budget as usize).min(MAX_POINTS))
}

impl<const N: usize> Rota<N> {
    pub fn new(rounds: &'static [Round], budget: u64, shift: Point<N>) -> Self {
        Self { rounds, budget, turn_ends_at: 0, shift, drawn: 0, swept: 0, finds: Vec::new() }
    }

    pub fn note(&mut self, find: Sample<N>) {
        if !self.rounds.is_empty() {
            self.finds.push(find);
        }
    }

    /// Begins the next round. The last one lasts until the budget is spent.
    pub fn next_sweep(&mut self, space: &Space<N>, scouts: usize) -> Sweep<N> {
        let round = self.rounds.split_off_first().unwrap_or(&Round::NONE);
        self.turn_ends_at = (self.budget as f64 * (1.0 - round.ends_at)) as u64;
        if let Some(region) = space.cells.filter(|_| covers(space, self.budget)) {
            return Sweep::new(space, region.cells().map(centre_of).collect(), region.count(), scouts);
        }
        let count = ((self.budget as f64 * round.sweep) as usize).clamp(1, MAX_POINTS);
        let drawn = self.drawn..self.drawn + (count * round.choice).min(MAX_DRAWN).max(count);
        (self.drawn, self.swept) = (drawn.end, self.swept + count);
        let mut points: Vec<_> = kronecker(space, self.shift, drawn).collect();
        if points.len() > count {
            let outlook = Outlook::new(space, &mut self.finds);
            points.sort_by_cached_key(|point| std::cmp::Reverse(outlook.at(point).to_bits()));
            points.truncate(count);
        }
        Sweep::new(space, points, self.swept, scouts)
    }
}
