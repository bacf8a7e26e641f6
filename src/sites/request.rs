//! Checks what `sites` and `balance` ask of a map, before any search.

use crate::{
    error::{Result, bad_input},
    grid::{Cell, Region},
    scenario::{BalanceMethod, Scenario},
    swarm::{Objective, SiteSettings, Space, pins},
    terrain::{Biome, strokes::Strokes},
    world::World,
};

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

/// Refuses pins on cells that cannot be sites. `facts` gives the biome and fitness of a cell of the map.
pub(super) fn check_pinned_ground(
    wanted: &SiteSettings,
    strokes: &Strokes,
    facts: impl Fn(Cell) -> (Biome, f32),
) -> Result<()> {
    for &cell in &wanted.pinned {
        let (biome, fitness) = facts(cell);
        if biome == Biome::Water && (wanted.objective == Objective::Balanced || !fitness.is_finite()) {
            return Err(bad_input!("sites.pinned: {cell:?} is in water"));
        } else if strokes.keep_out(cell) {
            return Err(bad_input!("sites.pinned: {cell:?} is inside a keep_out stroke"));
        } else if !fitness.is_finite() {
            return Err(bad_input!("sites.pinned: {cell:?} is ruled out by a fitness term"));
        }
    }
    Ok(())
}

impl World {
    /// Refuses a request that this map cannot meet. `wanted` takes the place of the scenario's own `sites`.
    pub(crate) fn check_request(&self, wanted: &SiteSettings) -> Result<()> {
        let mut scenario = self.scenario().clone();
        scenario.sites = wanted.clone();
        scenario.check_request_on_any_seed()?;
        let pins = scenario.pins();
        let wanted = SiteSettings { pinned: scenario.pins_with_twins(), ..scenario.sites };
        let facts = |cell| (self.layers.terrain.biome[cell], self.fitness()[cell]);
        check_pinned_ground(&wanted, &scenario.strokes.with_twins(self.twins()), facts)?;
        if wanted.objective == Objective::Balanced {
            self.check_pins_on_foot(&wanted.pinned, &pins)?;
        }
        Ok(())
    }

    /// Balanced starts must be able to walk, and to reach each other. `pins` are those that the user gave.
    fn check_pins_on_foot(&self, with_twins: &[Cell], pins: &[Cell]) -> Result<()> {
        if let Some(&pin) = with_twins.iter().find(|&&pin| !self.walking.is_walkable(pin)) {
            let biome = self.layers.terrain.biome[pin];
            return Err(bad_input!(
                "sites.pinned: {pin:?} is in {biome}, and walking.biome_costs.{biome} is \"never\""
            ));
        }
        // A pin may be on the landmass of one of the first pin's twins. The report then says that they are apart.
        let first_in_reach = self.walking.first_sites_in_reach(with_twins);
        let sectors = self.twins().count();
        match first_in_reach.iter().position(|&first| first >= sectors) {
            Some(apart) => Err(bad_input!(
                "sites.pinned: {:?} cannot be reached on foot from {:?}, and balanced starts share one landmass",
                pins[apart / sectors],
                pins[0]
            )),
            None => Ok(()),
        }
    }
}

impl Scenario {
    /// The part of [`World::check_request`] that does not depend on the land.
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
                "sites.count ({count}) must be a multiple of {sectors}, since map.symmetry = \"{symmetry}\" makes sites in sets of {sectors} twins"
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
    pub(super) fn unused_keys(&self) -> Vec<String> {
        const BALANCED: &str = "sites.objective = \"balanced\"";
        let keys = [
            ("sites.teams", BALANCED, self.sites.teams > 0 && !self.is_balanced()),
            ("balance.deal", BALANCED, self.balance.deal && !self.is_balanced()),
            ("prizes.count", BALANCED, self.prizes.count > 0 && !self.is_balanced()),
            (
                "balance.at_home",
                "balance.deal = true",
                !self.balance.at_home.is_empty() && !self.balance.deal,
            ),
        ];
        let unused = keys.into_iter().filter(|(.., is_unused)| *is_unused);
        unused.map(|(key, needed, _)| format!("{key} has no effect without {needed}")).collect()
    }
}
