//! The scout's constants. They were tuned on world seeds below 1000, and saved scenarios depend on them.

use super::rota::covers;
use crate::swarm::{Space, SwarmSettings};

/// A sweep, and then a turn for the flocks.
pub(super) struct Round {
    /// The sweep's share of the budget.
    pub sweep: f64,
    /// Of this many points it visits one, where the earlier sweeps found the most.
    pub choice: usize,
    /// The share of the budget that is spent when the flocks' turn ends.
    pub ends_at: f64,
}

impl Round {
    pub const NONE: Self = Self { sweep: 0.0, choice: 1, ends_at: 1.0 };
}

/// A continuous function is mostly won by closing in, so its sweep and its flocks get this much each.
pub(super) const CONTINUOUS_SHARE: f64 = 0.1;

#[derive(Clone, Copy)]
pub(super) struct Tactics {
    pub rounds: &'static [Round],
    pub flock_size: usize,
    /// The most flocks that search at once. The others rest.
    pub busy_flocks: usize,
    /// A flock takes the nearest of so many of the best leads.
    pub shortlist: usize,
    /// How far a lead may rise, as a share of the best finds' lead over a typical one: before a
    /// visit, after the first, and what each further visit takes off that.
    pub hope: [f64; 3],
    /// How far from a lead a flock lands on cells, as a share of the gap between the sweep's points.
    pub landing: f64,
    /// Whether a flock flies as a swarm even where its landing found nothing better.
    pub persists: bool,
}

const ONE_SWEEP: Tactics = Tactics {
    rounds: &[Round { sweep: 0.45, ..Round::NONE }],
    flock_size: 6,
    busy_flocks: usize::MAX,
    shortlist: 32,
    hope: [0.3, 0.15, 0.05],
    landing: 0.6,
    persists: true,
};

const TURNS: &[Round] = &[
    Round { sweep: 0.08, choice: 1, ends_at: 0.10 },
    Round { sweep: 0.14, choice: 1, ends_at: 0.25 },
    Round { sweep: 0.14, choice: 2, ends_at: 0.41 },
    Round { sweep: 0.14, choice: 4, ends_at: 0.57 },
    Round { sweep: 0.16, choice: 12, ends_at: 1.00 },
];

impl Tactics {
    pub fn new<const N: usize>(space: &Space<N>, settings: &SwarmSettings) -> Self {
        let budget = settings.evaluations as usize;
        if space.cells.is_none() {
            Self { rounds: &[Round { sweep: CONTINUOUS_SHARE, ..Round::NONE }], ..ONE_SWEEP }
        } else if !settings.interleave || covers(space, budget as u64) {
            ONE_SWEEP
        } else {
            // A small budget goes further on few leads, followed one after the other.
            Self {
                rounds: TURNS,
                flock_size: 3,
                busy_flocks: (budget / 500).max(1),
                shortlist: (budget / 1500).clamp(1, ONE_SWEEP.shortlist),
                hope: [0.35, 0.08, 0.03],
                landing: 0.4,
                persists: false,
            }
        }
    }
}
