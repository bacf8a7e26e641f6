//! The checks on a search that need no map, and so hold for every seed.

use super::{BalanceMethod, Scenario};
use crate::{
    error::{Result, bad_input},
    grid::Region,
    swarm::{SiteSettings, Space, pins},
};

impl Scenario {
    /// Refuses counts, a margin or pins that no land could meet.
    pub(crate) fn check_request_on_any_seed(&self) -> Result<()> {
        self.check_counts()?;
        let wanted = SiteSettings { pinned: self.pins_with_twins(), ..self.sites.clone() };
        let has_twin_pins = wanted.pinned.len() > self.sites.pinned.len();
        check_fit(self.map.region(), &wanted)
            .map_err(|error| if has_twin_pins { error.within("with the twins of each pin") } else { error })
    }

    /// Refuses sites that cannot be shared out among the twins and the teams.
    fn check_counts(&self) -> Result<()> {
        let SiteSettings { count, teams, .. } = self.sites;
        let symmetry = self.map.symmetry;
        let sectors = symmetry.sectors() as u32;
        if !count.is_multiple_of(sectors) {
            return Err(bad_input!(
                "sites.count ({count}) must be a multiple of {sectors}, since map.symmetry = \"{symmetry}\" makes sites in sets of {sectors} twins; map.symmetry = \"none\" allows any count"
            ));
        }
        if !self.is_balanced() {
            return Ok(());
        }
        if teams > 0 && !count.is_multiple_of(teams) {
            return Err(bad_input!("sites.count ({count}) must be a multiple of sites.teams ({teams})"));
        }
        if teams > 0 && !teams.is_multiple_of(sectors) && !sectors.is_multiple_of(teams) {
            return Err(bad_input!(
                "sites.teams ({teams}) must divide {sectors} or be a multiple of it, so that the teams can be twins under map.symmetry = \"{symmetry}\""
            ));
        }
        match self.key_that_needs_weighted().filter(|_| self.balance.method == BalanceMethod::Peaks) {
            Some(key) => {
                Err(bad_input!("balance.method = \"peaks\" cannot follow {key}: set it to \"auto\""))
            }
            None => Ok(()),
        }
    }

    /// A warning for each key that is set and has no effect, for lack of another.
    pub(crate) fn unused_keys(&self) -> Vec<String> {
        const BALANCED: &str = "sites.objective = \"balanced\"";
        let keys = [
            ("sites.teams", BALANCED, self.sites.teams > 0 && !self.is_balanced()),
            ("balance.deal", BALANCED, self.balance.deal && !self.is_balanced()),
            ("prizes.count", BALANCED, self.prizes.count > 0 && !self.is_balanced()),
            (
                "board.rules",
                "board.shape, or a format that writes a board",
                self.board.rules.is_some() && !self.has_board(),
            ),
            (
                "balance.at_home",
                "balance.deal = true",
                !self.balance.at_home.is_empty() && !self.balance.deal,
            ),
        ];
        let unused = keys.into_iter().filter(|(.., is_unused)| *is_unused);
        let mut warnings: Vec<_> =
            unused.map(|(key, needed, _)| format!("{key} has no effect without {needed}")).collect();
        let for_cells = [
            ("prizes.count", self.prizes.count > 0),
            ("balance.top_up", self.balance.top_up),
            ("balance.needs", !self.balance.needs.is_empty()),
            ("balance.at_home", !self.balance.at_home.is_empty()),
        ];
        let unused = for_cells.into_iter().filter(|(_, is_set)| *is_set && self.has_board());
        warnings.extend(
            unused.map(|(key, _)| format!("{key} has no effect on a board, whose resources are its game's")),
        );
        warnings
    }
}

/// Refuses a margin or pins that no map of this size can have.
fn check_fit(map: Region, wanted: &SiteSettings) -> Result<()> {
    if wanted.inside(map).count() == 0 {
        return Err(bad_input!(
            "sites.edge_margin ({}) leaves no cell of a map of {} × {}",
            wanted.edge_margin,
            map.size[0],
            map.size[1]
        ));
    }
    pins(&Space::cells(map), wanted).map(drop)
}
