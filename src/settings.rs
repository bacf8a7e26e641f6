//! The types of a [`Scenario`](crate::Scenario)'s fields. Start from `default()` and assign to
//! fields: later releases may add more. docs/scenario.md lists every default and range.

pub use crate::{
    board::{BoardSettings, Game},
    climate::{ClimateSettings, Vegetations},
    fitness::{BiomeValues, FitnessSettings, TestFunction, VegetationValues},
    grid::{BoardShape, Symmetry},
    noise::NoiseKind,
    resources::{Catalogue, Mark, ResourceSettings},
    scenario::{BalanceMethod, BalanceSettings, MapSettings, MeasureWeights, PrizeSettings},
    schema::{Colour, CostFactor},
    swarm::{
        settings::{Boundary, InertiaMode, Strategy, SwarmSettings, Topology},
        site_settings::{Objective, SiteSettings},
    },
    terrain::{
        Biomes, CoverSettings, Placement, TerrainSettings,
        elevation::{ByteOrder, Encoding, HeightmapSettings, Sea},
        strokes::{Stroke, Strokes, Tool},
    },
    travel::{BiomeCosts, RoadStyle, WalkingSettings},
    water::{ErosionSettings, LakeSettings, RiverSettings},
};
