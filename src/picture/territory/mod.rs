//! Territories, tinted in the colours of their starts.

mod borders;

use super::{
    canvas::{blend, opaque},
    colours::{Emphasis, start_colour, teams_of},
};
use crate::{
    cancel::checkpoint,
    grid::{Cell, Grid, Region, shifted, step_length},
    schema::Colour,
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

/// The territories of balanced starts, ready to be laid over a map.
pub(crate) struct TerritoryPicture {
    /// The cells under `tint`, which may reach a little past the map.
    pub region: Region,
    /// With straight alpha. It is stronger along the fronts.
    pub tint: RgbaImage,
    /// With teams, the lines between all territories.
    pub borders: Vec<Vec<Point>>,
    /// The lines between rivals.
    pub fronts: Vec<Vec<Point>>,
}

impl TerritoryPicture {
    pub fn of_search(balancer: &Balancer) -> Option<Self> {
        Some(Self::new(&balancer.cache.world, SKETCH_SIDE, balancer.teams(), &balancer.sketch()?))
    }

    pub fn of_result(world: &World, report: &Report) -> Option<Self> {
        let owners = world.territories(report)?;
        let flock = |cell| report.sites.get(usize::from(owners[cell])).and_then(|site| site.flock);
        Some(Self::new(world, FINAL_SIDE, &teams_of(report), &|cell| {
            flock(cell).map_or(NOBODY, |flock| flock as u8)
        }))
    }

    /// `flock` gives the owner of a cell, and `teams` has each flock's team, if any.
    fn new(world: &World, most_samples: usize, teams: &[usize], flock: &(dyn Fn(Cell) -> u8 + Sync)) -> Self {
        let map = world.region();
        let stride = map.size[0].max(map.size[1]).div_ceil(most_samples);
        let samples = Region::new([0, 0], map.size.map(|side| side.div_ceil(stride)));
        let cell =
            |sample: Cell| shifted(map.origin, sample.map(|at| at * stride as i64 + stride as i64 / 2));
        let flocks = Grid::from_slow_cells(samples, &|sample| flock(map.nearest(cell(sample))));
        let place = |point: Point| [0, 1].map(|axis| map.origin[axis] as f64 + point[axis] * stride as f64);
        let sides =
            flocks.map(samples, |flock| teams.get(usize::from(flock)).map_or(flock, |&team| team as u8));
        let lines = |owners| {
            borders::trace(owners).into_iter().map(|line| line.into_iter().map(place).collect()).collect()
        };
        Self {
            region: Region::new(map.origin, samples.size.map(|side| side * stride)),
            tint: tint(&flocks, &sides, teams, &Emphasis::of(world.scenario())),
            borders: if teams.is_empty() { Vec::new() } else { lines(&flocks) },
            fronts: lines(&sides),
        }
    }

    /// Tints a picture of the whole `map`.
    pub fn lay_over(&self, image: &mut RgbaImage, map: Region) {
        let size = [image.width(), image.height()];
        let samples = [self.tint.width(), self.tint.height()];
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

/// `sides` has the same number for the territories of allies.
fn tint(flocks: &Grid<u8>, sides: &Grid<u8>, teams: &[usize], emphasis: &Emphasis) -> RgbaImage {
    let Emphasis { opacity, border_opacity, .. } = *emphasis;
    let [width, height] = flocks.region().size;
    let band = (width.max(height) as f32 / 60.0).max(1.5);
    let colours: Vec<Colour> = (0..NOBODY).map(|flock| start_colour(flock.into(), teams)).collect();
    // A clear pixel keeps the colour before it, or filtering would darken the shores.
    let mut colour = colours[0];
    let pixels =
        flocks.values().iter().zip(distances_to_fronts(sides, band)).flat_map(|(&flock, distance)| {
            let Some(&own) = colours.get(usize::from(flock)) else { return colour.faded(0.0) };
            colour = own;
            let nearness = 1.0 - distance / band;
            colour.faded(opacity + (border_opacity - opacity) * (1.6 * nearness * nearness).min(1.0))
        });
    RgbaImage::from_raw(width as u32, height as u32, pixels.collect()).unwrap_or_default()
}

/// Roughly how far each sample is from another side's land, up to `limit`. One sweep runs forwards and one backwards.
fn distances_to_fronts(sides: &Grid<u8>, limit: f32) -> Vec<f32> {
    let region = sides.region();
    let mut distances = vec![limit; region.count()];
    let mut visit = |index: usize, behind: i64| {
        let cell = region.cell_of(index);
        if cell[0] == 0 {
            checkpoint();
        }
        for step in [[behind, 0], [0, behind], [behind, behind], [-behind, behind]] {
            let next = shifted(cell, step);
            let distance = match sides.get(next) {
                None | Some(NOBODY) => continue,
                Some(side) if side == sides[cell] => distances[region.index_of(next)] + step_length(step),
                Some(_) => 0.0,
            };
            distances[index] = distances[index].min(distance);
        }
    };
    (0..region.count()).for_each(|index| visit(index, -1));
    (0..region.count()).rev().for_each(|index| visit(index, 1));
    distances
}
