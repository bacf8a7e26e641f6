//! What a search is doing, and why it ended.

use crate::schema::choice;

choice! {
    /// Why a search ended.
    pub Stop {
        /// It spent `evaluations`.
        Budget = "budget",
        /// It went `stall` iterations without a better find.
        Stall = "stall",
        /// It reached `target`.
        Target = "target",
    }
}

/// What the particles are doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Sweeping,
    Flocking,
    Swarming,
    Sampling,
    Annealing,
    Polishing,
    Gathering,
    Done,
}
