//! The terrain's settings.

use crate::{
    error::{Result, bad_input},
    noise::NoiseKind,
    schema::{choice, settings},
};
use std::path::PathBuf;

/// How far from zero a map's origin may lie.
pub(crate) const MAX_ORIGIN: i32 = 1_000_000_000;

choice! {
    /// How resources are spread.
    pub Placement {
        /// In veins that follow each kind's own noise.
        Veins = "veins",
        /// Cell by cell, with no veins.
        Scattered = "scattered",
    }
}

settings! {
    /// The shape of the land, and its biomes.
    TerrainSettings {
        /// The kind of noise that shapes the land.
        noise: NoiseKind = NoiseKind::OpenSimplex2S;
        /// The size of the largest landforms, in cells.
        scale: f64 = 104.0, 1..=1_000_000;
        /// How many layers of ever finer detail are added up.
        octaves: u32 = 5, 1..=16;
        /// How strong each layer is beside the one before. Higher is rougher.
        persistence: f64 = 0.5, 0..=1;
        /// How much finer each layer is than the one before.
        lacunarity: f64 = 2.0, 1..=4;
        /// Heights are raised to this power. Above 1 lowlands widen and peaks sharpen.
        exponent: f64 = 1.0, 0.1..=8.0;
        /// Folds each layer into sharp crests, like mountain ranges.
        ridged: bool = false;
        /// Bends the land sideways by up to this many cells, for twisting coasts.
        warp: f64 = 0.0, 0..=1000;
        /// The land sinks into the sea towards this distance from the island's centre. 0 is off.
        island_radius: f64 = 0.0, 0..=1_000_000;
        /// Where the island lies, in world coordinates.
        island_centre: [i64; 2] = [128, 128], -MAX_ORIGIN..=MAX_ORIGIN;
        /// Stretches heights so that the map's lowest cell is 0 and its highest 1.
        normalise: bool = false;
        /// Ground below this height is water.
        water_level: f64 = 0.425, 0..=1;
        /// Plains end and foothills begin at this height. Above 1 there are none.
        hill_level: f64 = 0.555, 0.0..=1.1;
        /// Hills end and highlands begin at this height. Above 1 there are none.
        mountain_level: f64 = 0.635, 0.0..=1.1;
        /// The height of the beach, foothill and highland bands. 0 removes them.
        transition: f64 = 0.05, 0.0..=0.5;
        /// How many cells away neighbours vote on a cell's biome. 1 is a 3×3 square.
        smoothing_radius: u32 = 1, 0..=8;
        /// Rounds of voting. More rounds remove more specks.
        smoothing_passes: u32 = 1, 0..=16;
        /// The rise per cell at which ground counts as not flat at all.
        max_slope: f64 = 0.03, 0.0001..=1.0;
        /// Whether resources lie in veins, or are scattered cell by cell for comparison.
        placement: Placement = Placement::Veins;
        /// A file to take heights from, in place of noise. The map takes the file's size.
        heightmap: Option<PathBuf> = None;
        /// Raises or sinks generated land until this share of the map is land, whatever the seed.
        land_share: Option<f64> = None, 0.01..=1.0;
    }
}

impl TerrainSettings {
    pub(crate) fn check_levels(&self) -> Result<()> {
        if self.land_share.is_some_and(|share| share < 1.0)
            && self.water_level == 0.0
            && self.heightmap.is_none()
        {
            return Err(bad_input!("terrain.land_share needs a sea, so terrain.water_level must be above 0"));
        }
        let levels = [
            ("water_level", self.water_level),
            ("hill_level", self.hill_level),
            ("mountain_level", self.mountain_level),
        ];
        for [(lower, low), (upper, high)] in levels.array_windows() {
            if low >= high {
                return Err(bad_input!("terrain.{lower} ({low}) must be below terrain.{upper} ({high})"));
            }
        }
        Ok(())
    }

    /// Only the settings that shape the noise. The others have their defaults, so that a stage which
    /// takes these is not redone when one of the others changes.
    pub(crate) fn shaping(&self) -> Self {
        Self { placement: Placement::default(), land_share: None, ..self.with_bands_of(&Self::default()) }
    }

    /// Only the settings that turn heights into slopes and biomes.
    pub(crate) fn banding(&self) -> Self {
        Self::default().with_bands_of(self)
    }

    /// Only the settings that part land from water, with all land as one biome.
    pub(crate) fn coast(&self) -> Self {
        Self {
            hill_level: f64::INFINITY,
            mountain_level: f64::INFINITY,
            transition: 0.0,
            max_slope: Self::default().max_slope,
            ..self.banding()
        }
    }

    /// These settings, but with those of `other` that turn heights into slopes and biomes.
    fn with_bands_of(&self, other: &Self) -> Self {
        let &Self {
            water_level,
            hill_level,
            mountain_level,
            transition,
            smoothing_radius,
            smoothing_passes,
            max_slope,
            ..
        } = other;
        Self {
            water_level,
            hill_level,
            mountain_level,
            transition,
            smoothing_radius,
            smoothing_passes,
            max_slope,
            ..self.clone()
        }
    }

    /// How far outside a region heights are needed for its slopes and biomes.
    pub(crate) fn margin(&self) -> usize {
        (self.smoothing_radius * self.smoothing_passes).max(1) as usize
    }
}
