//! The swarm's settings.

use super::Stop;
use crate::{
    schema::{choice, settings},
    seed::Seed,
};

/// The most look-ups that a search may make.
const MAX_BUDGET: u32 = 1_000_000_000;

choice! {
    /// How the swarm searches.
    pub Strategy {
        /// Scouts sweep the space, flocks refine the best finds, and the swarm gathers on the result.
        Scout = "scout",
        /// The textbook particle swarm.
        Classic = "classic",
        /// The textbook swarm with whole-number positions and moves.
        Discrete = "discrete",
        /// Uniform random sampling, as a baseline.
        Random = "random",
        /// For continuous functions: a swarm that sizes itself, learns a valley's shape, and restarts.
        Adaptive = "adaptive",
    }
}

impl Strategy {
    /// Whether a key of the `swarm` table can change a search by this strategy.
    #[cfg(any(feature = "app", test))]
    pub(crate) fn reads(self, key: &str) -> bool {
        let is_textbook = matches!(self, Self::Classic | Self::Discrete);
        match key {
            "inertia" | "cognitive" | "social" | "max_speed" => is_textbook || self == Self::Scout,
            "topology" | "boundary" | "inertia_mode" | "final_inertia" => is_textbook,
            "particles" => self != Self::Adaptive,
            "interleave" => self == Self::Scout,
            _ => true,
        }
    }
}

choice! {
    /// Whose best a particle hears of.
    pub Topology {
        /// Everyone's.
        Global = "global",
        /// That of its two neighbours on a ring.
        Ring = "ring",
        /// That of its four neighbours on a wrapped grid.
        VonNeumann = "von_neumann",
        /// That of three particles, drawn anew in each iteration.
        Random = "random",
    }
}

choice! {
    /// What happens to a particle that leaves the bounds.
    pub Boundary {
        /// It stops at the edge and turns back.
        Reflect = "reflect",
        /// It stops at the edge and loses its speed along that axis.
        Clamp = "clamp",
        /// It comes back in on the opposite side.
        Wrap = "wrap",
        /// It starts again at a random position.
        Respawn = "respawn",
    }
}

choice! {
    /// How inertia changes during a run.
    pub InertiaMode {
        /// It stays at `inertia`.
        Constant = "constant",
        /// It moves from `inertia` to `final_inertia` as the budget is spent.
        Falling = "falling",
        /// Clerc and Kennedy's constriction factor takes its place.
        Constricted = "constricted",
    }
}

settings! {
    /// How the swarm searches, and when it stops.
    SwarmSettings {
        /// How the swarm searches. Scout finds the best site most often, classic is the textbook swarm, and adaptive is for continuous functions.
        strategy: Strategy = Strategy::Scout;
        /// Decides the swarm's random numbers. It does not change the world.
        seed: Seed = Seed::from(1);
        /// The number of particles. The adaptive strategy chooses its own.
        particles: u32 = 60, 1..=1_000_000;
        /// The budget: how many times the swarm may look up a place's fitness.
        evaluations: u32 = 12_000, 1..=MAX_BUDGET;
        /// How much of its speed a particle keeps from one step to the next.
        inertia: f64 = 0.5, 0..=2;
        /// How strongly a particle is pulled to the best place that it has seen itself.
        cognitive: f64 = 1.5, 0..=5;
        /// How strongly a particle is pulled to the best place that its neighbours have seen.
        social: f64 = 1.5, 0..=5;
        /// The longest pulled step along an axis, as a share of the map's side.
        max_speed: f64 = 0.1, 0.001..=1.0;
        /// Whose best a particle hears of. Fewer neighbours explore longer. For classic and discrete.
        topology: Topology = Topology::Global;
        /// What happens to a particle at the edge. For classic and discrete.
        boundary: Boundary = Boundary::Reflect;
        /// Whether inertia stays, falls over the run, or follows from the two pulls. For classic and discrete.
        inertia_mode: InertiaMode = InertiaMode::Constant;
        /// Where falling inertia ends.
        final_inertia: f64 = 0.2, 0..=2;
        /// Stop after this many iterations without a better find. 0 never does. Not for balanced starts.
        stall: u32 = 0, 0..=1_000_000;
        /// Stop on finding a place at least this good, or a test function's value at least this low. Not for balanced starts.
        target: Option<f64> = None, -1e12..=1e12;
        /// Whether scouts and flocks take turns from the start, which finds more on a small budget. For scout, on cells.
        interleave: bool = false;
        /// Raises the budget to this share of the map's cells, where that is more than `evaluations`.
        budget_share: f64 = 0.0, 0..=1;
    }
}

impl SwarmSettings {
    /// The look-ups that a search of so many cells may make.
    pub(crate) fn budget(&self, cells: usize) -> u32 {
        self.evaluations.max(((self.budget_share * cells as f64) as u32).min(MAX_BUDGET))
    }

    /// Why a search must end, if it must, given its best fitness, its look-ups so far and its
    /// iterations since the best last improved.
    pub(super) fn reason_to_stop(&self, best: f64, evaluations: u64, stalled: u32) -> Option<Stop> {
        if self.target.is_some_and(|target| best >= target) {
            Some(Stop::Target)
        } else if evaluations >= u64::from(self.evaluations) {
            Some(Stop::Budget)
        } else {
            (self.stall > 0 && stalled >= self.stall).then_some(Stop::Stall)
        }
    }
}
