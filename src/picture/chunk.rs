//! The part of a world that is painted at one time, and how its cells map to pixels.

use super::Zoom;
use crate::{
    grid::{Cell, Grid, Region, shifted},
    swarm::Point,
    world::{Layers, World},
};
use image::RgbaImage;

/// A part of a world at one zoom.
pub(super) struct Chunk<'a> {
    pub layers: &'a Layers,
    /// It is `None` outside the map, where only the layers are known.
    pub world: Option<&'a World>,
    pub region: Region,
    pub zoom: Zoom,
    /// Whether single deposits are marked. The 3-D view stands their icons up by itself.
    pub has_icons: bool,
}

impl Chunk<'_> {
    /// A world position in the pixels of the chunk's image.
    pub fn pixel(&self, at: Point) -> [f32; 2] {
        [0, 1].map(|axis| ((at[axis] - self.region.origin[axis] as f64) * self.zoom.factor()) as f32)
    }

    /// The rows of a cell's pixels.
    #[inline(always)]
    pub fn pixels_of<'a>(
        &self,
        cell: Cell,
        image: &'a mut RgbaImage,
    ) -> impl Iterator<Item = &'a mut [[u8; 4]]> {
        let size = self.zoom.pixels_per_cell();
        let width = image.width() as usize;
        let [left, top] = [0, 1].map(|axis| (cell[axis] - self.region.origin[axis]) as usize * size);
        let (pixels, _) = image.as_chunks_mut::<4>();
        pixels[top * width + left..].chunks_mut(width).take(size).map(move |row| &mut row[..size])
    }
}

/// The values of a cell and its neighbours, row by row.
#[inline(always)]
pub(super) fn square<T: Copy>(grid: &Grid<T>, cell: Cell) -> [&[T]; 3] {
    [-1, 0, 1].map(|row| grid.row(shifted(cell, [-1, row]), 3))
}

/// Where a pixel of a cell that is `size` pixels wide lies between the centres of two cells.
/// It gives the first of them as an index in a row of [`square`], and the share of the way to the next.
#[inline(always)]
pub(super) fn between(pixel: usize, size: usize) -> (usize, f32) {
    let offset = (pixel as f32 + 0.5) / size as f32;
    if offset < 0.5 { (0, offset + 0.5) } else { (1, offset - 0.5) }
}
