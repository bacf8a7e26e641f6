//! Where the pixels of an exported image lie on the map.

use super::resolution::Resolution;
use crate::{
    cancel::checkpoint,
    grid::{Cell, Grid, Region, Symmetry, Twins, shifted},
    world::World,
};
use std::array::from_fn;

/// Pixels laid over a map, with the corner pixels on the corner cells.
pub(super) struct PixelGrid {
    pub map: Region,
    pub pixels: Region,
    /// The pixels that the map's symmetry takes to each other, if the image is to keep that symmetry.
    twins: Option<Twins>,
}

impl PixelGrid {
    /// The pixels for an image of `layer`. Without a resolution, a pixel is a cell.
    ///
    /// Rounding and ties would make the two sides of a symmetric layer differ a little. So if the layer
    /// has the map's symmetry, and the pixels can have it too, twin pixels are given the same value.
    pub fn new<T: PartialEq>(
        world: &World,
        resolution: Option<Resolution>,
        layer: &dyn Fn(Cell) -> T,
    ) -> Self {
        let map = world.region();
        let pixels = Region::new([0, 0], resolution.map_or(map.size, |Resolution(size)| size));
        let symmetry = world.scenario().map.symmetry;
        let twins = Twins::new(symmetry, pixels);
        let suits_pixels = symmetry != Symmetry::None
            && symmetry.is_exact()
            && twins.of(pixels.origin).all(|corner| pixels.contains(corner));
        let keeps_symmetry = suits_pixels && is_symmetric(layer, &Twins::new(symmetry, map));
        Self { map, pixels, twins: keeps_symmetry.then_some(twins) }
    }

    pub fn has_a_pixel_per_cell(&self) -> bool {
        self.pixels.size == self.map.size
    }

    /// Where a pixel lies among the cells.
    pub fn on_map(&self, pixel: Cell) -> Position {
        let position = rescale(pixel, self.pixels, self.map);
        Position { before: shifted(self.map.origin, position.before), ..position }
    }

    /// Where a cell lies among the pixels.
    pub fn in_image(&self, cell: Cell) -> Position {
        rescale(from_fn(|axis| cell[axis] - self.map.origin[axis]), self.map, self.pixels)
    }

    /// A pixel, and the others that must have its value.
    pub fn twins_of(&self, pixel: Cell) -> impl Iterator<Item = Cell> {
        let others = self.twins.iter().flat_map(move |twins| twins.of(pixel).skip(1));
        std::iter::once(pixel).chain(others)
    }

    /// An image with `value` at each pixel.
    pub fn image<T: Copy + Default + Send>(&self, value: &(dyn Fn(Cell) -> T + Sync)) -> Grid<T> {
        Grid::from_cells(self.pixels, |pixel| value(self.first_twin(pixel)))
    }

    fn first_twin(&self, pixel: Cell) -> Cell {
        self.twins.as_ref().and_then(|twins| twins.of(pixel).min()).unwrap_or(pixel)
    }
}

fn is_symmetric<T: PartialEq>(layer: &dyn Fn(Cell) -> T, twins: &Twins) -> bool {
    let map = twins.map;
    map.row_starts().all(|[west, y]| {
        checkpoint();
        (west..map.end(0)).all(|x| {
            let own = layer([x, y]);
            twins.of([x, y]).skip(1).all(|twin| map.contains(twin) && layer(twin) == own)
        })
    })
}

/// A point between the samples of a grid, which are cells or pixels.
#[derive(Clone, Copy)]
pub(super) struct Position {
    /// The sample at the point, or the nearest one to its north-west.
    pub before: Cell,
    /// How far the point lies towards the next column and the next row, from 0 to 1.
    pub fraction: [f32; 2],
}

impl Position {
    pub fn nearest(self) -> Cell {
        shifted(self.before, self.fraction.map(|share| i64::from(share >= 0.5)))
    }

    /// The four samples of `grid` round the point, in reading order, each with its bilinear weight.
    pub fn surrounding(self, grid: Region) -> [(Cell, f32); 4] {
        let [east, south] = self.fraction;
        let west = 1.0 - east;
        let north = 1.0 - south;
        [([0, 0], west * north), ([1, 0], east * north), ([0, 1], west * south), ([1, 1], east * south)]
            .map(|(step, weight)| (grid.nearest(shifted(self.before, step)), weight))
    }
}

/// Carries a sample from one grid to another whose corner samples are at the same points.
/// It works in whole numbers, so that a sample that falls on another does so exactly.
fn rescale(offset: Cell, from: Region, to: Region) -> Position {
    let gaps = from.size.map(|side| (side as i64 - 1).max(1));
    let scaled: Cell = from_fn(|axis| offset[axis] * (to.size[axis] as i64 - 1));
    Position {
        before: from_fn(|axis| scaled[axis] / gaps[axis]),
        fraction: from_fn(|axis| (scaled[axis] % gaps[axis]) as f32 / gaps[axis] as f32),
    }
}
