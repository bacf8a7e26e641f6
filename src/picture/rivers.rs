//! Paints rivers, which widen downstream.

use super::{
    Painter, Zoom,
    atlas::{river_colour, vegetation_colour},
    canvas::{blend, opaque, stroke},
    chunk::Chunk,
    features::jittered,
};
use crate::{
    climate::Vegetation,
    grid::{Cell, Region},
    water::Rivers,
};
use image::RgbaImage;
use tiny_skia::PathBuilder;

/// Rivers are drawn in this many widths.
const CLASSES: usize = 16;

impl Painter {
    #[inline]
    fn rivers<'a>(&self, chunk: &Chunk<'a>) -> Option<&'a Rivers> {
        chunk.world.filter(|_| self.style.rivers)?.rivers.as_deref()
    }

    /// A river's class of width. It rises by two each time that the flow has doubled since the source.
    fn river_class(&self, flow: u32) -> usize {
        let growth = flow as f32 / self.world.scenario().rivers.threshold as f32;
        (((growth * growth) as u32).max(1).ilog2() as usize).min(CLASSES - 1)
    }

    /// The true width of a class of river, in cells.
    fn river_width(&self, class: usize) -> f32 {
        if self.world.scenario().has_landforms() {
            0.4 + 0.15 * class as f32
        } else {
            0.5 + 0.1 * class as f32
        }
    }

    /// The width of a class in pixels, or 0 for a stream too small for the zoom. From afar a river is drawn wider than it is.
    fn drawn_width(&self, class: usize, zoom: Zoom) -> f32 {
        let Some(classes_above_least) = class.checked_sub(2 * (-zoom.0 - 1).max(0) as usize) else {
            return 0.0;
        };
        let least = if zoom.0 > 0 { 1.25 } else { 1.6 } + 0.19 * classes_above_least as f32;
        (self.river_width(class) * zoom.factor() as f32).max(least)
    }

    pub(super) fn paint_rivers(&self, chunk: &Chunk<'_>, image: &mut RgbaImage) {
        let Some(rivers) = self.rivers(chunk) else { return };
        let mut paths: [PathBuilder; CLASSES] = Default::default();
        let node = |cell: Cell| chunk.pixel(jittered(cell, 0.22));
        let cells =
            chunk.region.grown(4 * chunk.zoom.cells_per_pixel()).overlap(&rivers.flow.region()).cells();
        for cell in cells.filter(|&cell| rivers.flow[cell] > 0) {
            let Some(next) = rivers.downstream(cell) else { continue };
            let after = rivers.downstream(next).filter(|_| !self.world.is_lake(next)).unwrap_or(next);
            // Curving from midpoint to midpoint rounds off the grid's eight directions.
            let bend = node(next);
            let path = &mut paths[self.river_class(rivers.flow[cell])];
            let from = blend(node(cell), bend, 0.5);
            let to = blend(bend, node(after), 0.5);
            path.move_to(from[0], from[1]);
            path.quad_to(bend[0], bend[1], to[0], to[1]);
            // A river that leaves a lake, or forks on a mirror, has no river that flows into its first cell.
            let twins = self.world.twins();
            let feeds = |&near: &Cell| {
                let forks = || self.world.is_river(near) && twins.of(near).skip(1).any(|twin| twin == near);
                if self.world.is_lake(near) {
                    rivers.downstream(near) == Some(cell)
                } else {
                    twins.symmetry.has_mirrors()
                        && forks()
                        && twins.of(cell).skip(1).any(|twin| rivers.downstream(near) == Some(twin))
                }
            };
            if let Some(source) = Region::around(cell, 1).cells().find(feeds) {
                let [x, y] = node(source);
                let bend = node(cell);
                path.move_to(x, y);
                path.quad_to(bend[0], bend[1], from[0], from[1]);
            }
        }
        let size = chunk.zoom.factor() as f32;
        let mut draw = |width: &dyn Fn(f32) -> f32, tint: [u8; 4]| {
            for (class, path) in paths.iter().enumerate() {
                let drawn = self.drawn_width(class, chunk.zoom);
                let width = width(drawn);
                if drawn > 0.0 && width > 0.0 {
                    stroke(image, path.clone(), width, tint);
                }
            }
        };
        let colour = opaque(river_colour(self.world.scenario()));
        if self.is_close(chunk) {
            // Lush ground, a gravel bank, its shadow, and water that is lighter in midstream.
            draw(&|width| width + 1.3 * size, [52, 120, 60, 40]);
            draw(&|width| width + 0.42 * size, [206, 196, 150, 255]);
            draw(&|width| width + 0.12 * size, [62, 104, 122, 255]);
            let water = river_colour(self.world.scenario());
            for (share, paleness) in [(1.0, 0.1), (0.72, 0.4), (0.4, 0.65)] {
                draw(
                    &|width| share * width,
                    opaque(blend(water, vegetation_colour(Vegetation::Water), paleness)),
                );
            }
        } else if self.world.climate.is_some() {
            // An atlas draws a stream as a line, and a broad river as water between two banks.
            draw(&|width| width, colour);
            draw(&|width| width - 3.0, opaque(vegetation_colour(Vegetation::Water)));
        } else if chunk.zoom.0 <= 0 {
            // So thin a line shows on green only if it is dark.
            draw(&|width| width + 0.4, [34, 104, 186, 255]);
            draw(&|width| width - 2.0, colour);
        } else {
            draw(&|width| width + 0.25 * size + 0.9, [30, 84, 130, 130]);
            draw(&|width| width, colour);
        }
    }
}
