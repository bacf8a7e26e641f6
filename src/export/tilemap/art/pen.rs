//! Draws a sprite from flat shapes, and gives it an outline and a shadow.

use super::canvas::{HALF, Point, lit, solid};
use crate::{export::tiled::document::TILE_SIZE, schema::Colour};
use image::{Pixel, Rgba, RgbaImage};
use tiny_skia::{FillRule, Paint, Path, PathBuilder, Pixmap, Rect, Transform};

/// Where in a tile a sprite stands.
#[derive(Clone, Copy)]
pub(super) struct SpritePosition {
    pub centre: Point,
    pub scale: f32,
    /// Whether an animal faces the other way.
    pub is_flipped: bool,
}

impl SpritePosition {
    pub const fn new(centre: Point, scale: f32) -> Self {
        Self { centre, scale, is_flipped: false }
    }

    pub const fn flipped(centre: Point, scale: f32) -> Self {
        Self { centre, scale, is_flipped: true }
    }
}

/// Collects the shapes of one sprite. They are given as if it filled the tile, and the pen scales and moves them.
pub(super) struct Pen {
    sprite: Pixmap,
    transform: Transform,
    is_flipped: bool,
    /// How much darker than the sprite its outline is, up to 1. At 0 it has none.
    pub outline: f32,
}

impl Pen {
    pub fn draw(picture: &mut RgbaImage, position: SpritePosition, shapes: impl FnOnce(&mut Self)) {
        let SpritePosition { centre: [x, y], scale, is_flipped } = position;
        let Some(sprite) = Pixmap::new(TILE_SIZE, TILE_SIZE) else { return };
        let transform = Transform::from_translate(-HALF, -HALF).post_scale(scale, scale).post_translate(x, y);
        let mut pen = Self { sprite, transform, is_flipped, outline: 0.62 };
        shapes(&mut pen);
        for (x, y, pixel) in picture.enumerate_pixels_mut() {
            let beside = [(x, y + 1), (x + 1, y), (x.wrapping_sub(1), y), (x, y.wrapping_sub(1))];
            let outline =
                || beside.into_iter().find_map(|(x, y)| pen.body(x, y)).filter(|_| pen.outline > 0.0);
            match pen.body(x, y).or_else(|| Some(lit(outline()?, -pen.outline))) {
                Some(colour) => *pixel = solid(colour),
                None => pixel.blend(&pen.at(x, y)),
            }
        }
    }

    /// Mirrors the shapes that follow, if the position asks for it. Only animals call this, because it mirrors the light too.
    pub fn flip_if_asked(&mut self) {
        if self.is_flipped {
            self.transform = self.transform.pre_translate(2.0 * HALF, 0.0).pre_scale(-1.0, 1.0);
        }
    }

    /// Fills a polygon whose `corners` are given as x, y, x, y and so on.
    pub fn polygon(&mut self, colour: Colour, corners: &[u8]) {
        let mut path = PathBuilder::new();
        for &[x, y] in corners.as_chunks().0 {
            if path.is_empty() { path.move_to(x.into(), y.into()) } else { path.line_to(x.into(), y.into()) }
        }
        self.fill(path.finish(), colour.faded(1.0));
    }

    pub fn block(&mut self, colour: Colour, [left, top, right, bottom]: [u8; 4]) {
        self.polygon(colour, &[left, top, right, top, right, bottom, left, bottom]);
    }

    pub fn oval(&mut self, colour: Colour, centre: Point, radii: [f32; 2]) {
        self.fill(oval(centre, radii), colour.faded(1.0));
    }

    /// An oval with a shaded and a sunlit side.
    pub fn ball(&mut self, colour: Colour, [x, y]: Point, radii @ [across, down]: [f32; 2]) {
        for (light, shift, size) in [(-0.25, 0.0, 1.0), (0.0, 0.16, 0.8), (0.24, 0.36, 0.42)] {
            self.oval(
                lit(colour, light),
                [x - shift * across, y - shift * down],
                radii.map(|radius| radius * size),
            );
        }
    }

    pub fn shadow(&mut self, centre: Point, radii: [f32; 2]) {
        self.fill(oval(centre, radii), [16, 28, 40, 64]);
    }

    fn fill(&mut self, path: Option<Path>, [red, green, blue, alpha]: [u8; 4]) {
        let mut paint = Paint { anti_alias: false, ..Paint::default() };
        paint.set_color_rgba8(red, green, blue, alpha);
        if let Some(path) = path {
            self.sprite.fill_path(&path, &paint, FillRule::Winding, self.transform, None);
        }
    }

    fn at(&self, x: u32, y: u32) -> Rgba<u8> {
        let pixel = (x < TILE_SIZE && y < TILE_SIZE).then(|| self.sprite.pixel(x, y)).flatten();
        let colour = pixel.map(|pixel| pixel.demultiply());
        Rgba(colour.map_or([0; 4], |colour| [colour.red(), colour.green(), colour.blue(), colour.alpha()]))
    }

    /// The sprite's colour at a pixel. Its shadow is partly clear, and does not count.
    fn body(&self, x: u32, y: u32) -> Option<Colour> {
        let Rgba([red, green, blue, alpha]) = self.at(x, y);
        (alpha == u8::MAX).then_some(Colour([red, green, blue]))
    }
}

fn oval([x, y]: Point, [across, down]: [f32; 2]) -> Option<Path> {
    PathBuilder::from_oval(Rect::from_ltrb(x - across, y - down, x + across, y + down)?)
}
