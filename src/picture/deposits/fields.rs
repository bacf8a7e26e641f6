//! Tints the ground where a kind lies thickly. The fewer kinds are shown, the bolder each is.

use super::{
    ShownKind, has_veins,
    richness::{EDGE, FINEST_BLOCK, blocks_over, richness},
};
use crate::{
    grid::{Cell, Grid, Region, shifted},
    picture::{
        Layer, Painter,
        canvas::{blend, colour_of, lightness, opaque},
        chunk::Chunk,
    },
    terrain::Biome,
};
use image::RgbaImage;

impl Painter {
    pub(in crate::picture) fn paint_fields(&self, chunk: &Chunk<'_>, image: &mut RgbaImage) {
        if self.shows_one_kind() && self.style.layer == Layer::Terrain {
            mute(image, lightness(colour_of(self.kinds[0].tint)));
        }
        if !has_veins(&self.world) {
            return;
        }
        let opacity = match self.kinds.len() {
            1 => 0.85,
            2..=4 => 0.55,
            _ if self.is_subdued() => 0.14,
            _ if self.world.climate.is_some() => 0.3,
            _ => 0.4,
        };
        // Single icons take over up close.
        let opacity = if chunk.zoom.has_single_icons() { 0.4 * opacity } else { opacity };
        let block = chunk.zoom.cells_per_pixel().max(FINEST_BLOCK);
        let blocks = blocks_over(chunk.region, block).grown(1);
        // Every field of many kinds would camouflage the land, so those without an icon are faint.
        let is_crowded = self.kinds.len() > 4 && chunk.zoom.pixels_per_cell() < 8;
        let marked = is_crowded.then(|| self.marked_blocks(blocks, block, 0.7 * chunk.zoom.factor() as f32));
        let sides = [Side::new(chunk, blocks, block, false), Side::new(chunk, blocks, block, true)];
        for kind in self.kinds.iter().rev() {
            let is_bold = |square: Cell| {
                let is_marked = |marked: &Grid<u32>| {
                    Region::new(square, [2, 2]).cells().any(|at| marked[at] >> kind.bit & 1 == 1)
                };
                marked.as_ref().is_none_or(|marked| chunk.world.is_some() && is_marked(marked))
            };
            for side in sides.iter().filter(|side| side.kinds >> kind.bit & 1 == 1) {
                if let Some(richness) = richness(&side.held, kind, blocks, block) {
                    Field { kind, richness, block, opacity, is_wet: side.is_wet }
                        .paint(chunk, image, &is_bold);
                }
            }
        }
    }
}

/// The resources on one side of the shore. Each side has fields of its own, so that none spills over it.
struct Side {
    is_wet: bool,
    held: Grid<u32>,
    /// One bit for each kind that is there.
    kinds: u32,
}

impl Side {
    /// As much of it as the richness of `blocks` depends on.
    fn new(chunk: &Chunk<'_>, blocks: Region, block: usize, is_wet: bool) -> Self {
        let blocks = blocks.grown(2);
        let cells =
            Region::new(blocks.origin.map(|at| at * block as i64), blocks.size.map(|count| count * block));
        let resources = &chunk.layers.resources;
        let held = Grid::from_rows(cells.overlap(&resources.region()), |start, row: &mut [u32]| {
            let cells =
                resources.row(start, row.len()).iter().zip(chunk.layers.terrain.biome.row(start, row.len()));
            for (kept, (&held, &biome)) in row.iter_mut().zip(cells) {
                *kept = if (biome == Biome::Water) == is_wet { held } else { 0 };
            }
        });
        Self { is_wet, kinds: held.values().iter().fold(0, |kinds, held| kinds | held), held }
    }
}

/// The share of the ground at a pixel that is water, from 0 to 1. It changes within a pixel or two of the shore.
#[inline]
fn wetness(chunk: &Chunk<'_>, pixel: [u32; 2]) -> f32 {
    let biomes = &chunk.layers.terrain.biome;
    let factor = chunk.zoom.factor() as f32;
    // Counted from the middle of the cell before the chunk, the position is never negative.
    let at = pixel.map(|at| (at as f32 + 0.5) / factor + 0.5);
    let first = shifted(chunk.region.origin, at.map(|at| at as i64 - 1));
    let is_wet =
        |step: Cell| f32::from(biomes[biomes.region().nearest(shifted(first, step))] == Biome::Water);
    let [across, down] = at.map(|at| at - at as u32 as f32);
    let [west, east] = blend([is_wet([0, 0]), is_wet([1, 0])], [is_wet([0, 1]), is_wet([1, 1])], down);
    (0.5 + (west + (east - west) * across - 0.5) * factor.max(1.0)).clamp(0.0, 1.0)
}

/// Greys the ground, away from the lightness of the one kind that is to stand out on it.
fn mute(image: &mut RgbaImage, against: f32) {
    let (gain, lift) = if against > 125.0 { (0.66, 0.0) } else { (0.62, 100.0) };
    for pixel in image.pixels_mut() {
        let colour = colour_of(pixel.0);
        pixel.0 = opaque(blend(colour, [lightness(colour); 3], 0.55).map(|channel| channel * gain + lift));
    }
}

/// Where one kind lies thickly, on one side of the shore.
struct Field<'a> {
    kind: &'a ShownKind,
    /// For each block of `block` cells a side.
    richness: Grid<f32>,
    block: usize,
    opacity: f32,
    is_wet: bool,
}

impl Field<'_> {
    /// Tints and outlines it. It is faint round the blocks that are not `is_bold`.
    fn paint(&self, chunk: &Chunk<'_>, image: &mut RgbaImage, is_bold: &dyn Fn(Cell) -> bool) {
        let &Self { kind, ref richness, block, opacity, is_wet } = self;
        let fill = colour_of(kind.tint);
        let outline = if lightness(fill) > 190.0 { fill } else { fill.map(|channel| 0.6 * channel) };
        let side = chunk.zoom.pixels(block) as f32;
        let size = [image.width(), image.height()];
        let [left, top] = chunk.region.origin.map(|at| (at as f64 * chunk.zoom.factor()).floor() as i64);
        let blocks = richness.region();
        // Each square lies between the centres of four blocks.
        for square in Region::new(blocks.origin, blocks.size.map(|side| side - 1)).cells() {
            let north = richness.row(square, 2);
            let south = richness.row(shifted(square, [0, 1]), 2);
            if north[0].max(north[1]).max(south[0]).max(south[1]) <= EDGE {
                continue;
            }
            let (opacity, rim_opacity) =
                if is_bold(square) { (opacity, 0.2 + 1.2 * opacity) } else { (0.3 * opacity, 0.2 * opacity) };
            let corner = chunk.pixel(square.map(|at| (at as f64 + 0.5) * block as f64));
            let span = |axis: usize| {
                let pixel = |at: f32| ((at - 0.5).ceil() as u32).min(size[axis]);
                (pixel(corner[axis])..pixel(corner[axis] + side))
                    .map(move |pixel| (pixel, (pixel as f32 + 0.5 - corner[axis]) / side))
            };
            for (y, down) in span(1) {
                let [west, east] = blend([north[0], north[1]], [south[0], south[1]], down);
                for (x, across) in span(0) {
                    let [level, southward] =
                        blend([west, south[0] - north[0]], [east, south[1] - north[1]], across);
                    if level <= EDGE {
                        continue;
                    }
                    let slope = ((east - west) * (east - west) + southward * southward).sqrt().max(1e-3);
                    let pixels_inside = (level - EDGE) / slope * side;
                    let rim = (2.2 - pixels_inside).clamp(0.0, 1.0);
                    let strength = opacity * pattern(kind, [left + i64::from(x), top + i64::from(y)]);
                    let [strength] = blend([strength], [rim_opacity], rim);
                    let pixel = image.get_pixel_mut(x, y);
                    let wetness = wetness(chunk, [x, y]);
                    let on_own_side = if is_wet { wetness } else { 1.0 - wetness };
                    let share = strength.min(1.0) * (1.5 * pixels_inside).min(1.0) * on_own_side;
                    pixel.0 = opaque(blend(colour_of(pixel.0), blend(fill, outline, rim), share));
                }
            }
        }
    }
}

/// Hazards are striped and other reddish kinds dotted, so that none rests on red against green.
#[inline]
fn pattern(kind: &ShownKind, [x, y]: [i64; 2]) -> f32 {
    let [red, green, blue, _] = kind.tint.map(i32::from);
    if kind.is_hazard {
        [0.3, 0.3, 0.3, 0.3, 1.0, 1.8, 1.8, 1.0][((x + y) & 7) as usize]
    } else if red > green + 60 && red > blue + 60 {
        if x & 7 < 3 && (y + (x >> 3 << 2)) & 7 < 3 { 2.4 } else { 0.85 }
    } else {
        1.0
    }
}
