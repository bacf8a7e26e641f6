//! What a scenario asks of the search for sites, where that follows from several of its tables.

use super::{BalanceMethod, MeasureWeights, Scenario};
use crate::{
    grid::{BoardShape, Cell, Symmetry, squared_gap},
    swarm::{Objective, SiteSettings},
};

impl Scenario {
    /// The look-ups that a search of the map may make.
    pub(crate) fn budget(&self) -> u32 {
        self.swarm.budget(self.map.region().count())
    }

    /// The key to raise for a larger budget.
    pub(crate) fn budget_key(&self) -> &'static str {
        if self.budget() > self.swarm.evaluations { "swarm.budget_share" } else { "swarm.evaluations" }
    }

    pub(crate) fn has_board(&self) -> bool {
        self.board.shape != BoardShape::None
    }

    /// Whether the sites are balanced starts, as those on a board always are.
    pub(crate) fn is_balanced(&self) -> bool {
        self.sites.objective == Objective::Balanced || self.has_board()
    }

    /// The first key that asks for something that only the weighted method can do.
    pub(crate) fn key_that_needs_weighted(&self) -> Option<&'static str> {
        let keys = [
            ("map.symmetry", self.map.symmetry != Symmetry::None),
            ("board.shape", self.has_board()),
            ("sites.teams", self.sites.teams > 0),
            ("balance.deal", self.balance.deal),
            ("balance.weights", self.balance.weights != MeasureWeights::default()),
        ];
        keys.into_iter().find_map(|(key, is_used)| is_used.then_some(key))
    }

    pub(crate) fn uses_weighted_method(&self) -> bool {
        match self.balance.method {
            BalanceMethod::Auto => self.key_that_needs_weighted().is_some(),
            BalanceMethod::Peaks => false,
            BalanceMethod::Weighted => true,
        }
    }

    /// The kinds in `balance.needs`, each with its index in the catalogue.
    pub(crate) fn needs(&self) -> impl Iterator<Item = (usize, &str)> {
        let kinds = self.resources.iter().map(|(name, _)| name).enumerate();
        kinds.filter(|(_, name)| self.balance.needs.iter().any(|need| need == name))
    }

    /// The pinned sites, without those that are twins of an earlier one.
    pub(crate) fn pins(&self) -> Vec<Cell> {
        let twins = self.map.twins();
        // Where the symmetry is not exact, a twin's twin can be a cell away from where it should be.
        let tolerance = if twins.symmetry.is_exact() { 0 } else { 2 };
        let mut pins: Vec<Cell> = Vec::new();
        for &pin in &self.sites.pinned {
            let mut twins_so_far = pins.iter().flat_map(|&earlier| twins.of(earlier).skip(1));
            if twins_so_far.all(|twin| squared_gap(twin, pin) > tolerance) {
                pins.push(pin);
            }
        }
        pins
    }

    /// Each pinned site, followed by its twins.
    pub(crate) fn pins_with_twins(&self) -> Vec<Cell> {
        let twins = self.map.twins();
        self.pins().into_iter().flat_map(|pin| twins.of(pin)).collect()
    }

    /// What a search by fitness asks its swarm for. The swarm knows nothing of twins: it is asked for
    /// as many sites as there will be in all, and whole sets are then made from those.
    pub(crate) fn sites_for_swarm(&self) -> SiteSettings {
        let mut wanted = self.sites.clone();
        wanted.pinned = self.pins_with_twins();
        if wanted.pinned.is_empty() && wanted.count as usize == self.map.symmetry.sectors() {
            wanted.count = 1;
        }
        wanted
    }
}
