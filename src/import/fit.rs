//! Chooses the scenario keys that suit a file, when the user opens it. A saved scenario holds them,
//! so the rules of thumb here can change without changing anyone's world.

use super::{Given, Hint, Raster, read_raster};
use crate::{
    error::Result,
    grid::Grid,
    scenario::Scenario,
    terrain::{
        Biome, SurfaceType, Terrain,
        elevation::{
            Coast, Elevation, Encoding, Sea,
            levels::{Relief, simplest_between},
            wild,
        },
    },
};
use std::path::Path;

/// The keys that were chosen for a file.
pub(crate) struct Fitted {
    pub scenario: Scenario,
    /// One line on what the file holds and what was chosen, if anything was.
    pub note: Option<String>,
}

/// Fits a scenario to its heightmap, which is at `path`.
pub(crate) fn fit(path: &Path, scenario: &Scenario, given: &Given) -> Result<Fitted> {
    let mut fit = Fit { scenario: scenario.clone(), given, findings: Vec::new(), choices: Vec::new() };
    let raster = fit.read(path)?;
    if raster.has_unit && !scenario.heightmap.has_mapping() {
        fit.suit_ground(raster).map_err(|error| error.within(path.display()))?;
    }
    let Fit { scenario, findings, choices, .. } = fit;
    let name = path.file_name().unwrap_or_default().display();
    let findings = if findings.is_empty() { String::new() } else { format!(" ({})", findings.join(", ")) };
    let note = (!choices.is_empty()).then(|| format!("fitted to {name}{findings}: {}", choices.join(" ")));
    Ok(Fitted { scenario, note })
}

struct Fit<'a> {
    scenario: Scenario,
    given: &'a Given,
    /// What the file turned out to hold, and the keys that were changed for it.
    findings: Vec<String>,
    choices: Vec<String>,
}

impl Fit<'_> {
    fn choose(&mut self, key: &str, value: impl ToString) -> Result<()> {
        if !self.given.has(key) {
            let (before, value) = (self.scenario.clone(), value.to_string());
            self.scenario.set(key, &value)?;
            self.choices.retain(|choice| !choice.starts_with(&format!("{key}=")));
            self.choices.extend((self.scenario != before).then(|| format!("{key}={value}")));
        }
        Ok(())
    }

    /// Reads the file as its maker meant it.
    fn read(&mut self, path: &Path) -> Result<Raster> {
        let read = |fit: &Self| {
            let mut settings = fit.scenario.heightmap.clone();
            settings.metadata |= !fit.given.has("heightmap.metadata");
            read_raster(path, &settings, fit.scenario.map.region().size)
        };
        let mut raster = read(self)?;
        if let Some(hint) = raster.hint {
            match hint {
                Hint::Encoding(encoding) => self.choose("heightmap.encoding", encoding)?,
                Hint::EightBit => self.choose("heightmap.eight_bit", true)?,
            }
            raster = read(self)?;
        }
        match self.scenario.heightmap.encoding {
            Encoding::TerrainRgb if raster.is_colour => self.findings.push("a Terrain-RGB tile".to_owned()),
            Encoding::Terrarium if raster.is_colour => self.findings.push("a Terrarium tile".to_owned()),
            _ => {}
        }
        if raster.has_metadata {
            self.choose("heightmap.metadata", true)?;
        }
        Ok(raster)
    }

    fn suit_ground(&mut self, raster: Raster) -> Result<()> {
        let bounds = wild::bounds(&raster.samples, |stored| raster.scaled(stored));
        for (key, bound) in ["heightmap.void_below", "heightmap.void_above"].into_iter().zip(bounds) {
            bound.map_or(Ok(()), |bound| self.choose(key, bound))?;
        }
        let cells = raster.samples.len();
        if bounds != [None; 2] || raster.samples.iter().any(|sample| !sample.is_finite()) {
            self.choose("heightmap.outside_area", (cells / 1000).max((cells / 10).clamp(4, 64)))?;
        }
        self.choose("heightmap.lake_area", (cells / 30_000).max(32))?;
        let elevation = raster.into_elevation(&self.scenario.heightmap)?;
        let heights = elevation.heights(&self.scenario.heightmap, 0.0, [0, 0])?;
        self.suit_sea(&elevation)?;

        let (settings, water_level) = (&self.scenario.heightmap, self.scenario.terrain.water_level as f32);
        let surface_types = elevation.surface_types(&heights, settings, water_level);
        self.findings.push(format!("elevations from {} to {}", elevation.range[0], elevation.range[1]));
        self.findings.extend(surface_types.as_ref().map(shares).unwrap_or_default());
        if let Some(relief) = Relief::new(&heights, surface_types.as_ref(), water_level) {
            self.suit_relief(&relief)?;
            // Where the relief is mere speckle, the neighbours' vote hands it all to one biome.
            let region = heights.region();
            let terrain = Terrain::with_surface_types(
                heights.into(),
                surface_types.map(Into::into),
                &self.scenario.terrain,
                region,
            );
            if is_monotonous(&terrain.biome) {
                self.choose("terrain.smoothing_passes", 0)?;
            }
        }
        // A large file would otherwise have a river in every gully.
        let threshold = cells / 100_000 * 100;
        if threshold > self.scenario.rivers.threshold as usize {
            self.choose("rivers.threshold", threshold)?;
        }
        Ok(())
    }

    /// A water level that the user gave floods what it would on any map.
    fn suit_sea(&mut self, elevation: &Elevation) -> Result<()> {
        if self.given.has("terrain.water_level") {
            return Ok(());
        }
        self.choose("heightmap.sea", Sea::Connected)?;
        let shore = match elevation.coast() {
            None => return self.choose("terrain.water_level", 0),
            Some(Coast::Floor) => 0.0,
            Some(Coast::Surface(surface)) => {
                self.choose("heightmap.sea_surface", surface).map(|()| surface)?
            }
        };
        let [low, high] = elevation.range;
        let lowest_land =
            elevation.samples.values().iter().copied().filter(|&value| value > shore).fold(high, f32::min);
        let [sea, land] = [shore, lowest_land].map(|value| {
            f64::from(((f64::from(value) - f64::from(low)) / (f64::from(high) - f64::from(low))) as f32)
        });
        let just_above = f64::from((sea as f32).next_up()).max(sea + (land - sea) / 100.0);
        self.choose(
            "terrain.water_level",
            simplest_between(just_above, just_above.max(sea + (land - sea) / 2.0)).min(0.9999),
        )
    }

    fn suit_relief(&mut self, relief: &Relief) -> Result<()> {
        // A level sea needs no water level, and without one the biomes can share out the land below it.
        if self.scenario.heightmap.sea_surface.is_some()
            && relief.lies_mostly_below(self.scenario.terrain.water_level)
        {
            self.choose("terrain.water_level", 0)?;
        }
        let terrain = &self.scenario.terrain;
        let (water, has_bands) = (terrain.water_level, terrain.transition > 0.0);
        let mountain = self.given.has("terrain.mountain_level").then_some(terrain.mountain_level);
        self.choose("terrain.hill_level", relief.hill_level(water, mountain))?;
        let hill = self.scenario.terrain.hill_level;
        self.choose("terrain.mountain_level", relief.mountain_level(hill))?;
        if has_bands {
            self.choose(
                "terrain.transition",
                relief.transition([water, hill, self.scenario.terrain.mountain_level]),
            )?;
        }
        self.choose("terrain.max_slope", relief.max_slope())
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
