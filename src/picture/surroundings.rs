//! The endless world outside the map, generated as it is looked at.

use super::{
    BACKDROP, Painter, Zoom,
    canvas::{Rgb, blend, opaque},
    chunk::{Chunk, between},
    deposits::FIELD_MARGIN,
};
use crate::{
    grid::{Region, shifted},
    scenario::Scenario,
    world::{Layers, local_heights},
};
use image::RgbaImage;

impl Painter {
    /// Paints the map's part of `region`, and the world around it dimmed.
    pub fn paint_with_surroundings(&self, region: Region, zoom: Zoom) -> RgbaImage {
        let inside = region.overlap(&self.world.region());
        if inside == region {
            return self.paint(region, zoom);
        }
        let mut image = self.paint_outside(region, zoom);
        for pixel in image.pixels_mut() {
            let grey = (u32::from(pixel[0]) + 2 * u32::from(pixel[1]) + u32::from(pixel[2])) / 4;
            for (channel, backdrop) in pixel.0.iter_mut().zip(BACKDROP) {
                *channel = ((2 * u32::from(*channel) + grey + 5 * u32::from(backdrop)) / 8) as u8;
            }
        }
        if inside.count() > 0 {
            let [x, y] = [0, 1]
                .map(|axis| i64::from(zoom.pixels((inside.origin[axis] - region.origin[axis]) as usize)));
            image::imageops::replace(&mut image, &self.paint(inside, zoom), x, y);
        }
        image
    }

    /// Whether the endless world goes on from the map's edge. It does not where the map has land of its own making.
    fn has_surroundings(&self) -> bool {
        let scenario = self.world.scenario();
        scenario.function().is_none()
            && !scenario.has_board()
            && scenario.terrain.heightmap.is_none()
            && scenario.terrain.land_share.is_none()
            && !self.world.twins().is_symmetric()
    }

    fn paint_outside(&self, region: Region, zoom: Zoom) -> RgbaImage {
        let [width, height] = region.size.map(|side| zoom.pixels(side));
        if !self.has_surroundings() {
            let [red, green, blue] = BACKDROP;
            return RgbaImage::from_pixel(width, height, [red, green, blue, 255].into());
        }
        // From afar a world of coarser cells looks the same, and a chunk's cost stays bounded.
        let factor = zoom.cells_per_pixel();
        let scenario = coarsened(self.world.scenario(), factor);
        let region = Region::new(
            region.origin.map(|low| low.div_euclid(factor as i64)),
            region.size.map(|side| side / factor),
        );
        let zoom = Zoom(zoom.0.max(0));
        if scenario.has_landforms() {
            return self.paint_coasts(&scenario, region, zoom);
        }
        let layers = Layers::unchecked(
            &scenario,
            &self.world.terms(),
            region.grown(FIELD_MARGIN),
            self.world.land.stretch,
        );
        self.paint_chunk(&Chunk { layers: &layers, world: None, region, zoom, has_icons: true })
    }

    /// Only the coast is known beyond a map with landforms, so the land is plain, as an atlas draws it abroad.
    fn paint_coasts(&self, scenario: &Scenario, region: Region, zoom: Zoom) -> RgbaImage {
        const ABROAD: Rgb = [206.0, 198.0, 170.0];
        let heights = local_heights(scenario, region.grown(1), self.world.land.stretch);
        let size = zoom.pixels_per_cell();
        RgbaImage::from_fn(zoom.pixels(region.size[0]), zoom.pixels(region.size[1]), |x, y| {
            let [(column, across), (row, down)] = [x, y].map(|at| {
                let (first, share) = between(at as usize % size, size);
                ((at as usize / size + first) as i64 - 1, share)
            });
            let at = |x: i64, y: i64| [heights[shifted(region.origin, [column + x, row + y])]];
            let [height] = blend(blend(at(0, 0), at(1, 0), across), blend(at(0, 1), at(1, 1), across), down);
            opaque(if height < self.heights.water_level() { self.water_colour(height) } else { ABROAD })
                .into()
        })
    }
}

/// The same world on cells that are `factor` times as wide.
fn coarsened(scenario: &Scenario, factor: usize) -> Scenario {
    let mut coarse = scenario.clone();
    let terrain = &mut coarse.terrain;
    let by = factor as f64;
    terrain.scale /= by;
    terrain.warp /= by;
    terrain.island_radius /= by;
    terrain.island_centre = terrain.island_centre.map(|at| at / factor as i64);
    terrain.smoothing_radius /= factor as u32;
    terrain.max_slope *= by;
    // Octaves finer than the new cells would only alias.
    while factor > 1
        && terrain.octaves > 1
        && terrain.scale < 2.0 * libm::pow(terrain.lacunarity, f64::from(terrain.octaves - 1))
    {
        terrain.octaves -= 1;
    }
    coarse.strokes = scenario.strokes.coarsened(by);
    coarse.fitness.radius /= factor as u32;
    coarse.resources.iter_mut().for_each(|(_, kind)| kind.vein_scale /= by);
    coarse
}
