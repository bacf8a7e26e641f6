//! The stages of a world, in order.
//!
//! `stage!` takes the local variables that its closure names as inputs, and reuses an earlier world's result
//! if they are equal.

use super::{
    Layers, World,
    board::board,
    climate::{climate_and_rivers, rivers},
    land::Land,
    stage::{Record, Stages, stage},
    worth::{Sources, fitness, missing_kinds, resources, stock},
};
use crate::{
    error::{Error, Result, bad_input},
    fitness::{SharedTerm, Term, scan},
    grid::{Cell, Grid, Region},
    parallel,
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
        self.scenario.check_has_land("an added fitness term")?;
        if self.terms().names().any(|name| name == term.name()) {
            return Err(bad_input!("there is already a fitness term named \"{}\"", term.name()));
        }
        let mut terms = self.extra_terms.clone();
        terms.push(Shared(Arc::new(term)));
        Self::build(&self.scenario, &self.stages, terms)
    }

    /// This world with other resources, and the stock, fitness and optimum that follow from them.
    /// `held` covers the same cells as the old ones. Regenerating it gives the scenario's own resources again.
    pub(crate) fn with_resources(&self, held: Grid<u32>) -> Self {
        let stages = Stages::after(&self.stages);
        let terrain = &self.layers.terrain;
        let resources = Shared::from(held);
        let stock = stock(&stages, &self.scenario, &resources);
        let vegetation = self.climate.as_ref().map(|climate| climate.vegetation.clone());
        let sources = Sources {
            terrain,
            resources: &resources,
            stock: &stock,
            walking: &self.walking,
            vegetation: &vegetation,
            extra_terms: &self.extra_terms,
        };
        let fitness = fitness(&stages, &self.scenario, &sources);
        let mut warnings = self.land.warnings.clone();
        warnings.extend(missing_kinds(&self.scenario, &resources));
        Self {
            warnings,
            optimum: scan(&fitness).unwrap_or((self.region().origin, f32::NEG_INFINITY)),
            layers: Layers { terrain: terrain.clone(), resources, stock, fitness },
            ..self.clone()
        }
    }

    /// Runs every stage, or takes its result from the `earlier` world's records.
    fn build(scenario: &Scenario, earlier: &[Record], extra_terms: Vec<SharedTerm>) -> Result<Self> {
        scenario.validate()?;
        let stages = Stages::after(earlier);
        // A test function replaces the land with a bare square map.
        let mut scenario = scenario.effective();
        let land = Land::new(&stages, &mut scenario)?;
        let terrain = &land.terrain;
        let map = scenario.map.region();

        let (climate, rain_fed_rivers) =
            scenario.climate.enabled.then(|| climate_and_rivers(&stages, &scenario, terrain)).unzip();
        let vegetation = climate.as_ref().map(|climate| climate.vegetation.clone());
        // Rivers are mostly serial work, so the resources fill the other threads meanwhile.
        let (rivers, (resources, stock)) = parallel::join(
            || rain_fed_rivers.unwrap_or_else(|| rivers(&stages, &scenario, terrain, None)),
            || {
                let resources = resources(&stages, &scenario, terrain, &vegetation);
                let stock = stock(&stages, &scenario, &resources);
                (resources, stock)
            },
        );

        let settings = &scenario.walking;
        let grades_roads = scenario.grades_roads();
        let walking = stage!(stages, "walking", |terrain, map, rivers, settings, grades_roads| {
            Walking::new(terrain.clone(), *map, rivers.clone(), settings, *grades_roads)
        });

        let fitness = fitness(
            &stages,
            &scenario,
            &Sources {
                terrain,
                resources: &resources,
                stock: &stock,
                walking: &walking,
                vegetation: &vegetation,
                extra_terms: &extra_terms,
            },
        );
        let optimum: Shared<Option<(Cell, f32)>> = stage!(stages, "optimum", |fitness| scan(fitness));
        // One tile of a larger map may be all sea, and its layers are still wanted.
        let is_tile = land.file.is_some() && scenario.heightmap.min.and(scenario.heightmap.max).is_some();
        let optimum = match *optimum {
            Some(optimum) => optimum,
            None if is_tile && !has_land(terrain, map) => (map.origin, f32::NEG_INFINITY),
            None => return Err(no_site(terrain, &scenario, !extra_terms.is_empty())),
        };

        let mut warnings = land.warnings.clone();
        let board = if scenario.has_board() {
            Some(board(&stages, &scenario, terrain, vegetation.as_ref(), &rivers, &mut warnings)?)
        } else {
            warnings.extend(missing_kinds(&scenario, &resources));
            None
        };

        Ok(Self {
            layers: Layers { terrain: terrain.clone(), resources, stock, fitness },
            warnings,
            twins: scenario.map.twins(),
            scenario: scenario.into(),
            stages: stages.into_records(),
            land,
            rivers,
            climate,
            walking,
            board,
            extra_terms,
            optimum,
        })
    }
}

fn has_land(terrain: &Terrain, map: Region) -> bool {
    terrain.biome.rows(map).flatten().any(|&biome| biome != Biome::Water)
}

/// The error for a map on which no cell can be a site. It names the likeliest cause.
fn no_site(terrain: &Terrain, scenario: &Scenario, has_extra_terms: bool) -> Error {
    let map = scenario.map.region();
    let kept_out = scenario.strokes.with_twins(&scenario.map.twins()).kept_out(map);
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
