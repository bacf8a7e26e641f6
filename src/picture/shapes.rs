//! Sprites and lines that any renderer can draw on a map, and a renderer for images.

use super::{canvas, colours::INK, tileset::Tile};
use crate::{grid::Region, schema::Colour, swarm::Point};
use image::RgbaImage;

/// Something drawn on top of the map. Positions are world coordinates. Sizes, and the `nudge` that
/// moves a sprite off its position, are pixels whatever the zoom.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Sprite { at: Point, nudge: [f32; 2], size: f32, tile: Tile, tint: [u8; 4] },
    Line { points: Vec<Point>, width: f32, tint: [u8; 4] },
}

/// Shapes in the order in which they are drawn.
#[derive(Default)]
pub(crate) struct Shapes(pub Vec<Shape>);

impl Shapes {
    pub fn sprite(&mut self, at: Point, size: f32, tile: Tile, tint: [u8; 4]) {
        self.0.push(Shape::Sprite { at, nudge: [0.0; 2], size, tile, tint });
    }

    /// An opaque sprite that is moved off its position by so many pixels.
    pub(super) fn nudged(&mut self, at: Point, nudge: [f32; 2], size: f32, tile: Tile, colour: Colour) {
        self.0.push(Shape::Sprite { at, nudge, size, tile, tint: colour.faded(1.0) });
    }

    /// A line with a dark casing, so that it shows on any ground.
    pub fn cased_line(&mut self, points: Vec<Point>, width: f32, colour: Colour) {
        self.casing(points.clone(), width);
        self.0.push(Shape::Line { points, width, tint: colour.faded(1.0) });
    }

    /// The dark edges for a line of this width.
    pub(super) fn casing(&mut self, points: Vec<Point>, width: f32) {
        self.0.push(Shape::Line { points, width: width + 2.0, tint: INK.faded(0.6) });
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
