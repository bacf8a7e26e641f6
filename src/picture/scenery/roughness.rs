//! Relief finer than a cell: a gentle grain on the plains, and bare rock on steep, high ground.

use crate::{
    grid::{Cell, Grid, Region},
    picture::{
        Painter,
        canvas::{Rgb, blend, colour_of, lightness, opaque},
        chunk::{Chunk, between, square},
        palette::lit,
        tileset::TILE_SIZE,
    },
    seed::{hash_cell, unit},
};
use image::RgbaImage;
use std::sync::OnceLock;

/// The pattern repeats after this many cells.
const PERIOD: usize = 16;

/// A repeating pattern of bumps. It has a height and its light for each pixel, both from −1 to 1. Closer zooms add finer octaves.
pub(in crate::picture) struct Roughness {
    size: usize,
    pixels: Vec<[f32; 2]>,
}

impl Roughness {
    /// For `size` pixels a cell, a power of two.
    pub fn at(size: usize) -> &'static Self {
        const ZOOMS: usize = TILE_SIZE.ilog2() as usize + 1;
        static PATTERNS: [OnceLock<Roughness>; ZOOMS] = [const { OnceLock::new() }; ZOOMS];
        PATTERNS[size.ilog2() as usize].get_or_init(|| Self::new(size))
    }

    fn new(size: usize) -> Self {
        let side = PERIOD * size;
        let mut heights = vec![0.0f32; side * side];
        for octave in 0..size.ilog2().min(5) {
            let knots = (PERIOD / 2) << octave;
            let wave = (2 * size) >> octave;
            let height = 0.6 / (1 << octave) as f32;
            let lattice = Region::new([0, 0], [knots; 2]).cells();
            let values: Vec<f32> = lattice.map(|knot| unit(hash_cell(octave.into(), &knot)) as f32).collect();
            // Each octave is shifted, or all would be level on the same lines.
            let place = |pixel: usize| {
                let at = pixel + wave * (octave as usize + 1) * 3 / 8;
                let share = (at % wave) as f32 / wave as f32;
                (at / wave % knots, (at / wave + 1) % knots, share * share * (3.0 - 2.0 * share))
            };
            let places: Vec<_> = (0..side).map(place).collect();
            for (row, &(above, below, down)) in heights.chunks_mut(side).zip(&places) {
                let north = &values[above * knots..];
                let south = &values[below * knots..];
                for (sum, &(west, east, across)) in row.iter_mut().zip(&places) {
                    let [a, b] = blend([north[west], north[east]], [south[west], south[east]], down);
                    *sum += height * (2.0 * (a + (b - a) * across) - 1.0);
                }
            }
        }
        let height = |x: usize, y: usize| heights[(y & (side - 1)) * side + (x & (side - 1))];
        let pixel = |index: usize| {
            let x = index % side;
            let y = index / side;
            let light = (height(x + 1, y + 1) - height(x, y)) * size as f32 * 0.5;
            [height(x, y), light].map(|value| value.clamp(-1.0, 1.0))
        };
        Self { size, pixels: (0..side * side).map(pixel).collect() }
    }

    /// Row `y` of a cell's pixels.
    #[inline]
    pub fn row(&self, cell: Cell, y: usize) -> &[[f32; 2]] {
        let [left, top] = cell.map(|at| at.rem_euclid(PERIOD as i64) as usize * self.size);
        &self.pixels[(top + y) * PERIOD * self.size + left..][..self.size]
    }
}

impl Painter {
    pub(in crate::picture) fn roughen(&self, chunk: &Chunk<'_>, image: &mut RgbaImage) {
        const STONE: Rgb = [1.0, 0.96, 0.92];
        let size = chunk.zoom.pixels_per_cell();
        let map = self.world.region();
        let roughness = Roughness::at(size);
        let stoniness = Grid::from_cells(chunk.region.grown(1), |cell| [self.stoniness(map.nearest(cell))]);
        for cell in chunk.region.cells() {
            let rows = square(&stoniness, cell);
            for (y, pixels) in chunk.pixels_of(cell, image).enumerate() {
                let (row, down) = between(y, size);
                let line = [0, 1, 2].map(|column| blend(rows[row][column], rows[row + 1][column], down));
                for (x, (pixel, &[height, light])) in
                    pixels.iter_mut().zip(roughness.row(cell, y)).enumerate()
                {
                    let (column, across) = between(x, size);
                    let [stoniness] = blend(line[column], line[column + 1], across);
                    let bare = ((stoniness + 0.45 * height - 0.78) * 12.0).clamp(0.0, 1.0);
                    let ground = colour_of(*pixel);
                    let grey = 0.7 * lightness(ground) + 42.0;
                    let colour = blend(ground, STONE.map(|channel| channel * grey), 0.8 * bare);
                    *pixel = opaque(lit(colour, light * (0.1 + 0.2 * stoniness + 0.5 * bare)));
                }
            }
        }
    }

    /// From 0 on level ground to 1 on a mountain's cliff.
    #[inline]
    pub(super) fn stoniness(&self, cell: Cell) -> f32 {
        let terrain = &self.world.layers.terrain;
        let steepness = 1.0 - terrain.flatness(cell);
        let rise = self.rise(terrain.height[cell]);
        steepness * (0.4 + 0.3 * rise) + 0.3 * rise * rise
    }
}
