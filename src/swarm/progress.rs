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
    /// They sample the whole space evenly.
    Sweeping,
    /// Small groups of them search around the best finds.
    Flocking,
    /// They move as one swarm.
    Swarming,
    /// They jump to random places.
    Sampling,
    /// They try moves of balanced starts, and some worse ones are accepted.
    Annealing,
    /// They try small changes to the best result.
    Polishing,
    /// The look-ups have ended, and they fly to the result.
    Gathering,
    /// The search has ended.
    Done,
}
