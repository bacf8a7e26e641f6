//! Which settings have no effect on the search at hand.

use crate::{Scenario, swarm::SwarmSettings};

/// The keys of `[swarm]` that a search for balanced starts does not read.
const IGNORED_WHEN_BALANCED: [&str; 8] =
    ["strategy", "topology", "boundary", "inertia_mode", "final_inertia", "interleave", "stall", "target"];

/// What decides whether a setting matters.
#[derive(Clone)]
pub(super) struct Relevance {
    swarm: SwarmSettings,
    is_balanced: bool,
    is_function: bool,
    has_board: bool,
}

impl Relevance {
    pub fn of_scenario(scenario: &Scenario) -> Self {
        Self {
            swarm: scenario.swarm.clone(),
            is_balanced: scenario.is_balanced(),
            is_function: scenario.function().is_some(),
            has_board: scenario.has_board(),
        }
    }

    /// A contender never looks for balanced starts, whatever the scenario says.
    pub fn of_contender(scenario: &Scenario, swarm: &SwarmSettings) -> Self {
        Self { swarm: swarm.clone(), is_balanced: false, ..Self::of_scenario(scenario) }
    }

    /// Why a setting has no effect, if it has none.
    pub fn why_ignored(&self, table: &str, key: &str) -> Option<String> {
        let reason = match (table, key) {
            ("balance" | "prizes", _) | ("sites", "teams") if !self.is_balanced => {
                "It applies to balanced starts only."
            }
            ("board", "columns" | "game" | "rules") if !self.has_board => {
                "It applies once the board has a shape."
            }
            ("prizes", _) | ("balance", "home_reach" | "needs" | "top_up" | "at_home") if self.has_board => {
                "On a board, the game's rules decide this."
            }
            ("sites", "objective") if self.has_board => "The starts on a board are always balanced.",
            ("sites", "tolerance") if self.is_balanced => "Balanced starts use balance.tolerance.",
            ("swarm", _) if self.is_balanced => {
                IGNORED_WHEN_BALANCED.contains(&key).then_some("A search for balanced starts ignores it.")?
            }
            ("swarm", "budget_share" | "interleave") if self.is_function => "It applies to land only.",
            ("swarm", _) if !self.swarm.strategy.reads(key) => {
                return Some(format!("The {} method ignores it.", self.swarm.strategy));
            }
            _ => return None,
        };
        Some(reason.to_owned())
    }
}
