//! The scout's constants. They were tuned on world seeds below 1000, and saved scenarios depend on them.

use super::sweep::can_visit_every_cell;
use crate::swarm::{Space, SwarmSettings};

/// One round of the search: a sweep of the space, and then a turn for the flocks.
pub(super) struct Round {
    /// The sweep's share of the budget.
    pub sweep_share: f64,
    /// The sweep draws this many points for each one that it visits. It keeps those around which
    /// the earlier sweeps found the highest fitness.
    pub oversampling: usize,
    /// The share of the budget that is spent when the round ends.
    pub ends_at: f64,
}

impl Round {
    /// A round with one plain sweep, whose flocks spend the rest of the budget.
    pub const fn only(sweep_share: f64) -> Self {
        Self { sweep_share, oversampling: 1, ends_at: 1.0 }
    }
}

/// How much fitter than its best sample a peak is assumed to be, as a share of the gap between
/// the best samples and a typical one.
#[derive(Clone, Copy)]
pub(super) struct Optimism {
    unvisited: f64,
    after_first_visit: f64,
    loss_per_visit: f64,
}

impl Optimism {
    /// The share for a peak that flocks have searched this many times.
    pub fn after(&self, visits: u32) -> f64 {
        match visits {
            0 => self.unvisited,
            _ => self.after_first_visit - self.loss_per_visit * f64::from(visits - 1),
        }
    }
}

/// On a continuous function, the sweep and the flocks each get this share of the budget. The rest
/// goes to one swarm, since most of the work there is closing in on the best point.
pub(super) const CONTINUOUS_SHARE: f64 = 0.1;

/// The constants for one kind of search.
#[derive(Clone, Copy)]
pub(super) struct Parameters {
    pub rounds: &'static [Round],
    /// The least number of particles in a flock.
    pub flock_size: usize,
    /// The most flocks that search at once. The other particles rest.
    pub max_flocks: usize,
    /// A flock that needs a new candidate takes the nearest among this many of the most promising.
    pub shortlist: usize,
    pub optimism: Optimism,
    /// How far from a candidate a flock lands on a grid, as a share of the gap between the sweep's points.
    pub landing_share: f64,
    /// Whether a flock goes on to search a candidate even if its landing there found nothing better.
    pub always_searches: bool,
}

const ONE_SWEEP: Parameters = Parameters {
    rounds: &[Round::only(0.45)],
    flock_size: 6,
    max_flocks: usize::MAX,
    shortlist: 32,
    optimism: Optimism { unvisited: 0.3, after_first_visit: 0.15, loss_per_visit: 0.05 },
    landing_share: 0.6,
    always_searches: true,
};

const CONTINUOUS_ROUNDS: &[Round] = &[Round::only(CONTINUOUS_SHARE)];

const INTERLEAVED_ROUNDS: &[Round] = &[
    Round { sweep_share: 0.08, oversampling: 1, ends_at: 0.10 },
    Round { sweep_share: 0.14, oversampling: 1, ends_at: 0.25 },
    Round { sweep_share: 0.14, oversampling: 2, ends_at: 0.41 },
    Round { sweep_share: 0.14, oversampling: 4, ends_at: 0.57 },
    Round { sweep_share: 0.16, oversampling: 12, ends_at: 1.00 },
];

impl Parameters {
    pub fn new<const N: usize>(space: &Space<N>, settings: &SwarmSettings) -> Self {
        let budget = settings.evaluations as usize;
        if space.cells.is_none() {
            Self { rounds: CONTINUOUS_ROUNDS, ..ONE_SWEEP }
        } else if !settings.interleave || can_visit_every_cell(space, budget as u64) {
            ONE_SWEEP
        } else {
            // A small budget goes further on a few candidates, searched one after the other.
            Self {
                rounds: INTERLEAVED_ROUNDS,
                flock_size: 3,
                max_flocks: (budget / 500).max(1),
                shortlist: (budget / 1500).clamp(1, ONE_SWEEP.shortlist),
                optimism: Optimism { unvisited: 0.35, after_first_visit: 0.08, loss_per_visit: 0.03 },
                landing_share: 0.4,
                always_searches: false,
            }
        }
    }
}
