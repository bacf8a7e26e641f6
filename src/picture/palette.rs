//! The colours of the base layers.

use super::{
    canvas::{Rgb, blend},
    tileset::Tile,
};
use crate::{
    grid::Cell,
    schema::choice,
    terrain::{Biome, TerrainSettings, ceilings},
    world::{Layers, World},
};

choice! {
    /// What the map shows under its overlays.
    pub Layer {
        /// The shaded land and sea.
        Terrain = "Terrain",
        /// Height, from 0 to 1.
        Height = "Height",
        /// The rise per cell.
        Slope = "Slope",
        /// From steep to level.
        Flatness = "Flatness",
        /// How good a site each cell is.
        Fitness = "Fitness",
        /// The walk to a river or shore.
        WaterDistance = "Water distance",
        /// With a climate: the temperature.
        Temperature = "Temperature",
        /// With a climate: the rainfall.
        Rainfall = "Rainfall",
        /// With a climate: what grows.
        Vegetation = "Vegetation",
    }
}

/// The colour of a cell that has no value, such as water on the fitness layer.
pub(crate) const NO_VALUE: Rgb = [30.0, 36.0, 48.0];

/// The colour that the surroundings fade towards, and that shows where there is no world.
pub(crate) const BACKDROP: [u8; 3] = [18, 22, 30];

impl Layer {
    pub(crate) fn needs_climate(self) -> bool {
        matches!(self, Self::Temperature | Self::Rainfall | Self::Vegetation)
    }

    /// The values at the two ends of the layer's ramp.
    pub(crate) fn range(self, world: &World) -> [f32; 2] {
        match self {
            Self::Terrain | Self::Height | Self::Flatness | Self::Vegetation => [0.0, 1.0],
            Self::Temperature => {
                world.climate.as_ref().map_or([0.0, 1.0], |climate| climate.temperature.range(world.region()))
            }
            // The few wettest slopes would leave all other land in one colour.
            Self::Rainfall => [0.0, 2.5 * world.scenario().climate.rainfall as f32],
            Self::Slope => [0.0, world.layers.terrain.max_slope],
            Self::Fitness => world.fitness().range(world.region()),
            Self::WaterDistance => [0.0, world.water_distance().range(world.region())[1].max(1.0)],
        }
    }

    /// A cell's place in `range`, from 0 to 1, and not finite if it has no value. `world` is absent outside the map.
    #[inline]
    pub(crate) fn share(self, layers: &Layers, world: Option<&World>, cell: Cell, range: [f32; 2]) -> f32 {
        let value = match self {
            Self::Terrain | Self::Height => layers.terrain.height[cell],
            // The far surroundings have coarser cells, so a slope is taken as a share of their own limit.
            Self::Slope => (1.0 - layers.terrain.flatness(cell)) * range[1],
            Self::Flatness => layers.terrain.flatness(cell),
            Self::Fitness => layers.fitness[cell],
            Self::Temperature => world.and_then(|world| world.temperature(cell)).unwrap_or(f32::NAN),
            Self::Rainfall => world.and_then(|world| world.rainfall(cell)).unwrap_or(f32::NAN),
            Self::Vegetation => f32::NAN,
            Self::WaterDistance => {
                let on_land = world.filter(|_| layers.terrain.biome[cell] != Biome::Water);
                on_land.map_or(f32::NAN, |world| world.water_distance()[cell])
            }
        };
        (value - range[0]) / (range[1] - range[0]).max(f32::MIN_POSITIVE)
    }

    /// A perceptually even ramp, from `share` 0 to 1.
    pub(crate) fn colour(self, share: f32) -> Rgb {
        let (ramp, share) = match self {
            Self::Fitness => (colorous::MAGMA, share),
            Self::Slope | Self::Flatness => (colorous::CIVIDIS, share),
            Self::Temperature => (colorous::RED_YELLOW_BLUE, 1.0 - share),
            Self::Rainfall => (colorous::YELLOW_GREEN_BLUE, share),
            _ => (colorous::VIRIDIS, share),
        };
        ramp.eval_continuous(share.into()).as_array().map(f32::from)
    }
}

/// A table of colours for shares from 0 to 1.
pub(super) struct Ramp(Vec<Rgb>);

impl Ramp {
    const STEPS: usize = 2048;

    pub fn new(colour: impl Fn(f32) -> Rgb) -> Self {
        Self((0..Self::STEPS).map(|step| colour((step as f32 + 0.5) / Self::STEPS as f32)).collect())
    }

    #[inline(always)]
    pub fn at(&self, share: f32) -> Rgb {
        self.0[((share * Self::STEPS as f32) as u32 as usize).min(Self::STEPS - 1)]
    }
}

/// The colours of land and sea by height, from 0 to 1.
pub(super) struct HeightColours {
    pub land: Ramp,
    pub sea: Ramp,
    /// The height at which each biome starts, and at which the last one ends.
    pub bounds: [f32; 8],
}

impl HeightColours {
    pub fn new(settings: &TerrainSettings) -> Self {
        const DEEP: Rgb = [24.0, 62.0, 112.0];
        const SHALLOW: Rgb = [104.0, 196.0, 208.0];
        const SNOW: Rgb = [240.0, 243.0, 247.0];
        let mut bounds = [0.0; 8];
        bounds[1..7].copy_from_slice(&ceilings(settings));
        bounds[7] = bounds[6].max(1.0) + 0.01;
        let own = |id: usize| Tile(id as u32).colour();
        let land = Ramp::new(|height| {
            let height = height.max(bounds[1]);
            let id = bounds[2..7].iter().filter(|&&bound| height >= bound).count() + 1;
            let rise = (height - bounds[id]) / (bounds[id + 1].min(1.01) - bounds[id]);
            match Biome::ALL[id] {
                Biome::Mountains => blend(own(id), SNOW, (rise * 7.0 - 0.7).clamp(0.0, 1.0)),
                // Sand by the water gives way to dune grass.
                Biome::Beach => blend(own(id), own(id + 1), 0.8 * (rise * 1.5 - 0.3).clamp(0.0, 1.0)),
                _ => blend(own(id), own(id + 1), 0.6 * rise),
            }
        });
        let sea = Ramp::new(|height| {
            let depth = ((bounds[1] - height) / (0.45 * bounds[1]).max(0.01)).clamp(0.0, 1.0);
            blend(blend(SHALLOW, own(0), (depth * 4.5).min(1.0)), DEEP, (depth * 1.25 - 0.25).max(0.0))
        });
        Self { land, sea, bounds }
    }

    #[inline(always)]
    pub fn water_level(&self) -> f32 {
        self.bounds[1]
    }

    /// The height whose colour a cell gets. It is moved into the cell's own biome, which the vote may have changed.
    #[inline(always)]
    pub fn level(&self, height: f32, biome: Biome) -> f32 {
        const INSET: f32 = 0.0006;
        height.min(self.bounds[biome as usize + 1] - INSET).max(self.bounds[biome as usize] + INSET)
    }
}

/// Lights a colour. `light` runs from −1, in cool shadow, to 1, in warm sun.
#[inline(always)]
pub(super) fn lit([red, green, blue]: Rgb, light: f32) -> Rgb {
    [red * (1.0 + 0.42 * light), green * (1.0 + 0.35 * light), blue * (1.0 + 0.22 * light)]
}
