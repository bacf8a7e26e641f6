//! What grows where, from warmth and wetness.

use crate::{
    grid::{Blend, Grid, Region, Twins},
    noise::Fractal,
    schema::{Setting, Slot, Subset, choice},
    seed::Seed,
    terrain::{Biome, SurfaceType, Terrain},
    water::Rivers,
};

choice! {
    /// What grows on a cell. `vegetation as u8` is its id in exports.
    pub Vegetation {
        /// Open water.
        Water = "water",
        /// Hot and dry.
        Desert = "desert",
        /// Dry grass.
        Steppe = "steppe",
        /// Lush grass.
        Grassland = "grassland",
        /// Broadleaf woods.
        Forest = "forest",
        /// Hot and wet.
        Rainforest = "rainforest",
        /// Cold conifer woods.
        Taiga = "taiga",
        /// Too cold for trees.
        Tundra = "tundra",
        /// Wet, level ground.
        Marsh = "marsh",
        /// Snow and ice, all year.
        Snow = "snow",
    }
}

impl Vegetation {
    /// Its bit lies above those of the biomes, so that one mask can hold both.
    #[inline(always)]
    pub(crate) fn bit(self) -> u32 {
        1 << Biome::ALL.len() << self as u32
    }

    /// `temperature` is in °C, and `wetness` is De Martonne's aridity index.
    fn of(temperature: f32, wetness: f32, is_waterlogged: bool, desert_temperature: f32) -> Self {
        match (temperature, wetness) {
            (..-5.0, _) => Self::Snow,
            (..-1.0, _) => Self::Tundra,
            (_, ..10.0) if temperature >= desert_temperature => Self::Desert,
            (_, ..20.0) => Self::Steppe,
            (_, 30.0..) if is_waterlogged => Self::Marsh,
            (_, ..34.0) => Self::Grassland,
            (..6.0, _) => Self::Taiga,
            (18.0.., 45.0..) => Self::Rainforest,
            _ => Self::Forest,
        }
    }
}

/// A set of vegetations. Collect one from an iterator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
pub struct Vegetations(u16);

impl Vegetations {
    /// Whether `vegetation` is in the set.
    pub fn contains(self, vegetation: Vegetation) -> bool {
        self.bits() & vegetation.bit() != 0
    }

    pub(crate) fn bits(self) -> u32 {
        u32::from(self.0) << Biome::ALL.len()
    }
}

impl FromIterator<Vegetation> for Vegetations {
    fn from_iter<I: IntoIterator<Item = Vegetation>>(vegetations: I) -> Self {
        Self(vegetations.into_iter().fold(0, |bits, vegetation| bits | 1 << vegetation as u8))
    }
}

impl Subset for Vegetations {
    fn names(&self) -> &'static [&'static str] {
        Vegetation::NAMES
    }

    fn bits(&mut self) -> &mut u16 {
        &mut self.0
    }
}

impl Setting for Vegetations {
    fn slot(&mut self) -> Slot<'_> {
        Slot::Subset(self)
    }
}

/// What grows on each cell of the map.
pub(crate) fn vegetation(
    seed: &Seed,
    twins: &Twins,
    terrain: &Terrain,
    temperature: &Grid<f32>,
    rainfall: &Grid<f32>,
    rivers: Option<&Rivers>,
    desert_temperature: f32,
) -> Grid<Vegetation> {
    let map = twins.map;
    let banks = banks(terrain, map, rivers);
    let mut soil = Fractal::new(seed.key("soil"), 28.0, 4, 0.65, 2.0).grid(map);
    if twins.is_symmetric() {
        soil = Blend::for_land(twins, &soil, seed.key("soil")).land(&soil);
    }
    let mut vegetation = Grid::from_slow_cells(map, &|cell| {
        if terrain.biome[cell] == Biome::Water {
            return Vegetation::Water;
        }
        // Soil frays the borders, which would otherwise follow the contours and the parallels.
        let soil = 2.0 * soil[cell] - 1.0;
        let bank = banks[cell];
        let wetness =
            rainfall[cell] / (temperature[cell] + 10.0).max(10.0) * (1.0 + 0.6 * soil) + 12.0 * bank;
        let is_waterlogged = terrain.flatness(cell) > 0.93 && bank + soil > 0.6;
        Vegetation::of(temperature[cell] - 3.0 * soil, wetness, is_waterlogged, desert_temperature)
    });
    twins.equalise(&mut vegetation);
    vegetation
}

/// 1 beside a river or lake, and 0 some six cells away.
fn banks(terrain: &Terrain, map: Region, rivers: Option<&Rivers>) -> Grid<f32> {
    let is_fresh = Grid::from_cells(map, |cell| {
        terrain.is(cell, SurfaceType::Lake) || rivers.is_some_and(|rivers| rivers.flow[cell] > 0)
    });
    let share = is_fresh.coarsened(map, 2, f32::from).blurred(3);
    share.map(share.region(), |share| (6.0 * share).min(1.0)).refined(map, 2)
}
