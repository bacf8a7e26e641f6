//! Chooses the keys that turn real elevations into a map worth settling: its voids, sea, lakes and biomes.

use super::fitter::Fitter;
use crate::{
    error::Result,
    grid::Grid,
    import::{Mosaic, Reading},
    terrain::{
        Biome, SurfaceType, Terrain,
        elevation::{
            Coast, ElevationGrid, Sea,
            levels::{LandStatistics, simplest_between},
        },
    },
};

impl Fitter<'_> {
    pub(super) fn choose_land(&mut self, mosaic: &Mosaic) -> Result<()> {
        let reading = self.choose_voids(mosaic)?;
        let cells = reading.samples.values().len();
        self.choose("heightmap.lake_area", (cells / 30_000).max(32))?;
        let elevations = reading.into_elevations(&self.scenario.heightmap)?;
        let heights = elevations.heights(&self.scenario.heightmap, 0.0, [0, 0]);
        let heights = heights.map_err(|error| error.within(&mosaic.label))?;
        self.choose_sea(&elevations)?;

        let water_level = self.scenario.terrain.water_level as f32;
        let surface_types = elevations.surface_types(&heights, &self.scenario.heightmap, water_level);
        self.findings.push(format!("elevations from {} to {}", elevations.range[0], elevations.range[1]));
        self.findings.extend(surface_types.as_ref().map(shares).unwrap_or_default());
        if let Some(land) = LandStatistics::new(&heights, surface_types.as_ref(), water_level) {
            self.choose_levels(&land)?;
            self.choose_smoothing(heights, surface_types)?;
        }
        // A large file would otherwise have a river in every gully.
        let threshold = cells / 100_000 * 100;
        if threshold > self.scenario.rivers.threshold as usize {
            self.choose("rivers.threshold", threshold)?;
        }
        Ok(())
    }

    /// Reads the samples, and chooses which of them are voids and which voids are outside the map.
    fn choose_voids(&mut self, mosaic: &Mosaic) -> Result<Reading> {
        let mut reading = Reading::new(mosaic, &self.scenario.heightmap)?;
        let [lowest, highest] = reading.outlier_bounds();
        if let Some(lowest) = lowest {
            self.choose("heightmap.void_below", lowest)?;
        }
        if let Some(highest) = highest {
            self.choose("heightmap.void_above", highest)?;
        }
        if lowest.or(highest).is_some() {
            drop(reading);
            reading = Reading::new(mosaic, &self.scenario.heightmap)?;
        }
        let samples = reading.samples.values();
        if samples.iter().any(|sample| !sample.is_finite()) {
            self.choose(
                "heightmap.outside_area",
                (samples.len() / 1000).max((samples.len() / 10).clamp(4, 64)),
            )?;
        }
        Ok(reading)
    }

    /// Puts the water level between the sea and the lowest land. A level that the user gave floods what it would on any map.
    fn choose_sea(&mut self, elevations: &ElevationGrid) -> Result<()> {
        if self.given.contains("terrain.water_level") {
            return Ok(());
        }
        self.choose("heightmap.sea", Sea::Connected)?;
        let shore = match elevations.coast() {
            None => return self.choose("terrain.water_level", 0),
            Some(Coast::Floor) => 0.0,
            Some(Coast::Surface(surface)) => {
                self.choose("heightmap.sea_surface", surface)?;
                surface
            }
        };
        let [low, high] = elevations.range;
        let above_shore = elevations.samples.values().iter().copied().filter(|&value| value > shore);
        let lowest_land = above_shore.fold(high, f32::min);
        // Heights are rounded to an f32, and the level must lie between the rounded ones.
        let [sea, land] = [shore, lowest_land].map(|value| {
            f64::from(((f64::from(value) - f64::from(low)) / (f64::from(high) - f64::from(low))) as f32)
        });
        let just_above = f64::from((sea as f32).next_up()).max(sea + (land - sea) / 100.0);
        let halfway = just_above.max(sea + (land - sea) / 2.0);
        self.choose("terrain.water_level", simplest_between(just_above, halfway).min(0.9999))
    }

    /// Shares the land out among the biomes.
    fn choose_levels(&mut self, land: &LandStatistics) -> Result<()> {
        // A level sea needs no water level, and without one the biomes can share out the land below it.
        if self.scenario.heightmap.sea_surface.is_some()
            && land.lies_mostly_below(self.scenario.terrain.water_level)
        {
            self.choose("terrain.water_level", 0)?;
        }
        let water = self.scenario.terrain.water_level;
        let fixed_mountain =
            self.given.contains("terrain.mountain_level").then_some(self.scenario.terrain.mountain_level);
        self.choose("terrain.hill_level", land.hill_level(water, fixed_mountain))?;
        let hill = self.scenario.terrain.hill_level;
        self.choose("terrain.mountain_level", land.mountain_level(hill))?;
        if self.scenario.terrain.transition > 0.0 {
            self.choose(
                "terrain.transition",
                land.transition(water, hill, self.scenario.terrain.mountain_level),
            )?;
        }
        self.choose("terrain.max_slope", land.max_slope())
    }

    /// Where the relief is mere speckle, the vote of each cell's neighbours would hand it all to one biome.
    fn choose_smoothing(
        &mut self,
        heights: Grid<f32>,
        surface_types: Option<Grid<SurfaceType>>,
    ) -> Result<()> {
        let map = heights.region();
        let terrain = Terrain::with_surface_types(
            heights.into(),
            surface_types.map(Into::into),
            &self.scenario.terrain,
            map,
        );
        if is_monotonous(&terrain.biome) {
            self.choose("terrain.smoothing_passes", 0)?;
        }
        Ok(())
    }
}

/// Whether one biome has over 70% of the land.
fn is_monotonous(biomes: &Grid<Biome>) -> bool {
    let mut counts = [0u64; Biome::ALL.len()];
    biomes.values().iter().for_each(|&biome| counts[biome as usize] += u64::from(biome != Biome::Water));
    counts.iter().any(|&count| 10 * count > 7 * counts.iter().sum::<u64>())
}

/// How much of the map is sea, lake and outside, in words.
fn shares(surface_types: &Grid<SurfaceType>) -> Vec<String> {
    let share = |(kind, name): (SurfaceType, &str)| {
        let count = surface_types.values().iter().filter(|&&found| found == kind).count();
        match 100 * count as u64 / surface_types.values().len() as u64 {
            _ if count == 0 => (kind == SurfaceType::Sea).then(|| "no sea".to_owned()),
            0 => Some(format!("under 1% {name}")),
            percent => Some(format!("{percent}% {name}")),
        }
    };
    [(SurfaceType::Sea, "sea"), (SurfaceType::Lake, "lake"), (SurfaceType::Outside, "outside the map")]
        .into_iter()
        .filter_map(share)
        .collect()
}
