//! The swarm that searches a map for sites, with whatever guides it.

use super::{
    balance::{Balancer, SearchCache},
    function::swarm_for_function,
};
use crate::{
    error::Result,
    scenario::Scenario,
    swarm::{Guide, Landscape, SiteSettings, Space, Stop, Swarm},
};
use std::sync::Arc;

/// A search for a scenario's sites, which runs one iteration at a time.
pub(crate) struct Solver {
    pub swarm: Swarm<2>,
    /// In a search for balanced starts, this gives the particles their orders.
    pub balancer: Option<Balancer>,
}

/// A function that sees the search in each iteration, while the particles are still where they looked.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(&Solver);

impl Solver {
    /// A search for the fittest sites, by the scenario's strategy.
    pub fn by_fitness(scenario: &Scenario) -> Result<Self> {
        Ok(Self { swarm: swarm_for(scenario, &scenario.sites_for_swarm())?, balancer: None })
    }

    /// A search for balanced starts on the cache's world.
    pub fn balanced(cache: Arc<SearchCache>) -> Result<Self> {
        let balancer = Balancer::new(cache);
        let scenario = balancer.cache.world.scenario();
        let mut settings = scenario.swarm.clone();
        settings.particles = balancer.particle_count();
        let swarm = Swarm::guided(Space::cells(scenario.map.region()), &settings, &balancer)?;
        Ok(Self { swarm, balancer: Some(balancer) })
    }

    /// Runs one iteration, unless the search has ended, and says why once it has.
    pub fn step(&mut self, fitness: &mut impl Landscape<2>, observe: Observer<'_>) -> Option<Stop> {
        if self.swarm.director.stop().is_none() {
            self.swarm.evaluate(fitness, self.balancer.as_mut().map(Balancer::as_guide));
            observe(self);
            self.swarm.move_on();
        }
        self.swarm.director.stop()
    }
}

impl Balancer {
    pub fn as_guide(&mut self) -> &mut dyn Guide<2> {
        self
    }
}

/// The swarm that the scenario's `swarm` table describes, which looks for these sites on its map.
pub(crate) fn swarm_for(scenario: &Scenario, sites: &SiteSettings) -> Result<Swarm<2>> {
    if scenario.function().is_some() {
        return swarm_for_function(&scenario.swarm);
    }
    Swarm::for_sites(Space::cells(scenario.map.region()), &scenario.swarm, sites)
}
