//! Remembers which keys the user wrote, so that nothing that is chosen for them overrules those.

use std::collections::BTreeSet;

/// The keys that files and options have set, even if to the values that they had.
/// Each is spelt as the manual spells it, such as `terrain.water_level`.
#[derive(Clone, Default)]
pub(crate) struct GivenKeys(BTreeSet<String>);

impl GivenKeys {
    pub fn contains(&self, key: &str) -> bool {
        self.0.contains(key)
    }

    pub fn insert(&mut self, key: impl Into<String>) {
        self.0.insert(key.into());
    }

    pub fn remove(&mut self, key: &str) {
        self.0.remove(key);
    }

    pub fn extend(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// Whether a number of evaluations was given without a share of the map, which would overrule it.
    pub fn has_only_evaluations(&self) -> bool {
        self.contains("swarm.evaluations") && !self.contains("swarm.budget_share")
    }
}
