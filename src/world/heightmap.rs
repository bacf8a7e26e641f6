//! The stages that take a map's heights from a file.

use super::{World, stage::Stages};
use crate::{
    error::Result,
    files,
    grid::{Cell, Grid, centre_of},
    import,
    scenario::Scenario,
    shared::Shared,
    terrain::{
        Biome, SurfaceType, Terrain,
        elevation::{Elevation, Place, Sea},
    },
};
use std::path::Path;

/// A file's land.
#[derive(Clone)]
pub(crate) struct Heightmap {
    elevation: Shared<Elevation>,
    pub heights: Shared<Grid<f32>>,
    /// The heights after the strokes.
    sculpted: Shared<Grid<f32>>,
    /// Without it, a cell's height alone says whether it is water.
    pub surface_types: Option<Shared<Grid<SurfaceType>>>,
}

impl Heightmap {
    pub(super) fn new(stages: &Stages, path: &Path, scenario: &Scenario) -> Result<Self> {
        let (settings, water_level) = (&scenario.heightmap, scenario.terrain.water_level);
        let size = if import::may_need_size(path) { scenario.map.region().size } else { [0; 2] };
        let elevation = stages.try_run(
            "file",
            (path.to_owned(), files::modified(path), settings.reading(), size),
            |(path, _, reading, size)| import::read(path, reading, *size),
        )?;
        let land = stages.try_run(
            "file heights",
            (elevation.clone(), settings.clone(), water_level, scenario.map.origin),
            |(elevation, settings, water_level, origin)| {
                let heights = elevation.heights(settings, *water_level, *origin)?;
                let surface_types = elevation.surface_types(&heights, settings, *water_level as f32);
                Ok((Shared::from(heights), surface_types.map(Shared::from)))
            },
        );
        let (heights, surface_types) = (*land.map_err(|error| error.within(path.display()))?).clone();
        Ok(Self { elevation, sculpted: heights.clone(), heights, surface_types })
    }

    pub(super) fn with_strokes(self, sculpted: Shared<Grid<f32>>) -> Self {
        Self { sculpted, ..self }
    }

    /// The value in the file's unit that would have given this height.
    fn value_of(&self, height: f32, scenario: &Scenario) -> f32 {
        let (settings, [low, high]) = (&scenario.heightmap, self.elevation.range.map(f64::from));
        let (low, high) = (settings.min.unwrap_or(low), settings.max.unwrap_or(high));
        let (height, shore) = (f64::from(height), scenario.terrain.water_level);
        (match settings.sea_level {
            None => low + (high - low) * height,
            Some(sea) if height < shore => sea - (sea - low).max(0.0) * (1.0 - height / shore),
            Some(sea) => sea + (high - sea) * (height - shore) / (1.0 - shore).max(f64::EPSILON),
        }) as f32
    }

    /// Real land is mostly low ground, which the default water level would drown without a word.
    pub(super) fn warnings(&self, terrain: &Terrain, scenario: &Scenario) -> Vec<String> {
        let water = match &self.surface_types {
            Some(surface_types) => {
                surface_types.values().iter().filter(|&&kind| kind == SurfaceType::Sea).count()
            }
            None => terrain.biome.values().iter().filter(|&&biome| biome == Biome::Water).count(),
        };
        let percent = 100 * water as u64 / terrain.region().count() as u64;
        let has_shore = scenario.heightmap.sea_level.is_some() || scenario.heightmap.sea == Sea::Connected;
        let flooded = (percent >= 75 && !has_shore).then(|| {
            let [low, high] = self.elevation.range;
            format!("{percent}% of the heightmap is under water; its values run from {low} to {high}, and heightmap.sea_level sets the shore")
        });
        self.elevation.warnings.iter().cloned().chain(flooded).collect()
    }
}

impl World {
    /// A cell's elevation in the unit of a real heightmap, after any strokes.
    pub(crate) fn elevation(&self, cell: Cell) -> Option<f32> {
        let (file, origin) =
            (self.land.file.as_ref().filter(|file| file.elevation.has_unit)?, self.region().origin);
        let sample = file.elevation.at([0, 1].map(|axis| cell[axis] - origin[axis]))?;
        let height = file.sculpted[cell];
        Some(if height == file.heights[cell] { sample } else { file.value_of(height, self.scenario()) })
    }

    /// Where on Earth the heightmap lies.
    pub(crate) fn place_on_earth(&self) -> Option<&Place> {
        self.land.file.as_ref()?.elevation.place.as_ref()
    }

    /// A world position as `[east, north]`, in the coordinates of a real heightmap.
    pub(crate) fn geo_at(&self, position: [f64; 2]) -> Option<[f64; 2]> {
        let origin = self.region().origin;
        Some(self.place_on_earth()?.rounded_at([0, 1].map(|axis| position[axis] - origin[axis] as f64)))
    }

    /// A cell's centre as `[east, north]`, in the coordinates of a real heightmap.
    pub(crate) fn geo(&self, cell: Cell) -> Option<[f64; 2]> {
        self.geo_at(centre_of(cell))
    }

    /// Such as "44.271° N, 71.303° W", or "500015 E, 5000945 N".
    #[cfg(feature = "app")]
    pub(crate) fn geo_in_words(&self, cell: Cell) -> Option<String> {
        Some(self.place_on_earth()?.in_words(self.geo(cell)?))
    }
}
