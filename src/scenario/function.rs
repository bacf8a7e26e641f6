//! A scenario in which a test function takes the place of the land.

use super::Scenario;
use crate::{
    error::{Result, bad_input},
    fitness::Formula,
    resources::Catalogue,
    swarm::Objective,
};

impl Scenario {
    /// The test function that is searched in place of a world, if there is one.
    pub(crate) fn function(&self) -> Option<&'static Formula> {
        self.fitness.function.formula()
    }

    /// This scenario with another function, and without the settings that a function refuses.
    #[cfg(feature = "app")]
    pub(crate) fn with_function(&self, function: crate::fitness::TestFunction) -> Self {
        let mut scenario = self.clone();
        scenario.fitness.function = function;
        if scenario.function().is_some() {
            scenario.terrain.heightmap = None;
            scenario.sites = Default::default();
            scenario.board = Default::default();
        }
        scenario
    }

    /// Refuses a use that needs land, such as "an export", if a function has taken the land's place.
    pub(crate) fn check_has_land(&self, what: &str) -> Result<()> {
        match self.function() {
            Some(_) => Err(bad_input!(
                "{what} needs land, and fitness.function = \"{}\" has none: set it to \"none\"",
                self.fitness.function
            )),
            None => Ok(()),
        }
    }

    /// Refuses the settings that ask for a result which a function cannot give.
    pub(super) fn check_function(&self) -> Result<()> {
        let needs_land = [
            ("terrain.heightmap", self.terrain.heightmap.is_some()),
            ("sites.objective = \"balanced\"", self.sites.objective == Objective::Balanced),
            ("board.shape", self.has_board()),
            ("sites.pinned", !self.sites.pinned.is_empty()),
            ("a sites.count above 1", self.sites.count > 1),
            ("sites.edge_margin", self.sites.edge_margin > 0.0),
        ];
        needs_land.into_iter().filter(|&(_, is_set)| is_set).try_for_each(|(key, _)| self.check_has_land(key))
    }

    /// The scenario that a world is made from. With a function, that is a bare square map without
    /// water or resources, whatever this scenario says of the land.
    pub(crate) fn effective(&self) -> Self {
        if self.function().is_none() {
            return self.clone();
        }
        let mut bare = Self { resources: Catalogue::empty(), swarm: self.swarm.clone(), ..Self::default() };
        bare.seed = self.seed.clone();
        bare.map.width = Formula::MAP_SIDE;
        bare.map.height = Formula::MAP_SIDE;
        bare.terrain.water_level = 0.0;
        bare.rivers.enabled = false;
        bare.fitness.function = self.fitness.function;
        bare.fitness.water_weight = 0.0;
        bare.fitness.allow_water = true;
        // A continuous search has no cells to take a share of.
        bare.swarm.budget_share = 0.0;
        bare
    }
}
