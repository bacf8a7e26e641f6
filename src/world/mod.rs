//! Turns a scenario into layers, and redoes only the stages that an edit touches.

mod board;
mod build;
mod climate;
mod connect;
mod earth;
mod heightmap;
mod land;
mod layers;
mod painted;
mod stage;
#[cfg(test)]
mod tests;
mod worth;

pub(crate) use layers::check_local;
#[cfg(feature = "app")]
pub(crate) use layers::local_heights;
pub use layers::{Layers, heights};

use crate::{
    board::Board,
    climate::{Climate, Vegetation},
    fitness::{Fitness, Place, SharedTerm},
    grid::{Cell, Grid, Region, Twins},
    resources,
    scenario::Scenario,
    shared::Shared,
    terrain::{Cover, SurfaceType},
    travel::Walking,
    water::Rivers,
};
use land::Land;
use std::sync::Arc;

/// A generated map with all its layers. Clones share them, and are cheap.
///
/// ```
/// use terraswarm::{Scenario, World};
///
/// let world = World::generate(&Scenario::default())?;
/// let report = world.search()?;
/// assert_eq!(report.sites[0].fitness, world.optimum().1);
/// # Ok::<(), terraswarm::Error>(())
/// ```
#[derive(Clone)]
pub struct World {
    scenario: Arc<Scenario>,
    /// What each stage was given and gave, for [`Self::regenerate`] to reuse.
    stages: Arc<[stage::Record]>,
    twins: Twins,
    pub(crate) land: Land,
    pub(crate) layers: Layers,
    pub(crate) rivers: Option<Shared<Rivers>>,
    pub(crate) climate: Option<Climate>,
    pub(crate) walking: Shared<Walking>,
    /// The natural board, or in [`Self::with_result`] the one with homes round its starts.
    pub(crate) board: Option<Shared<Board>>,
    /// The fitness terms that [`Self::with_term`] added.
    extra_terms: Vec<SharedTerm>,
    optimum: (Cell, f32),
    warnings: Vec<String>,
}

impl World {
    /// The scenario of this world. With a heightmap, its map size is the file's.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// The map's cells.
    pub fn region(&self) -> Region {
        self.layers.region()
    }

    /// The map's symmetry.
    pub(crate) fn twins(&self) -> &Twins {
        &self.twins
    }

    /// What is known about a cell, or `None` outside the map.
    pub fn place(&self, cell: Cell) -> Option<Place> {
        self.layers.place(cell).map(|place| Place { water_distance: self.water_distance()[cell], ..place })
    }

    /// Like [`Self::place`], but it never waits for the distances to water to be worked out.
    /// Until something else has needed them, the distance is infinite.
    pub(crate) fn place_at_hand(&self, cell: Cell) -> Option<Place> {
        let place = self.layers.place(cell)?;
        let known = self.walking.known_water_distance();
        Some(Place { water_distance: known.map_or(f32::INFINITY, |distance| distance[cell]), ..place })
    }

    /// Whether a river runs through this cell of the map.
    pub fn is_river(&self, cell: Cell) -> bool {
        self.rivers.as_ref().and_then(|rivers| rivers.flow.get(cell)).is_some_and(|flow| flow > 0)
    }

    /// Whether this cell of the map is part of a lake.
    pub fn is_lake(&self, cell: Cell) -> bool {
        self.layers.terrain.is(cell, SurfaceType::Lake)
    }

    /// Whether a heightmap has no data here, so that the cell is no part of the map.
    pub(crate) fn is_outside(&self, cell: Cell) -> bool {
        self.layers.terrain.is(cell, SurfaceType::Outside)
    }

    /// Whether the kind of resource with this index may lie on a cell of the map at all.
    pub(crate) fn may_hold(&self, kind: usize, cell: Cell) -> bool {
        let kind = self.scenario.resources.iter().nth(kind);
        kind.is_some_and(|(_, kind)| {
            resources::may_hold(kind, &self.layers.terrain, self.vegetation(cell), cell)
        })
    }

    /// What covers a cell, or `None` outside the map.
    pub fn cover(&self, cell: Cell) -> Option<Cover> {
        let key = self.scenario.seed.key("cover");
        let place = self.layers.place(cell)?;
        Some(self.scenario.cover.at(key, self.twins.original(cell), place.height, place.biome))
    }

    /// What grows on a cell, on a map with a climate.
    pub fn vegetation(&self, cell: Cell) -> Option<Vegetation> {
        self.climate.as_ref()?.vegetation.get(cell)
    }

    /// A cell's mean temperature in °C, on a map with a climate.
    pub fn temperature(&self, cell: Cell) -> Option<f32> {
        self.climate.as_ref()?.temperature.get(cell)
    }

    /// A cell's rainfall in millimetres a year, on a map with a climate.
    pub fn rainfall(&self, cell: Cell) -> Option<f32> {
        self.climate.as_ref()?.rainfall.get(cell)
    }

    /// Each cell's fitness. −∞ marks those that cannot be a site.
    pub fn fitness(&self) -> &Grid<f32> {
        &self.layers.fitness
    }

    /// The best cell and its fitness, by exhaustive scan. The swarm never reads it.
    /// A tile of a heightmap that has no land gives its first cell and −∞.
    pub fn optimum(&self) -> (Cell, f32) {
        self.optimum
    }

    /// What the user should know about this world: a flaw in its heightmap, or a kind of resource that it lacks.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn terms(&self) -> Fitness {
        let vegetation = self.climate.as_ref().map(|climate| &climate.vegetation);
        Fitness::with_vegetation(&self.scenario.fitness, vegetation, &self.extra_terms)
    }

    pub(crate) fn water_distance(&self) -> &Grid<f32> {
        self.walking.water_distance()
    }
}
