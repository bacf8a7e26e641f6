//! Finds a heightmap's sea and lakes. Its makers record water as a surface that is exactly level.
//! Saved scenarios depend on these rules.
//!
//! Cells are joined only by their sides, so that water does not pass through a diagonal dyke.

use super::{
    grid::ElevationGrid,
    settings::{HeightmapSettings, Sea},
    voids::is_at_edge,
};
use crate::{
    cancel::checkpoint,
    grid::{Cell, Grid, Neighbours, Patch, PatchFinder, shifted},
    terrain::surface_type::SurfaceType,
};

/// Fewer low cells than this at the map's edge are a ditch, and no sea.
pub(super) const MIN_SEA_AREA: usize = 16;

/// Says whether water can lie on a cell.
pub(super) type IsWet<'a> = &'a (dyn Fn(Cell) -> bool + Sync);

/// A patch of equal samples.
pub(super) struct LevelSurface {
    pub elevation: f32,
    pub patch: Patch,
    /// How many of its cells have it on every side. A thin line along a contour has none.
    pub inner_cells: usize,
}

pub(super) fn cells_of(patches: &[Patch]) -> impl Iterator<Item = Cell> {
    patches.iter().flat_map(Patch::cells)
}

pub(super) fn area_of(patches: &[Patch]) -> usize {
    patches.iter().map(Patch::size).sum()
}

impl ElevationGrid {
    /// What lies at each cell of `heights`. It gives `None` if comparing them with `water_level` says it all.
    pub fn surface_types(
        &self,
        heights: &Grid<f32>,
        settings: &HeightmapSettings,
        water_level: f32,
    ) -> Option<Grid<SurfaceType>> {
        let lakes = self.level_waters(settings.lake_area as usize);
        if settings.sea == Sea::Everywhere && lakes.is_empty() && self.outside.is_none() {
            return None;
        }
        let map = self.samples.region();
        let origin = heights.region().origin;
        let is_low = |cell: Cell| heights[shifted(origin, cell)] < water_level;
        let mut types = Grid::new(map, vec![SurfaceType::Land; map.count()]);
        let mut mark = |cells: &mut dyn Iterator<Item = Cell>, kind| {
            checkpoint();
            cells.for_each(|cell| types.set(cell, kind));
        };
        mark(&mut lakes.iter().flat_map(|lake| lake.patch.cells()), SurfaceType::Lake);
        match (settings.sea, settings.sea_surface) {
            (Sea::Everywhere, _) => mark(&mut map.cells().filter(|&cell| is_low(cell)), SurfaceType::Sea),
            (Sea::Connected, None) => mark(&mut cells_of(&self.open_water(&is_low)), SurfaceType::Sea),
            (Sea::Connected, Some(surface)) => {
                mark(&mut cells_of(&self.level_sea(surface as f32, &is_low)), SurfaceType::Sea);
            }
        }
        if let Some(outside) = &self.outside {
            mark(&mut map.cells().filter(|&cell| outside[cell]), SurfaceType::Outside);
        }
        Some(types.moved_to(origin))
    }

    /// The cells that share a side with this one.
    pub(super) fn beside(&self, cell: Cell) -> impl Iterator<Item = Cell> {
        Neighbours::Sides.of(cell, self.samples.region())
    }

    /// Every cell that is not outside the map, in reading order.
    pub(super) fn cells_inside(&self) -> impl Iterator<Item = Cell> {
        let map = self.samples.region();
        let rows = map.row_starts().inspect(|_| checkpoint());
        rows.flat_map(move |[_, y]| (0..map.end(0)).map(move |x| [x, y]))
            .filter(|&cell| !self.is_outside(cell))
    }

    fn patch_finder(&self, is_wet: IsWet) -> PatchFinder {
        PatchFinder::new(self.samples.region(), Neighbours::Sides, |cell| {
            is_wet(cell) && !self.is_outside(cell)
        })
    }

    /// The bodies of water that reach the edge of the map, or a void that is outside it.
    pub(super) fn open_water(&self, is_wet: IsWet) -> Vec<Patch> {
        let map = self.samples.region();
        let is_at_border =
            |cell| is_at_edge(cell, map) || self.beside(cell).any(|next| self.is_outside(next));
        let min_area = MIN_SEA_AREA.min(map.count() / 16);
        let bodies = self.patch_finder(is_wet).into_patches();
        bodies.filter(|body| body.size() >= min_area && body.cells().any(is_at_border)).collect()
    }

    /// The open water at the elevation `surface`. If the water level is above its shore, it floods the low ground behind.
    fn level_sea(&self, surface: f32, is_low: IsWet) -> Vec<Patch> {
        let mut sea = self.open_water(&|cell| self.samples[cell] == surface);
        let has_risen =
            self.samples.region().cells().any(|cell| self.samples[cell] > surface && is_low(cell));
        if has_risen {
            sea.append(&mut self.flooded_from(&sea, is_low));
        }
        sea
    }

    /// The wet cells that are connected to these bodies of water, with the wet cells of the bodies themselves.
    pub(super) fn flooded_from(&self, bodies: &[Patch], is_wet: IsWet) -> Vec<Patch> {
        let mut finder = self.patch_finder(is_wet);
        cells_of(bodies).filter_map(|start| finder.flood(start, |_| true)).collect()
    }

    /// The level surfaces of at least `area` cells whose shores rise from them. That rules out a
    /// plateau, and the terraces of a gentle slope that is stored in whole metres.
    pub(super) fn level_waters(&self, area: usize) -> Vec<LevelSurface> {
        if area == 0 {
            return Vec::new();
        }
        let mut surfaces = self.level_surfaces();
        // For each cell, the number of inner cells of the surface that it is part of.
        let mut breadth = Grid::<u32>::blank(self.samples.region());
        for surface in &surfaces {
            checkpoint();
            surface.patch.cells().for_each(|cell| breadth.set(cell, surface.inner_cells as u32));
        }
        surfaces.retain(|&LevelSurface { elevation, ref patch, inner_cells }| {
            if patch.size() < area || 5 * inner_cells < area {
                return false;
            }
            let around = patch.cells().inspect(|_| checkpoint()).flat_map(|cell| self.beside(cell));
            let mut rim_length = 0;
            let mut shore_length = 0;
            for next in around.filter(|&next| self.samples[next] != elevation && !self.is_outside(next)) {
                // A higher surface that is nearly as broad is the next terrace, and no shore.
                let is_shore = self.samples[next] > elevation && 4 * (breadth[next] as usize) < inner_cells;
                rim_length += 1;
                shore_length += usize::from(is_shore);
            }
            5 * shore_length > 4 * rim_length
        });
        surfaces
    }

    /// Every patch of equal samples that has an inner cell.
    pub(super) fn level_surfaces(&self) -> Vec<LevelSurface> {
        let is_inner = Grid::from_cells(self.samples.region(), |cell| self.is_inner(cell));
        let mut finder = self.patch_finder(&|_| true);
        let surface = |start: Cell| {
            let elevation = self.samples[start];
            let patch = finder.flood(start, |cell| self.samples[cell] == elevation)?;
            let inner_cells = patch.cells().filter(|&cell| is_inner[cell]).count();
            Some(LevelSurface { elevation, patch, inner_cells })
        };
        self.cells_inside().filter(|&cell| is_inner[cell]).filter_map(surface).collect()
    }

    /// Whether a cell has the same sample on every side.
    #[inline(never)]
    fn is_inner(&self, cell: Cell) -> bool {
        self.beside(cell).all(|next| self.samples[next] == self.samples[cell] && !self.is_outside(next))
    }
}
