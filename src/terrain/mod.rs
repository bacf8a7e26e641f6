//! The land: height, strokes, slope, biomes and cover.

mod biome;
mod cover;
pub(crate) mod elevation;
pub(crate) mod height;
mod settings;
mod slope;
pub(crate) mod strokes;
mod surface_type;

pub use biome::{Biome, Biomes};
pub(crate) use biome::{biomes, ceilings};
pub use cover::{Cover, CoverSettings};
pub(crate) use settings::MAX_ORIGIN;
pub use settings::{Placement, TerrainSettings};
pub(crate) use slope::flatness;
pub(crate) use surface_type::SurfaceType;

use crate::{
    grid::{Cell, Grid, Region},
    shared::Shared,
};

/// The local layers of the land.
#[derive(Debug)]
pub(crate) struct Terrain<const N: usize = 2> {
    /// Reaches further than the other layers.
    pub height: Shared<Grid<f32, N>>,
    pub slope: Grid<f32, N>,
    pub biome: Grid<Biome, N>,
    pub max_slope: f32,
    /// Without it, a cell's height alone says whether it is water.
    pub surface_types: Option<Shared<Grid<SurfaceType, N>>>,
}

impl<const N: usize> Terrain<N> {
    /// Derives the layers over as much of `region` as has heights.
    pub fn new(height: Shared<Grid<f32, N>>, settings: &TerrainSettings, region: Region<N>) -> Self {
        Self::with_surface_types(height, None, settings, region)
    }

    /// With a survey, which covers the heights, it alone says which cells are water.
    pub fn with_surface_types(
        height: Shared<Grid<f32, N>>,
        surface_types: Option<Shared<Grid<SurfaceType, N>>>,
        settings: &TerrainSettings,
        region: Region<N>,
    ) -> Self {
        let region = region.overlap(&height.region());
        Self {
            slope: slope::slopes(&height, region),
            biome: match &surface_types {
                Some(surface_types) => {
                    biome::biomes_by_surface_type(&height, surface_types, settings, region)
                }
                None => biome::biomes(&height, settings, region),
            },
            surface_types,
            height,
            max_slope: settings.max_slope as f32,
        }
    }

    pub fn region(&self) -> Region<N> {
        self.biome.region()
    }

    /// Whether there is a survey, and it says this of the cell.
    #[inline]
    pub fn is(&self, cell: Cell<N>, kind: SurfaceType) -> bool {
        self.surface_types.as_ref().is_some_and(|surface_types| surface_types.get(cell) == Some(kind))
    }

    /// A row of the survey, which is empty if there is none.
    #[inline(always)]
    pub fn surface_type_row(&self, start: Cell<N>, length: usize) -> &[SurfaceType] {
        self.surface_types.as_ref().map_or(&[], |surface_types| surface_types.row(start, length))
    }

    pub fn flatness(&self, cell: Cell<N>) -> f32 {
        flatness(self.slope[cell], self.max_slope)
    }
}
