//! The land: height, strokes, slope, biomes and cover.

mod biome;
mod cover;
pub(crate) mod elevation;
pub(crate) mod height;
mod settings;
mod slope;
pub(crate) mod strokes;
mod surface;
mod surface_type;
pub(crate) mod symmetric;

pub use biome::{Biome, Biomes};
pub(crate) use biome::{biomes, ceilings};
pub use cover::{Cover, CoverSettings};
pub(crate) use settings::MAX_ORIGIN;
pub use settings::{Placement, TerrainSettings};
pub(crate) use slope::flatness;
pub(crate) use surface::Surface;
pub(crate) use surface_type::SurfaceType;

use crate::{
    grid::{Cell, Grid, Region},
    shared::Shared,
};

/// The height, slope and biome of each cell of a map and its margin.
#[derive(Debug)]
pub(crate) struct Terrain<const N: usize = 2> {
    /// From 0 to 1. It covers more cells than the other layers, which are derived from neighbours.
    pub height: Shared<Grid<f32, N>>,
    /// The rise in height per cell.
    pub slope: Grid<f32, N>,
    pub biome: Grid<Biome, N>,
    /// The slope at which flatness reaches 0.
    pub max_slope: f32,
    /// Without it, a cell's height alone says whether it is water.
    pub surface_types: Option<Shared<Grid<SurfaceType, N>>>,
}

impl<const N: usize> Terrain<N> {
    /// Derives the layers over as much of `region` as has heights.
    pub fn new(height: Shared<Grid<f32, N>>, settings: &TerrainSettings, region: Region<N>) -> Self {
        Self::with_surface_types(height, None, settings, region)
    }

    /// Surface types, which must cover the heights, overrule the water level.
    pub fn with_surface_types(
        height: Shared<Grid<f32, N>>,
        surface_types: Option<Shared<Grid<SurfaceType, N>>>,
        settings: &TerrainSettings,
        region: Region<N>,
    ) -> Self {
        Self::from_surface(&Surface::new(height, surface_types), settings, region)
    }

    pub fn from_surface(surface: &Surface<N>, settings: &TerrainSettings, region: Region<N>) -> Self {
        let region = region.overlap(&surface.height.region());
        Self {
            height: surface.height.clone(),
            slope: slope::slopes(&surface.height, region),
            biome: biome::biomes_of_surface(surface, settings, region),
            max_slope: settings.max_slope as f32,
            surface_types: surface.types.clone(),
        }
    }

    pub fn region(&self) -> Region<N> {
        self.biome.region()
    }

    /// Whether the terrain has surface types, and the cell is of this one.
    #[inline]
    pub fn is(&self, cell: Cell<N>, kind: SurfaceType) -> bool {
        self.surface_types.as_ref().is_some_and(|surface_types| surface_types.get(cell) == Some(kind))
    }

    /// A row of surface types. It is empty if the terrain has none.
    #[inline(always)]
    pub fn surface_type_row(&self, start: Cell<N>, length: usize) -> &[SurfaceType] {
        self.surface_types.as_ref().map_or(&[], |surface_types| surface_types.row(start, length))
    }

    /// 1 on level ground, and 0 at `max_slope` or more.
    pub fn flatness(&self, cell: Cell<N>) -> f32 {
        flatness(self.slope[cell], self.max_slope)
    }
}
