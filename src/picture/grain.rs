//! The texture of the ground, up close.

use super::{
    canvas::Rgb,
    tileset::{Tile, sheet},
};
use crate::{grid::Cell, seed::hash_cell, terrain::Biome};
use image::RgbaImage;

/// The pattern of a ground tile, without its colour. It varies from cell to cell, to hide the grid.
pub(super) struct Grain {
    sheet: &'static RgbaImage,
    corner: [u32; 2],
    /// XOR with this mirrors a column.
    mirror: u32,
    /// The green of the tile where it has no pattern.
    plain: f32,
    strength: f32,
}

impl Grain {
    pub fn new(cell: Cell, biome: Biome, size: usize) -> Self {
        let tile = Tile::ground(biome);
        let hash = hash_cell(0, &cell);
        let size = size as u32;
        let strengths = if biome == Biome::Water { [0.0, 0.0, 0.0, 0.7] } else { [0.0, 0.45, 0.75, 1.0] };
        Self {
            sheet: sheet(size),
            corner: tile.corner(size),
            mirror: if hash & 1 == 0 { 0 } else { size - 1 },
            // A tile's corner has its plain colour.
            plain: sheet(64).get_pixel(tile.corner(64)[0], tile.corner(64)[1])[1].into(),
            strength: strengths[(hash >> 1 & 3) as usize],
        }
    }

    /// A colour with the pattern at this pixel of the cell.
    #[inline(always)]
    pub fn over(&self, colour: Rgb, x: usize, y: usize) -> Rgb {
        let green =
            self.sheet.get_pixel(self.corner[0] + (x as u32 ^ self.mirror), self.corner[1] + y as u32)[1];
        colour.map(|channel| channel + (f32::from(green) - self.plain) * self.strength)
    }
}
