//! Balanced starts: whole layouts that are level on foot.

mod balancer;
mod blocks;
mod cache;
mod candidate;
mod cost;
pub(crate) mod figures;
mod flock;
mod graph;
mod problem;
mod shortlist;
mod sketch;
mod top_up;
mod verdict;

pub(crate) use balancer::Balancer;
pub(crate) use cache::SearchCache;

use super::{Report, Site};
use crate::{grid::Grid, scenario::Scenario, swarm::Objective, travel::territory::Paces, world::World};

/// The owner of water, and of land that no start can reach.
pub(crate) const NOBODY: u8 = u8::MAX;

impl Scenario {
    pub(crate) fn is_balanced(&self) -> bool {
        self.sites.objective == Objective::Balanced
    }

    /// The kinds in `balance.needs`, each with its index in the catalogue.
    fn needs(&self) -> impl Iterator<Item = (usize, &str)> {
        let kinds = self.resources.iter().map(|(name, _)| name).enumerate();
        kinds.filter(|(_, name)| self.balance.needs.iter().any(|need| need == name))
    }
}

impl World {
    /// For balanced starts: each cell's nearest start on foot, as an index into the report's sites, or [`NOBODY`].
    pub(crate) fn territories(&self, report: &Report) -> Option<Grid<u8>> {
        report.balance?;
        let starts: Vec<_> = report.sites.iter().map(Site::cell).collect();
        let owners = Paces::new(self.ground()).territories(&starts, f32::INFINITY).owner;
        Some(owners.map(self.region(), |owner| owner.try_into().unwrap_or(NOBODY)))
    }

    /// This world with the report's top-ups among its resources. Fitness stays what the search saw.
    pub(crate) fn topped_up(&self, report: &Report) -> Self {
        let mut world = self.clone();
        let Some(top_ups) = report.top_ups.as_ref().filter(|top_ups| !top_ups.is_empty()) else {
            return world;
        };
        let (mut held, region) = ((*self.layers.resources).clone(), self.layers.resources.region());
        for (kind, (name, _)) in self.scenario().resources.iter().enumerate() {
            let cells =
                top_ups.iter().filter(|top_up| top_up.resource == name).flat_map(|top_up| &top_up.cells);
            for &cell in cells.filter(|&&cell| region.contains(cell)) {
                held.values_mut()[region.index_of(cell)] |= 1 << kind;
            }
        }
        world.layers.resources = held.into();
        world
    }
}
