//! Finds a file's sea and lakes. Surveys record water as a surface that is exactly level.
//! Saved scenarios depend on these rules.

use super::{Elevation, HeightmapSettings, Sea, patches::Patches};
use crate::{grid::Grid, terrain::SurfaceType};

/// Fewer low cells than this at the map's edge are a ditch, and no sea.
pub(super) const LEAST_SEA: usize = 16;

/// A patch of equal samples.
pub(super) struct Surface {
    pub value: f32,
    pub cells: Vec<usize>,
    /// How many of its cells have it on every side. A contour line has none.
    pub core: usize,
}

impl Elevation {
    /// What lies at each cell, unless `heights` and `water_level` say it all.
    pub fn surface_types(
        &self,
        heights: &Grid<f32>,
        settings: &HeightmapSettings,
        water_level: f32,
    ) -> Option<Grid<SurfaceType>> {
        let lakes = self.level_waters(settings.lake_area as usize);
        if settings.sea == Sea::Everywhere && lakes.is_empty() && self.outside.is_empty() {
            return None;
        }
        let is_low = |index: usize| heights.values()[index] < water_level;
        let mut surface_types = vec![SurfaceType::Land; heights.values().len()];
        lakes.iter().flat_map(|lake| &lake.cells).for_each(|&index| surface_types[index] = SurfaceType::Lake);
        let sea = match (settings.sea, settings.sea_surface) {
            (Sea::Everywhere, _) => (0..surface_types.len()).filter(|&index| is_low(index)).collect(),
            (Sea::Connected, None) => self.open_water(is_low),
            (Sea::Connected, Some(surface)) => self.level_sea(surface as f32, is_low),
        };
        sea.into_iter().for_each(|index| surface_types[index] = SurfaceType::Sea);
        (0..self.outside.len())
            .filter(|&index| self.outside[index])
            .for_each(|index| surface_types[index] = SurfaceType::Outside);
        Some(Grid::new(heights.region(), surface_types))
    }

    /// The wet cells that are connected to the map's edge.
    pub(super) fn open_water(&self, is_wet: impl Fn(usize) -> bool) -> Vec<usize> {
        let (count, mut patches) = (self.samples.values().len(), Patches::new(self.samples.region()));
        let is_wet = |index: usize| is_wet(index) && !self.is_outside(index);
        let mut water = Vec::new();
        for start in (0..count).filter(|&index| is_wet(index)) {
            let mut body = patches.claim(start, is_wet);
            let is_border = |&index: &usize| {
                patches.is_edge(index) || patches.sides(index).any(|next| self.is_outside(next))
            };
            if body.len() >= LEAST_SEA.min(count / 16) && body.iter().any(is_border) {
                water.append(&mut body);
            }
        }
        water
    }

    /// The open water at `surface`. A water level above the shore lets it flood all low ground behind.
    fn level_sea(&self, surface: f32, is_low: impl Fn(usize) -> bool) -> Vec<usize> {
        let values = self.samples.values();
        let sea = self.open_water(|index| values[index] == surface);
        let has_risen = (0..values.len()).any(|index| values[index] > surface && is_low(index));
        if has_risen { self.spread(&sea, is_low) } else { sea }
    }

    /// `cells`, and the wet cells that are connected to them.
    pub(super) fn spread(&self, cells: &[usize], is_wet: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut patches = Patches::new(self.samples.region());
        let is_wet = |index: usize| is_wet(index) && !self.is_outside(index);
        cells.iter().flat_map(|&start| patches.claim(start, is_wet)).collect()
    }

    /// The level surfaces of at least `area` cells whose shores rise from them. That rules out a
    /// plateau, and the terraces of a gentle slope in whole metres.
    pub(super) fn level_waters(&self, area: usize) -> Vec<Surface> {
        if area == 0 {
            return Vec::new();
        }
        let (values, patches) = (self.samples.values(), Patches::new(self.samples.region()));
        let mut surfaces = self.surfaces();
        let mut cores = vec![0u32; values.len()];
        for surface in &surfaces {
            surface.cells.iter().for_each(|&index| cores[index] = surface.core as u32);
        }
        surfaces.retain(|Surface { value, cells, core }| {
            let rim = || {
                let around = cells.iter().flat_map(|&index| patches.sides(index));
                around.filter(|&next| values[next] != *value && !self.is_outside(next))
            };
            let is_shore = |&next: &usize| values[next] > *value && 4 * (cores[next] as usize) < *core;
            cells.len() >= area && 5 * core >= area && 5 * rim().filter(is_shore).count() > 4 * rim().count()
        });
        surfaces
    }

    pub(super) fn surfaces(&self) -> Vec<Surface> {
        let (values, map) = (self.samples.values(), self.samples.region());
        let (neighbours, mut patches) = (Patches::new(map), Patches::new(map));
        let is_at = |value: f32, index: usize| values[index] == value && !self.is_outside(index);
        let is_core = |&index: &usize| neighbours.sides(index).all(|next| is_at(values[index], next));
        let surface = |start: usize| {
            let value = values[start];
            let cells = patches.claim(start, |index| is_at(value, index));
            Surface { value, core: cells.iter().copied().filter(is_core).count(), cells }
        };
        let starts = (0..values.len()).filter(|&index| !self.is_outside(index)).filter(is_core);
        starts.map(surface).filter(|surface| surface.core > 0).collect()
    }
}
