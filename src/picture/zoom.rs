//! The scales at which a map is painted.

use super::tileset::TILE_SIZE;
use crate::grid::Region;

/// The side of a chunk, the unit in which large pictures are painted.
pub(crate) const CHUNK_PIXELS: u32 = 256;

/// A scale of the picture. `Zoom(n)` has 2ⁿ pixels for each cell, and n may be negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Zoom(pub i32);

impl Zoom {
    /// The largest zoom that gives at most this many pixels a cell.
    pub fn at_most(pixels_per_cell: f64) -> Self {
        Self((libm::log2(pixels_per_cell).floor() as i32).clamp(-12, TILE_SIZE.ilog2() as i32))
    }

    /// The largest zoom at which a map's longer side takes at most this many pixels.
    pub fn fitting(map: Region, pixels: usize) -> Self {
        Self::at_most(pixels as f64 / map.size[0].max(map.size[1]) as f64)
    }

    /// Pixels per cell.
    pub fn factor(self) -> f64 {
        self.pixels_per_cell() as f64 / self.cells_per_pixel() as f64
    }

    /// Whether each deposit has an icon of its own. Further out, a vein has one.
    pub fn has_single_icons(self) -> bool {
        self.pixels_per_cell() >= 16
    }

    /// It is 1 where a pixel covers several cells.
    pub(super) fn pixels_per_cell(self) -> usize {
        1 << self.0.max(0)
    }

    /// It is 1 where a cell covers several pixels.
    pub(super) fn cells_per_pixel(self) -> usize {
        1 << (-self.0).max(0)
    }

    /// How many pixels it takes to show so many cells in a row.
    pub fn pixels(self, cells: usize) -> u32 {
        (cells * self.pixels_per_cell()).div_ceil(self.cells_per_pixel()) as u32
    }

    /// The side of a chunk in cells.
    pub fn chunk_cells(self) -> usize {
        CHUNK_PIXELS as usize * self.cells_per_pixel() / self.pixels_per_cell()
    }
}
