//! What a settlement values.

use super::TestFunction;
use crate::{
    climate::{Vegetation, Vegetations},
    schema::settings,
};

settings! {
    /// What each biome is worth as ground to build on.
    BiomeValues {
        /// The worth of open water, which counts only with `allow_water`.
        water: f64 = 0.0, -1000..=1000;
        /// The worth of a beach.
        beach: f64 = 1.5, -1000..=1000;
        /// The worth of plains.
        plains: f64 = 3.0, -1000..=1000;
        /// The worth of foothills.
        foothills: f64 = 2.5, -1000..=1000;
        /// The worth of hills.
        hills: f64 = 2.0, -1000..=1000;
        /// The worth of highlands.
        highlands: f64 = 1.0, -1000..=1000;
        /// The worth of mountains.
        mountains: f64 = 0.5, -1000..=1000;
    }
}

settings! {
    /// What each vegetation adds to a site, on a map with a climate.
    VegetationValues {
        /// The worth of desert.
        desert: f64 = -3.0, -1000..=1000;
        /// The worth of steppe.
        steppe: f64 = 0.0, -1000..=1000;
        /// The worth of grassland.
        grassland: f64 = 2.0, -1000..=1000;
        /// The worth of forest.
        forest: f64 = 1.0, -1000..=1000;
        /// The worth of rainforest.
        rainforest: f64 = -0.5, -1000..=1000;
        /// The worth of taiga.
        taiga: f64 = -0.5, -1000..=1000;
        /// The worth of tundra.
        tundra: f64 = -3.0, -1000..=1000;
        /// The worth of marsh.
        marsh: f64 = -2.0, -1000..=1000;
        /// The worth of snow, unless `never_vegetation` rules it out.
        snow: f64 = -6.0, -1000..=1000;
    }
}

settings! {
    /// What makes a site good.
    FitnessSettings {
        /// How much the ground itself counts: its biome, and how flat it is.
        terrain_weight: f64 = 1.0, 0..=1000;
        /// How much the resources around a site count.
        resource_weight: f64 = 1.0, 0..=1000;
        /// How much a short walk to a river or shore counts.
        water_weight: f64 = 3.0, 0..=1000;
        /// The walking distance at which water stops counting.
        water_reach: f64 = 24.0, 1..=100_000;
        /// How much steep ground lowers a site's worth. 0 ignores slopes.
        flatness_coeff: f64 = 0.5, 0..=1;
        /// How far a site reaches for resources, in cells. At 0 it sees only its own cell.
        radius: u32 = 4, 0..=64;
        /// Whether a site may lie in open water.
        allow_water: bool = false;
        /// What each biome is worth as ground to build on.
        biome_values: BiomeValues = BiomeValues::default();
        /// Vegetations on which no site may lie, on a map with a climate.
        never_vegetation: Vegetations = [Vegetation::Snow].into_iter().collect();
        /// What each vegetation adds to a site, on a map with a climate.
        vegetation_values: VegetationValues = VegetationValues::default();
        /// A textbook function to minimise in place of a world. The settings of the land then do not count.
        function: TestFunction = TestFunction::None;
    }
}
