//! Heightmaps, which keep the ground under each site at the site's height.

use super::{
    pixel_grid::{PixelGrid, Position},
    resolution::Resolution,
};
use crate::{
    export::images::encode,
    grid::{Cell, Grid, shifted},
    sites::{Report, Site},
    world::World,
};
use image::ExtendedColorType;
use std::{
    collections::BTreeMap,
    io::{self, Write},
    ops::Range,
};

/// How far the exported ground may lie from a site's `height`.
const TOLERANCE: f32 = 0.005;
/// The error that levelling aims for. It leaves room for rounding, and for sites that share a pixel.
const TARGET_ERROR: f32 = 0.004;
/// Levelling one site can disturb its neighbour, so all are levelled in turn this many times.
const LEVELLING_ROUNDS: usize = 32;

/// The map's heights at an export's resolution.
pub(in crate::export) struct HeightImage<'a> {
    cells: &'a Grid<f32>,
    sites: &'a [Site],
    grid: PixelGrid,
    /// The heights of the pixels that were moved to meet a site.
    levelled: BTreeMap<Cell, f32>,
}

impl<'a> HeightImage<'a> {
    pub fn new(world: &'a World, report: &'a Report, resolution: Option<Resolution>) -> Self {
        let cells: &Grid<f32> = &world.layers.terrain.height;
        let grid = PixelGrid::new(world, resolution, &|cell| cells[cell]);
        let mut image = Self { cells, sites: &report.sites, grid, levelled: BTreeMap::new() };
        for _ in 0..LEVELLING_ROUNDS {
            report.sites.iter().for_each(|site| image.level(site));
        }
        image
    }

    /// A warning, if there are too few pixels for every site to have its own height.
    pub fn coarseness_warning(&self) -> Option<String> {
        let count = self.sites.iter().filter(|site| self.error_at(site) > TOLERANCE - 1.0 / 65_535.0).count();
        (count > 0).then(|| {
            format!(
                "a resolution of {} is too coarse: the ground is more than {TOLERANCE} from the height of {count} of the sites",
                Resolution(self.grid.pixels.size)
            )
        })
    }

    pub fn write_png16(&self, out: &mut dyn Write) -> io::Result<()> {
        let samples = self.samples();
        encode(bytemuck::cast_slice(samples.values()), self.grid.pixels.size, ExtendedColorType::L16, out)
    }

    pub fn write_r16(&self, out: &mut dyn Write) -> io::Result<()> {
        self.samples().rows(self.grid.pixels).try_for_each(|row| {
            out.write_all(&row.iter().flat_map(|sample| sample.to_le_bytes()).collect::<Vec<_>>())
        })
    }

    fn samples(&self) -> Grid<u16> {
        let sample = |height: f32| (f64::from(height) * 65_535.0).round() as u16;
        if self.grid.has_a_pixel_per_cell() {
            return self.grid.image(&|pixel| sample(self.cells[shifted(self.grid.map.origin, pixel)]));
        }
        let mut samples = self.grid.image(&|pixel| sample(self.interpolated(pixel)));
        for (&pixel, &height) in &self.levelled {
            samples.set(pixel, sample(height));
        }
        samples
    }

    fn at(&self, pixel: Cell) -> f32 {
        self.levelled.get(&pixel).copied().unwrap_or_else(|| self.interpolated(pixel))
    }

    fn interpolated(&self, pixel: Cell) -> f32 {
        let map = self.grid.map;
        let Position { before: [x, y], fraction: [east, south] } = self.grid.on_map(pixel);
        let along_row = |y| catmull_rom(|x| self.cells[[x, y]], map.origin[0]..map.end(0), x, east);
        catmull_rom(along_row, map.origin[1]..map.end(1), y, south).clamp(0.0, 1.0)
    }

    /// How far the ground is from a site's height, in the worst of the ways in which an engine may find it.
    ///
    /// An engine may cut the square of four pixels into triangles along either diagonal, or take the
    /// nearest pixel. If it blends all four, the result lies between those of the two diagonals.
    fn error_at(&self, site: &Site) -> f32 {
        let position = self.grid.in_image(site.cell());
        let [east, south] = position.fraction;
        let pixels = position.surrounding(self.grid.pixels);
        let blended: f32 = pixels.iter().map(|&(pixel, weight)| self.at(pixel) * weight).sum();
        let [north_west, north_east, south_west, south_east] = pixels.map(|(pixel, _)| self.at(pixel));
        // The twist is 0 if the four pixels lie in a plane, and then every way gives the same ground.
        let twist = north_west - north_east - south_west + south_east;
        let south_east_weights = [east.min(south), (east + south - 1.0).max(0.0)];
        let on_triangles = south_east_weights.map(|weight| blended + twist * (weight - east * south));
        let nearest = Some(position.nearest()).filter(|&pixel| !self.is_corner(pixel));
        let grounds = on_triangles.into_iter().chain(nearest.map(|pixel| self.at(pixel)));
        grounds.map(|ground| (ground - site.height).abs()).fold(0.0, f32::max)
    }

    /// Draws the pixels round a site towards its height, no further than it needs. The map's corners stay.
    fn level(&mut self, site: &Site) {
        let error = self.error_at(site);
        for (pixel, weight) in self.grid.in_image(site.cell()).surrounding(self.grid.pixels) {
            if error > TARGET_ERROR && weight > 0.0 && !self.is_corner(pixel) {
                let height = site.height + (self.at(pixel) - site.height) * TARGET_ERROR / error;
                self.levelled.extend(self.grid.twins_of(pixel).map(|twin| (twin, height)));
            }
        }
    }

    fn is_corner(&self, pixel: Cell) -> bool {
        (0..2).all(|axis| pixel[axis] == 0 || pixel[axis] == self.grid.pixels.last()[axis])
    }
}

/// The Catmull-Rom curve through the samples in `range`, at `share` of the way from sample `at` to the next.
fn catmull_rom(sample: impl Fn(i64) -> f32, range: Range<i64>, at: i64, share: f32) -> f32 {
    let from = sample(at);
    if share == 0.0 {
        return from;
    }
    let to = sample(at + 1);
    let rise = to - from;
    let start_slope = if at > range.start { (to - sample(at - 1)) / 2.0 } else { rise };
    let end_slope = if at + 2 < range.end { (sample(at + 2) - from) / 2.0 } else { rise };
    let bend = (start_slope - rise) * (1.0 - share) + (rise - end_slope) * share;
    from + share * (rise + (1.0 - share) * bend)
}
