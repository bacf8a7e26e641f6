//! Paints a world. The window, `map.png`, the glTF texture and recordings all use this one painter.

mod atlas;
mod canvas;
mod deposits;
mod features;
mod ground;
#[cfg(any(feature = "app", test))]
pub(crate) mod landscape;
pub(crate) mod marks;
mod palette;
mod rivers;
mod scenery;
pub(crate) mod surface;
#[cfg(feature = "app")]
mod surroundings;
pub(crate) mod territory;
#[cfg(test)]
mod tests;
pub(crate) mod tileset;

pub use palette::Layer;
#[cfg(feature = "app")]
pub(crate) use {
    atlas::{river_colour, vegetation_colour},
    palette::NO_VALUE,
};

use crate::{
    grid::{Region, shifted},
    swarm::Point,
    world::{Layers, World},
};
use deposits::{Vein, find_veins, has_veins};
use image::RgbaImage;
use marks::{Shape, Shapes};
use palette::{Ramp, Relief};
use rayon::prelude::*;
use tileset::{TILE_SIZE, Tile};

/// The side of a chunk, the unit in which large pictures are painted.
pub(crate) const CHUNK_PIXELS: u32 = 256;

/// The colour that the surroundings fade towards, and that shows where there is no world.
pub(crate) const BACKDROP: [u8; 3] = [18, 22, 30];

/// Pixels per cell, as a power of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Zoom(pub i32);

impl Zoom {
    /// The largest zoom that gives at most this many pixels a cell.
    pub fn at_most(pixels_per_cell: f64) -> Self {
        Self((pixels_per_cell.log2().floor() as i32).clamp(-12, TILE_SIZE.ilog2() as i32))
    }

    /// The largest zoom at which a map's longer side takes at most this many pixels.
    pub fn fitting(map: Region, pixels: usize) -> Self {
        Self::at_most(pixels as f64 / map.size[0].max(map.size[1]) as f64)
    }

    pub fn factor(self) -> f64 {
        self.pixels_per_cell() as f64 / self.cells_per_pixel() as f64
    }

    /// Whether each deposit has an icon of its own. Further out, a vein has one.
    pub fn has_single_icons(self) -> bool {
        self.pixels_per_cell() >= 16
    }

    fn pixels_per_cell(self) -> usize {
        1 << self.0.max(0)
    }

    fn cells_per_pixel(self) -> usize {
        1 << (-self.0).max(0)
    }

    pub fn pixels(self, cells: usize) -> u32 {
        (cells * self.pixels_per_cell()).div_ceil(self.cells_per_pixel()) as u32
    }

    /// The side of a chunk in cells.
    pub fn chunk_cells(self) -> usize {
        CHUNK_PIXELS as usize * self.cells_per_pixel() / self.pixels_per_cell()
    }
}

/// What to show of a world.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
pub struct Style {
    /// What lies under the overlays.
    pub layer: Layer,
    /// One bit for each kind of resource to show, in catalogue order.
    pub resources: u32,
    /// Whether rivers are drawn.
    pub rivers: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self { layer: Layer::Terrain, resources: u32::MAX, rivers: true }
    }
}

struct ShownKind {
    bit: u32,
    tile: Tile,
    tint: [u8; 4],
    /// Where kinds share a spot, the weightier is drawn.
    weight: f32,
    is_hazard: bool,
    /// The share of a typical vein's cells that hold it.
    usual_share: f32,
}

/// A part of a world at one zoom.
struct Patch<'a> {
    layers: &'a Layers,
    /// Absent outside the map.
    world: Option<&'a World>,
    region: Region,
    zoom: Zoom,
    has_icons: bool,
}

impl Patch<'_> {
    fn pixel(&self, at: Point) -> [f32; 2] {
        [0, 1].map(|axis| ((at[axis] - self.region.origin[axis] as f64) * self.zoom.factor()) as f32)
    }
}

pub(crate) struct Painter {
    pub world: World,
    pub style: Style,
    /// The values at the ends of `ramp`.
    pub range: [f32; 2],
    pub veins: Vec<Vein>,
    ramp: Ramp,
    relief: Relief,
    kinds: Vec<ShownKind>,
    cover_key: u64,
}

impl Painter {
    pub fn new(world: &World, style: &Style) -> Self {
        let scenario = world.scenario();
        let shown = (0..).zip(scenario.resources.iter()).filter(|(bit, _)| style.resources >> bit & 1 == 1);
        let mut kinds: Vec<_> = shown
            .map(|(bit, (_, kind))| ShownKind {
                bit,
                tile: Tile::mark(kind.mark),
                tint: kind.colour.faded(1.0),
                weight: kind.value.abs() as f32,
                is_hazard: kind.value < 0.0,
                usual_share: (0.7 * kind.density as f32).max(0.05),
            })
            .collect();
        kinds.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        Self {
            world: world.clone(),
            style: style.clone(),
            range: style.layer.range(world),
            veins: if has_veins(world) { find_veins(world, &kinds) } else { Vec::new() },
            ramp: Ramp::new(|share| style.layer.colour(share)),
            relief: Relief::new(&scenario.terrain),
            kinds,
            cover_key: scenario.seed.key("cover"),
        }
    }

    /// Whether a painter for this world and style would paint the same.
    #[cfg(feature = "app")]
    pub fn matches(&self, world: &World, style: &Style) -> bool {
        let (ours, theirs) = (self.world.scenario(), world.scenario());
        let same_values = match style.layer {
            Layer::Fitness => self.world.layers.fitness == world.layers.fitness,
            Layer::WaterDistance => ours.walking == theirs.walking,
            _ => true,
        };
        same_values
            && self.style == *style
            && self.world.layers.resources == world.layers.resources
            && (&ours.resources, &ours.cover, &ours.rivers)
                == (&theirs.resources, &theirs.cover, &theirs.rivers)
    }

    /// The whole map, painted in parallel.
    pub fn paint_map(&self, zoom: Zoom) -> RgbaImage {
        let (map, side) = (self.world.region(), zoom.chunk_cells());
        let [width, height] = map.size.map(|cells| zoom.pixels(cells));
        let mut image = RgbaImage::new(width, height);
        let row_bytes = 4 * width as usize;
        image.par_chunks_mut(row_bytes * CHUNK_PIXELS as usize).enumerate().for_each(|(band, bytes)| {
            for column in 0..map.size[0].div_ceil(side) {
                let corner = shifted(map.origin, [column, band].map(|index| (index * side) as i64));
                let chunk = self.paint(Region::new(corner, [side; 2]).overlap(&map), zoom);
                for (row, line) in bytes.chunks_mut(row_bytes).zip(chunk.chunks(4 * chunk.width() as usize)) {
                    row[4 * column * CHUNK_PIXELS as usize..][..line.len()].copy_from_slice(line);
                }
            }
        });
        let mut icons = Shapes::default();
        // A large picture is mostly seen reduced.
        let scale = (width.max(height) as f32 / 1000.0).max(1.0);
        for vein in self.veins.iter().filter(|_| !zoom.has_single_icons()) {
            if self.has_room(vein, zoom.factor() as f32 / scale) {
                self.mark_vein(vein, &mut icons);
            }
        }
        draw_shapes(&mut image, map, &icons.0, scale);
        image
    }

    /// A part of the map, without the veins' icons.
    fn paint(&self, region: Region, zoom: Zoom) -> RgbaImage {
        self.paint_patch(&self.patch(region, zoom))
    }

    /// A part of the map, to be seen at a slant.
    #[cfg(feature = "app")]
    pub fn paint_without_icons(&self, region: Region, zoom: Zoom) -> RgbaImage {
        self.paint_patch(&Patch { has_icons: false, ..self.patch(region, zoom) })
    }

    fn patch(&self, region: Region, zoom: Zoom) -> Patch<'_> {
        Patch { layers: &self.world.layers, world: Some(&self.world), region, zoom, has_icons: true }
    }

    fn paint_patch(&self, patch: &Patch<'_>) -> RgbaImage {
        let [width, height] = patch.region.size.map(|cells| patch.zoom.pixels(cells));
        let mut image = RgbaImage::new(width, height);
        let is_atlas = self.is_atlas(patch) && patch.zoom.0 >= 0;
        if is_atlas || self.is_close(patch) {
            self.paint_in_layers(patch, &mut image);
        } else {
            if patch.zoom.0 > 0 {
                self.paint_up_close(patch, &mut image);
            } else {
                self.paint_from_afar(patch, &mut image);
            }
            self.paint_rivers(patch, &mut image);
        }
        self.paint_fields(patch, &mut image);
        if is_atlas || patch.zoom.0 > 0 {
            self.paint_features(patch, &mut image);
        }
        if self.world.land.file.as_ref().is_some_and(|file| file.surface_types.is_some()) {
            self.blank_outside(patch, &mut image);
        }
        image
    }

    /// Whether shores, banks, rock and trees are drawn.
    #[inline]
    fn is_close(&self, patch: &Patch<'_>) -> bool {
        self.style.layer == Layer::Terrain && patch.world.is_some() && patch.zoom.pixels_per_cell() >= 8
    }

    /// Whether one kind has been singled out.
    #[inline]
    fn is_alone(&self) -> bool {
        self.kinds.len() == 1 && self.style.resources != u32::MAX
    }

    #[inline]
    fn is_atlas(&self, patch: &Patch<'_>) -> bool {
        let has_more =
            |world: &World| world.climate.is_some() || world.layers.terrain.surface_types.is_some();
        self.style.layer == Layer::Terrain && patch.world.is_some_and(has_more)
    }
}

/// Draws shapes on a picture of the whole map. `scale` enlarges their pixel sizes.
pub(crate) fn draw_shapes(image: &mut RgbaImage, map: Region, shapes: &[Shape], scale: f32) {
    let size = [image.width(), image.height()];
    let pixel = |at: &Point| {
        [0, 1].map(|axis| {
            ((at[axis] - map.origin[axis] as f64) / map.size[axis] as f64 * f64::from(size[axis])) as f32
        })
    };
    for shape in shapes {
        match shape {
            Shape::Sprite { at, nudge, size, tile, tint } => {
                let [x, y] = pixel(at);
                canvas::stamp(
                    image,
                    *tile,
                    [x + nudge[0] * scale, y + nudge[1] * scale],
                    size * scale,
                    *tint,
                );
            }
            Shape::Line { points, width, tint } => {
                let mut path = tiny_skia::PathBuilder::new();
                for [x, y] in points.iter().map(pixel) {
                    if path.is_empty() { path.move_to(x, y) } else { path.line_to(x, y) }
                }
                canvas::stroke(image, path, width * scale, *tint);
            }
        }
    }
}
