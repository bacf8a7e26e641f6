//! Territories, tinted in the colours of their starts.

mod borders;

use super::{
    canvas::{blend, opaque},
    marks::flock_colour,
};
use crate::{
    grid::{Cell, Grid, Region, shifted},
    sites::{
        Report,
        balance::{Balancer, NOBODY},
    },
    swarm::Point,
    world::World,
};
use image::RgbaImage;

/// The most samples a side, while the borders move and once they rest.
const SKETCH_SIDE: usize = 256;
const FINAL_SIDE: usize = 1024;

pub(crate) struct TerritoryPicture {
    /// The cells under `tint`, which may reach a little past the map.
    pub region: Region,
    /// With straight alpha. It is stronger along the borders.
    pub tint: RgbaImage,
    pub borders: Vec<Vec<Point>>,
}

impl TerritoryPicture {
    pub fn of_search(balancer: &Balancer) -> Option<Self> {
        Some(Self::new(balancer.cache.world.region(), SKETCH_SIDE, balancer.sketch()?))
    }

    pub fn of_result(world: &World, report: &Report) -> Option<Self> {
        let owners = world.territories(report)?;
        let flock = |cell| report.sites.get(usize::from(owners[cell])).and_then(|site| site.flock);
        Some(Self::new(world.region(), FINAL_SIDE, |cell| flock(cell).map_or(NOBODY, |flock| flock as u8)))
    }

    fn new(map: Region, most_samples: usize, flock: impl Fn(Cell) -> u8 + Sync) -> Self {
        let stride = map.size[0].max(map.size[1]).div_ceil(most_samples);
        let samples = Region::new([0, 0], map.size.map(|side| side.div_ceil(stride)));
        let cell =
            |sample: Cell| shifted(map.origin, sample.map(|at| at * stride as i64 + stride as i64 / 2));
        let flocks = Grid::from_cells(samples, |sample| flock(map.nearest(cell(sample))));
        let place = |point: Point| [0, 1].map(|axis| map.origin[axis] as f64 + point[axis] * stride as f64);
        Self {
            region: Region::new(map.origin, samples.size.map(|side| side * stride)),
            tint: tint(&flocks),
            borders: borders::trace(&flocks)
                .into_iter()
                .map(|line| line.into_iter().map(place).collect())
                .collect(),
        }
    }

    /// Tints a picture of the whole `map`.
    pub fn lay_over(&self, image: &mut RgbaImage, map: Region) {
        let (size, samples) = ([image.width(), image.height()], [self.tint.width(), self.tint.height()]);
        let sample = |pixel: u32, axis: usize| {
            let cells = (f64::from(pixel) + 0.5) / f64::from(size[axis]) * map.size[axis] as f64;
            (cells / self.region.size[axis] as f64 * f64::from(samples[axis])) as u32
        };
        for (x, y, pixel) in image.enumerate_pixels_mut() {
            let [red, green, blue, alpha] = self.tint.get_pixel(sample(x, 0), sample(y, 1)).0.map(f32::from);
            pixel.0 = opaque(blend(
                [0, 1, 2].map(|channel| pixel[channel].into()),
                [red, green, blue],
                alpha / 255.0,
            ));
        }
    }
}

fn tint(flocks: &Grid<u8>) -> RgbaImage {
    let (region, [width, height]) = (flocks.region(), flocks.region().size);
    let band = (width.max(height) as f32 / 60.0).max(1.5);
    // The distance to a border, by a sweep each way.
    let mut gaps = vec![band; region.count()];
    let forwards = (0..gaps.len()).map(|index| (index, -1));
    for (index, side) in forwards.chain((0..gaps.len()).rev().map(|index| (index, 1))) {
        let (cell, own) = (region.cell_of(index), flocks.values()[index]);
        for (step, length) in [([side, 0], 1.0), ([0, side], 1.0), ([side, side], 1.4), ([-side, side], 1.4)]
        {
            let next = shifted(cell, step);
            if let Some(theirs) = flocks.get(next).filter(|&theirs| theirs != NOBODY) {
                gaps[index] =
                    gaps[index].min(if theirs == own { gaps[region.index_of(next)] + length } else { 0.0 });
            }
        }
    }
    // A clear pixel keeps the colour before it, or filtering would darken the shores.
    let mut colour = flock_colour(0);
    let pixels = flocks.values().iter().zip(gaps).flat_map(|(&flock, gap)| {
        if flock == NOBODY {
            return colour.faded(0.0);
        }
        colour = flock_colour(flock.into());
        colour.faded(0.16 + 0.74 * (1.6 * (1.0 - gap / band) * (1.0 - gap / band)).min(1.0))
    });
    RgbaImage::from_raw(width as u32, height as u32, pixels.collect()).unwrap_or_default()
}
