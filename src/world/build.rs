//! The stages of a world, in order.

use super::{
    Layers, World,
    climate::{climate_and_rivers, rivers},
    land::Land,
    painted,
    stage::{Record, Stages, stage},
};
use crate::{
    climate::Vegetation,
    error::{Error, Result, bad_input},
    fitness::{Facts, Fitness, SharedTerm, Term, keep_out, scan, stock},
    grid::{Cell, Grid, Region},
    resources::{self, Catalogue},
    scenario::Scenario,
    shared::Shared,
    terrain::{Biome, Terrain},
    travel::Walking,
};

use std::sync::Arc;

impl World {
    /// Validates the scenario and generates its map, on rayon's thread pool.
    pub fn generate(scenario: &Scenario) -> Result<Self> {
        Self::build(scenario, &[], Vec::new())
    }

    /// The world of an edited scenario. It shares every layer that the edit leaves alone, and keeps added terms.
    pub fn regenerate(&self, scenario: &Scenario) -> Result<Self> {
        Self::build(scenario, &self.stages, self.extra_terms.clone())
    }

    /// This world with one more term in its fitness. Its name must be new.
    pub fn with_term(&self, term: impl Term) -> Result<Self> {
        if self.terms().names().any(|name| name == term.name()) {
            return Err(bad_input!("there is already a fitness term named \"{}\"", term.name()));
        }
        let mut terms = self.extra_terms.clone();
        terms.push(Shared(Arc::new(term)));
        Self::build(&self.scenario, &self.stages, terms)
    }

    /// Runs every stage, or takes its result from the `earlier` world's records.
    fn build(scenario: &Scenario, earlier: &[Record], extra_terms: Vec<SharedTerm>) -> Result<Self> {
        scenario.validate()?;
        let stages = Stages::after(earlier);
        let mut scenario = scenario.clone();
        let land = Land::new(&stages, &mut scenario)?;
        let terrain = &land.terrain;
        let map = scenario.map.region();

        let (climate, rain_fed_rivers) =
            scenario.climate.enabled.then(|| climate_and_rivers(&stages, &scenario, terrain)).unzip();
        let vegetation = climate.as_ref().map(|climate| climate.vegetation.clone());
        // Rivers are mostly serial work, so the resources fill the other threads meanwhile.
        let (rivers, Deposits { resources, stock }) = rayon::join(
            || rain_fed_rivers.unwrap_or_else(|| rivers(&stages, &scenario, terrain, None)),
            || Deposits::new(&stages, &scenario, terrain, &vegetation),
        );

        let settings = &scenario.walking;
        let grades_roads = scenario.has_landforms();
        let walking = stage!(stages, "walking", |terrain, map, rivers, settings, grades_roads| {
            Walking::new(terrain.clone(), *map, rivers.clone(), settings, *grades_roads)
        });

        // The distances to water are slow to find, so fitness asks for them only if a term may read them.
        let needs_water = scenario.fitness.water_weight > 0.0 || !extra_terms.is_empty();
        let to_water = needs_water.then(|| walking.clone());
        let kept_out = painted::keep_outs(&stages, &scenario);
        let settings = &scenario.fitness;
        let fitness =
            stage!(stages, "fitness", |terrain,
                                       resources,
                                       stock,
                                       to_water,
                                       vegetation,
                                       kept_out,
                                       settings,
                                       extra_terms| {
                let water_distance = to_water.as_deref().map(Walking::water_distance);
                let facts = Facts { terrain, resources, stock, water_distance };
                let terms = Fitness::with_vegetation(settings, vegetation.as_ref(), extra_terms);
                let mut fitness = terms.grid(facts, stock.region());
                if let Some(marks) = kept_out {
                    keep_out(&mut fitness, marks.values());
                }
                fitness
            });

        let optimum: Shared<Option<(Cell, f32)>> = stage!(stages, "optimum", |fitness| scan(fitness));
        // One tile of a larger map may be all sea, and its layers are still wanted.
        let is_tile = land.file.is_some() && scenario.heightmap.min.and(scenario.heightmap.max).is_some();
        let optimum = match *optimum {
            Some(optimum) => optimum,
            None if is_tile && !has_land(terrain, map) => (map.origin, f32::NEG_INFINITY),
            None => return Err(no_site(terrain, kept_out.as_deref(), &scenario, !extra_terms.is_empty())),
        };

        Ok(Self {
            layers: Layers { terrain: terrain.clone(), resources, stock, fitness },
            twins: scenario.map.twins(),
            scenario: scenario.into(),
            stages: stages.into_records(),
            land,
            rivers,
            climate,
            walking,
            extra_terms,
            optimum,
        })
    }
}

/// What lies on the land, and what it is worth.
struct Deposits {
    /// One bit for each kind that a cell holds.
    resources: Shared<Grid<u32>>,
    /// The mean worth of the cells within `fitness.radius`.
    stock: Shared<Grid<f32>>,
}

impl Deposits {
    fn new(
        stages: &Stages,
        scenario: &Scenario,
        terrain: &Shared<Terrain>,
        vegetation: &Option<Shared<Grid<Vegetation>>>,
    ) -> Self {
        let seed = &scenario.seed;
        let catalogue = scenario.resources.placing();
        let placement = scenario.terrain.placement;
        let painted = painted::deposits(stages, scenario, terrain.region());
        let twins = scenario.map.twins();
        let resources =
            stage!(stages, "resources", |seed, catalogue, placement, terrain, vegetation, painted, twins| {
                let vegetation = vegetation.as_deref();
                let mut held = resources::place(seed, catalogue, *placement, terrain, vegetation);
                if let Some(painted) = painted {
                    resources::repaint(&mut held, painted, catalogue, terrain, vegetation);
                }
                twins.copy(&mut held);
                if !twins.symmetry.is_exact() {
                    held = without_misplaced(&held, catalogue, terrain, vegetation);
                }
                held
            });

        let values = scenario.resources.values();
        let radius = scenario.fitness.radius as usize;
        let stock = stage!(stages, "stock", |resources, values, radius, twins| {
            let mut stock = stock(resources, values, *radius, twins.map);
            twins.equalise(&mut stock);
            stock
        });
        Self { resources, stock }
    }
}

/// Under a turn that is not exact a cell's ground can differ from its original's, as on a shore.
/// This removes the copied deposits that may not lie where they have landed.
fn without_misplaced(
    held: &Grid<u32>,
    catalogue: &Catalogue,
    terrain: &Terrain,
    vegetation: Option<&Grid<Vegetation>>,
) -> Grid<u32> {
    Grid::from_slow_cells(held.region(), &|cell| {
        let vegetation = vegetation.map(|grid| grid[grid.region().nearest(cell)]);
        let kinds = catalogue.iter().enumerate().filter(|(index, _)| held[cell] >> index & 1 == 1);
        let allowed = kinds.filter(|(_, (_, kind))| resources::may_hold(kind, terrain, vegetation, cell));
        allowed.map(|(index, _)| 1 << index).sum()
    })
}

fn has_land(terrain: &Terrain, map: Region) -> bool {
    terrain.biome.rows(map).flatten().any(|&biome| biome != Biome::Water)
}

/// The error for a map on which no cell can be a site. It names the likeliest cause.
fn no_site(
    terrain: &Terrain,
    kept_out: Option<&Grid<bool>>,
    scenario: &Scenario,
    has_extra_terms: bool,
) -> Error {
    let map = scenario.map.region();
    let is_open = |cell| scenario.fitness.allow_water || terrain.biome[cell] != Biome::Water;
    if !map.cells().any(is_open) {
        bad_input!(
            "the map has no land: lower terrain.water_level (now {}), or set fitness.allow_water = true",
            scenario.terrain.water_level
        )
    } else if kept_out.is_some_and(|marks| map.cells().any(|cell| marks[cell] && is_open(cell))) {
        bad_input!("the keep_out strokes leave no cell for a site: remove one, or make it narrower")
    } else if scenario.climate.enabled && !has_extra_terms {
        bad_input!(
            "fitness.never_vegetation rules out all of the land: empty it, or change the climate (climate.south_temperature is {})",
            scenario.climate.south_temperature
        )
    } else {
        bad_input!("the added fitness terms rule out every cell")
    }
}
