//! Finds out what the world has under each tile.

use crate::{
    cancel::checkpoint,
    climate::Vegetation,
    grid::{Cell, Grid, Tiling, cell_at},
    parallel,
    terrain::{Biome, Terrain},
    water::Rivers,
};

/// A tile is judged by a square of points, with this many to a side.
const POINTS_A_SIDE: u32 = 8;
/// Ranges are narrow, so a tile counts as mountains or hills once this share of its land is that high.
const HIGH_SHARE: f64 = 0.35;

/// The layers of a world that a board is made from.
pub(crate) struct Landscape<'a> {
    pub terrain: &'a Terrain,
    pub vegetation: &'a Grid<Vegetation>,
    pub rivers: Option<&'a Rivers>,
}

/// What the world has under one tile.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sample {
    /// It is water if most of the tile is.
    pub biome: Biome,
    /// The commonest on its land.
    pub vegetation: Vegetation,
    /// The mean height, from 0 to 1.
    pub height: f32,
    /// Whether a river runs through it, or through a twin.
    pub has_river: bool,
    /// Whether a river ends in it: in water, or at the map's edge.
    pub has_mouth: bool,
}

impl Landscape<'_> {
    pub(super) fn sample(&self, tiling: &Tiling) -> Vec<Sample> {
        let mut samples = parallel::map(tiling.tiles(), |tile| self.under(tiling, tile));
        let Some(rivers) = self.rivers else { return samples };
        // A river is one cell wide, and could slip between the points.
        let river_cells = tiling.twins.map.cells().filter(|&cell| rivers.flow[cell] > 0);
        for cell in river_cells {
            checkpoint();
            // The tiles may not reach the map's edge, so a river also ends where it leaves the board.
            let runs_on = |next: Cell| rivers.flow[next] > 0 && tiling.tile_of(next).is_some();
            let is_mouth = !rivers.downstream(cell).is_some_and(runs_on);
            for twin in tiling.tile_of(cell).into_iter().flat_map(|tile| tiling.twins_of(tile)) {
                samples[twin].has_river = true;
                samples[twin].has_mouth |= is_mouth;
            }
        }
        samples
    }

    fn under(&self, tiling: &Tiling, tile: usize) -> Sample {
        let cells = cells_across(tiling, tile);
        let land: Vec<Cell> =
            cells.iter().copied().filter(|&cell| self.terrain.biome[cell] != Biome::Water).collect();
        let share_of_land = |is_counted: &dyn Fn(Cell) -> bool| {
            land.iter().filter(|&&cell| is_counted(cell)).count() as f64 / land.len() as f64
        };
        let is_reached = |biome: &Biome| {
            share_of_land(&|cell| self.terrain.biome[cell] as u8 >= *biome as u8) >= HIGH_SHARE
        };
        let highest = Biome::ALL.iter().copied().rfind(is_reached);
        let commonest = Vegetation::ALL.iter().max_by_key(|&&vegetation| {
            land.iter().filter(|&&cell| self.vegetation[cell] == vegetation).count()
        });
        Sample {
            biome: highest.filter(|_| 2 * land.len() >= cells.len()).unwrap_or(Biome::Water),
            vegetation: commonest.copied().unwrap_or_default(),
            height: cells.iter().map(|&cell| self.terrain.height[cell]).sum::<f32>() / cells.len() as f32,
            has_river: false,
            has_mouth: false,
        }
    }
}

/// The cells under evenly spread points of a tile. A cell that is larger than their spacing comes more than once.
fn cells_across(tiling: &Tiling, tile: usize) -> Vec<Cell> {
    let [x, y] = tiling.centre(tile);
    let offsets = (0..POINTS_A_SIDE)
        .map(|step| ((f64::from(step) + 0.5) / f64::from(POINTS_A_SIDE) - 0.5) * tiling.tile_size);
    let points = offsets.clone().flat_map(|south| offsets.clone().map(move |east| [x + east, y + south]));
    let inside = points.filter(|&point| tiling.tile_at(point) == Some(tile));
    inside.map(|point| tiling.twins.map.nearest(cell_at(&point))).collect()
}
