//! Paints a map as an atlas would, where heights alone do not give the colours: it has lakes, dry
//! land below sea level, or vegetation.
//!
//! The land comes first, then the rivers, and open water last, so that a river ends at the shore.

mod colours;

pub(crate) use colours::{river_colour, vegetation_colour};

use super::{
    Painter,
    canvas::{Rgb, blend, colour_of, opaque},
    chunk::{Chunk, between, square},
    grain::Grain,
    palette::BACKDROP,
    scenery::Roughness,
};
use crate::{
    grid::{Cell, Grid, Region, shifted},
    terrain::{Biome, SurfaceType},
};
use colours::{BINOMIAL, COASTLINE};
use image::RgbaImage;

/// The first of the two values that [`Painter::shore`] gives. They are an array, to be blended together.
const DRYNESS: usize = 0;

impl Painter {
    /// A cell's colour from afar.
    pub(super) fn atlas_colour(&self, cell: Cell) -> Rgb {
        if self.is_wet(cell) {
            self.water_colour(self.water_height(cell))
        } else {
            self.shaded(self.land_colour(cell), self.corner_light(cell))
        }
    }

    pub(super) fn paint_in_layers(&self, chunk: &Chunk<'_>, image: &mut RgbaImage) {
        let map = self.world.region();
        let shores = Grid::from_cells(chunk.region.grown(1), |cell| self.shore(map.nearest(cell)));
        if self.is_atlas(chunk) {
            self.paint_land(chunk, &shores, image);
        } else {
            self.paint_up_close(chunk, image);
        }
        if self.is_close(chunk) {
            self.roughen(chunk, image);
        }
        self.paint_rivers(chunk, image);
        self.paint_water(chunk, &shores, image);
        if self.is_close(chunk) {
            self.paint_scenery(chunk, image);
        }
    }

    fn paint_land(&self, chunk: &Chunk<'_>, shores: &Grid<[f32; 2]>, image: &mut RgbaImage) {
        let size = chunk.zoom.pixels_per_cell();
        let map = self.world.region();
        let around = shores.region();
        let is_offshore = |cell: Cell| shores[cell][DRYNESS] <= -0.5;
        let colours = Grid::from_cells(around, |cell| {
            if is_offshore(cell) { COASTLINE } else { self.land_colour(map.nearest(cell)) }
        });
        let lights = Grid::from_cells(around, |cell| [self.corner_light(cell)]);
        for cell in chunk.region.cells().filter(|&cell| !is_offshore(cell)) {
            let rows = square(&colours, cell);
            let biome = self.world.layers.terrain.biome[cell];
            let [_, north, south] = square(&lights, cell);
            let grain = (size >= 8).then(|| Grain::new(cell, self.grain_of(cell, biome), size));
            for (y, pixels) in chunk.pixels_of(cell, image).enumerate() {
                let (row, down) = between(y, size);
                let line = [0, 1, 2].map(|column| blend(rows[row][column], rows[row + 1][column], down));
                let [west, east] =
                    [1, 2].map(|column| blend(north[column], south[column], (y as f32 + 0.5) / size as f32));
                for (x, pixel) in pixels.iter_mut().enumerate() {
                    let (column, across) = between(x, size);
                    let [light] = blend(west, east, (x as f32 + 0.5) / size as f32);
                    let colour = self.shaded(blend(line[column], line[column + 1], across), light);
                    *pixel = opaque(grain.as_ref().map_or(colour, |grain| grain.over(colour, x, y)));
                }
            }
        }
    }

    fn paint_water(&self, chunk: &Chunk<'_>, shores: &Grid<[f32; 2]>, image: &mut RgbaImage) {
        let size = chunk.zoom.pixels_per_cell();
        let line_width = (0.5 + 0.12 * size as f32).min(1.6);
        let roughness = self.is_close(chunk).then(|| Roughness::at(size));
        let ink = if roughness.is_some() { 0.45 } else { 0.8 };
        for cell in chunk.region.cells().filter(|&cell| shores[cell][DRYNESS] < 0.5) {
            let rows = square(shores, cell);
            for (y, pixels) in chunk.pixels_of(cell, image).enumerate() {
                let (row, down) = between(y, size);
                let line = [0, 1, 2].map(|column| blend(rows[row][column], rows[row + 1][column], down));
                let rough = roughness.map(|roughness| roughness.row(cell, y));
                for (x, pixel) in pixels.iter_mut().enumerate() {
                    let (column, across) = between(x, size);
                    let [mut shore, height] = blend(line[column], line[column + 1], across);
                    let east = line[column + 1][DRYNESS] - line[column][DRYNESS];
                    let [above, below] = [row, row + 1]
                        .map(|row| blend(rows[row][column], rows[row][column + 1], across)[DRYNESS]);
                    let rise = (east * east + (below - above) * (below - above)).sqrt().max(0.2);
                    let mut water = self.water_colour(height);
                    let mut land = colour_of(*pixel);
                    if let Some([bump, light]) = rough.map(|row| row[x]) {
                        shore += 0.2 * bump * (0.5 - shore.abs());
                        water = surf(water, shore, bump, light);
                        land = beach(land, shore, light);
                    }
                    let pixels_inland = shore / rise * size as f32;
                    let colour = blend(water, land, (pixels_inland + 0.5).clamp(0.0, 1.0));
                    *pixel = opaque(blend(
                        colour,
                        COASTLINE,
                        ink * (line_width + 0.3 - pixels_inland.abs()).clamp(0.0, 1.0),
                    ));
                }
            }
        }
    }

    /// Covers the cells that are no part of the map.
    pub(super) fn blank_outside(&self, chunk: &Chunk<'_>, image: &mut RgbaImage) {
        let size = chunk.zoom.pixels_per_cell();
        let block = chunk.zoom.cells_per_pixel();
        for (x, y, pixel) in image.enumerate_pixels_mut() {
            let step = [x, y].map(|at| (at as usize / size * block + block / 2) as i64);
            if self.world.is_outside(chunk.region.nearest(shifted(chunk.region.origin, step))) {
                pixel.0 = opaque(BACKDROP.map(f32::from));
            }
        }
    }

    /// Cells outside the map count as land, so that no shore is drawn along them.
    #[inline]
    fn is_wet(&self, cell: Cell) -> bool {
        let terrain = &self.world.layers.terrain;
        terrain.biome[cell] == Biome::Water && !terrain.is(cell, SurfaceType::Outside)
    }

    /// How dry a cell and its neighbours are, from −½ to ½, and the height that colours the water there.
    fn shore(&self, cell: Cell) -> [f32; 2] {
        let map = self.world.region();
        let is_wet = self.is_wet(cell);
        let mut dry = -0.5f32;
        let mut water = is_wet.then_some(cell);
        for (near, weight) in Region::around(cell, 1).cells().map(|near| map.nearest(near)).zip(BINOMIAL) {
            if self.is_wet(near) { water = water.or(Some(near)) } else { dry += weight }
        }
        // A cell keeps to its own side of the shore, however few of its neighbours do.
        let dry = if is_wet { dry.min(-0.12) } else { dry.max(0.12) };
        [dry, water.map_or(self.heights.water_level(), |cell| self.water_height(cell))]
    }
}

/// Ripples, and shallows with broken lines of foam. `shore` falls from 0 to −½ away from the land.
#[inline(always)]
fn surf(water: Rgb, shore: f32, bump: f32, light: f32) -> Rgb {
    const FOAM: Rgb = [240.0, 250.0, 250.0];
    let line = |at: f32, width: f32| (1.0 - (shore - at).abs() / width).max(0.0);
    let foam = 0.2 * line(0.0, 0.5)
        + 0.75 * line(-0.05, 0.07)
        + line(-0.22, 0.035) * (0.5 + bump).max(0.0)
        + line(-0.37, 0.02) * (0.3 - bump).max(0.0);
    blend(water.map(|channel| channel * (1.0 + 0.03 * light)), FOAM, foam.min(0.9))
}

/// Sand, darker where it is wet.
#[inline(always)]
fn beach(land: Rgb, shore: f32, light: f32) -> Rgb {
    const SAND: Rgb = [234.0, 218.0, 170.0];
    // Ground that is blue already is a river, and gets no sand.
    let dryness = ((land[0] + 45.0 - land[2]) / 30.0).clamp(0.0, 1.0);
    let sand = SAND.map(|channel| channel * ((0.84 + 2.2 * shore).min(1.0) + 0.04 * light));
    blend(land, sand, dryness * ((0.21 - shore) * 22.0).clamp(0.0, 0.9))
}
