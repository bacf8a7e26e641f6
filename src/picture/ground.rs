//! Paints the base layer: whole cells from afar, and smooth shores with tile grain up close.

use super::{
    Layer, Painter,
    atlas::vegetation_colour,
    canvas::{Rgb, blend, opaque},
    chunk::{Chunk, between, square},
    grain::Grain,
    palette::{NO_VALUE, lit},
};
use crate::{
    grid::{Cell, Grid, shifted},
    terrain::Biome,
};
use image::RgbaImage;

impl Painter {
    /// One pixel for each cell or block of cells.
    pub(super) fn paint_from_afar(&self, chunk: &Chunk<'_>, image: &mut RgbaImage) {
        let block = chunk.zoom.cells_per_pixel();
        // Sixteen samples a pixel already hide the aliasing.
        let step = (block / 4).max(1);
        for (x, y, pixel) in image.enumerate_pixels_mut() {
            let corner = shifted(chunk.region.origin, [x, y].map(|at| i64::from(at) * block as i64));
            let [columns, rows] = [0, 1].map(|axis| {
                (corner[axis]..chunk.region.end(axis).min(corner[axis] + block as i64)).step_by(step)
            });
            let mut sum = [0.0; 3];
            let mut count = 0.0;
            for y in rows {
                for x in columns.clone() {
                    let colour = self.tinted(chunk, [x, y], self.cell_colour(chunk, [x, y]));
                    sum = [0, 1, 2].map(|channel| sum[channel] + colour[channel]);
                    count += 1.0;
                }
            }
            pixel.0 = opaque(sum.map(|channel| channel / count));
        }
    }

    /// Several pixels for each cell.
    pub(super) fn paint_up_close(&self, chunk: &Chunk<'_>, image: &mut RgbaImage) {
        let size = chunk.zoom.pixels_per_cell();
        let width = image.width() as usize;
        let known = chunk.layers.terrain.region();
        let samples = (self.style.layer == Layer::Terrain)
            .then(|| Grid::from_cells(chunk.region.grown(1), |cell| self.sample(chunk, known.nearest(cell))));
        let (pixels, _) = image.as_chunks_mut::<4>();
        for cell in chunk.region.cells() {
            let [left, top] = [0, 1].map(|axis| (cell[axis] - chunk.region.origin[axis]) as usize * size);
            let mut put =
                |x: usize, y: usize, colour: Rgb| pixels[(top + y) * width + left + x] = opaque(colour);
            match &samples {
                Some(samples) => self.paint_terrain_cell(samples, cell, chunk, put),
                None => {
                    let colour = self.cell_colour(chunk, cell);
                    (0..size).for_each(|y| (0..size).for_each(|x| put(x, y, colour)));
                }
            }
        }
    }

    #[inline]
    fn cell_colour(&self, chunk: &Chunk<'_>, cell: Cell) -> Rgb {
        if self.is_atlas(chunk) {
            return self.atlas_colour(cell);
        }
        if self.style.layer == Layer::Terrain {
            let [level, light] = self.sample(chunk, cell);
            return if level < self.heights.water_level() {
                self.heights.sea.at(level)
            } else {
                lit(self.heights.land.at(level), light)
            };
        }
        if self.style.layer == Layer::Vegetation {
            return chunk.world.and_then(|world| world.vegetation(cell)).map_or(NO_VALUE, vegetation_colour);
        }
        match self.style.layer.share(chunk.layers, chunk.world, cell, self.range) {
            // The climate runs on over the sea, which is dimmed to show the coast.
            share if share.is_finite() && self.style.layer.needs_climate() => {
                let is_wet = chunk.layers.terrain.biome[cell] == Biome::Water;
                blend(self.ramp.at(share), NO_VALUE, if is_wet { 0.45 } else { 0.0 })
            }
            share if share.is_finite() => self.ramp.at(share),
            _ => NO_VALUE,
        }
    }

    /// A cell's height within its biome, and its light under a sun in the north-west.
    #[inline]
    fn sample(&self, chunk: &Chunk<'_>, cell: Cell) -> [f32; 2] {
        let terrain = &*chunk.layers.terrain;
        let height = |step: Cell| terrain.height[terrain.height.region().nearest(shifted(cell, step))];
        let level = self.heights.level(terrain.height[cell], terrain.biome[cell]);
        let facing =
            (height([1, 0]) - height([-1, 0]) + height([0, 1]) - height([0, -1])) / terrain.max_slope;
        // High ground is drawn bolder than the lowlands.
        let facing = facing * (0.22 + 2.6 * (level - self.heights.water_level())).clamp(0.2, 0.85);
        [level, facing / (1.0 + facing.abs()) * 1.15]
    }

    fn paint_terrain_cell(
        &self,
        samples: &Grid<[f32; 2]>,
        cell: Cell,
        chunk: &Chunk<'_>,
        mut put: impl FnMut(usize, usize, Rgb),
    ) {
        const FOAM: Rgb = [232.0, 246.0, 244.0];
        let biome = chunk.layers.terrain.biome[cell];
        let size = chunk.zoom.pixels_per_cell();
        let rows = square(samples, cell);
        let shoreline = self.heights.water_level();
        let wet = rows.iter().flat_map(|row| row.iter()).filter(|sample| sample[0] < shoreline).count();
        // Up close the water is painted later, as a layer of its own.
        let wet = if self.is_close(chunk) { 0 } else { wet };
        let grain = (size >= 8).then(|| Grain::new(cell, biome, size));
        for y in 0..size {
            let (row, down) = between(y, size);
            let line = [0, 1, 2].map(|column| blend(rows[row][column], rows[row + 1][column], down));
            for x in 0..size {
                let (column, across) = between(x, size);
                let [level, light] = blend(line[column], line[column + 1], across);
                // `wet` counts the water among the nine cells round this one.
                let colour = match wet {
                    0 => lit(self.heights.land.at(level), light),
                    9 => self.heights.sea.at(level),
                    _ => {
                        let east = line[column + 1][0] - line[column][0];
                        let [above, below] = [row, row + 1]
                            .map(|row| blend(rows[row][column], rows[row][column + 1], across)[0]);
                        let cells_inland = (level - shoreline)
                            / (east * east + (below - above) * (below - above)).sqrt().max(1e-6);
                        let sea = blend(
                            self.heights.sea.at(level),
                            FOAM,
                            (0.8 + 1.7 * cells_inland).clamp(0.0, 0.7),
                        );
                        blend(
                            sea,
                            lit(self.heights.land.at(level), light),
                            (cells_inland * size as f32 + 0.5).clamp(0.0, 1.0),
                        )
                    }
                };
                put(x, y, grain.as_ref().map_or(colour, |grain| grain.over(colour, x, y)));
            }
        }
    }
}
