//! The square of pixels on which a tile is drawn, and the colours that go on it.

use crate::{
    export::{tiled::document::TILE_SIZE, tilemap::tile::WOBBLE_VARIANTS},
    schema::Colour,
};
use image::{Rgba, RgbaImage};
use std::array::from_fn;

pub(super) const CLEAR: Rgba<u8> = Rgba([0; 4]);
/// A tile's side and half of it, in pixels.
pub(super) const SIDE: f32 = TILE_SIZE as f32;
pub(super) const HALF: f32 = SIDE / 2.0;

/// A position in pixels from the tile's north-west corner.
pub(super) type Point = [f32; 2];

/// Pushes a point aside by up to `pixels`, so that long lines wander. It moves most in the tile's
/// middle and not at all at its edge, where the line must meet that of the next tile.
pub(super) fn wobbled([x, y]: Point, variant: u8, pixels: f32) -> Point {
    let push = pixels * [0.0, 1.0, -1.0][usize::from(variant % WOBBLE_VARIANTS)];
    let [across, down] = [x, y].map(|at| (at * (SIDE - at) / (HALF * HALF)).max(0.0));
    [x + push * across * down * down, y + push * down * across * across]
}

/// A tile in which each pixel has the colour of its centre.
pub(super) fn paint(colour: impl Fn(Point) -> Rgba<u8>) -> RgbaImage {
    RgbaImage::from_fn(TILE_SIZE, TILE_SIZE, |x, y| colour([x as f32 + 0.5, y as f32 + 0.5]))
}

pub(super) fn solid(colour: Colour) -> Rgba<u8> {
    Rgba(colour.faded(1.0))
}

pub(super) fn mixed(from: Colour, to: Colour, share: f32) -> Colour {
    Colour(from_fn(|at| (f32::from(from.0[at]) * (1.0 - share) + f32::from(to.0[at]) * share).round() as u8))
}

/// A colour in more or less light. It turns into cool shadow at −1, and into warm sunlight at 1.
pub(super) fn lit(colour: Colour, light: f32) -> Colour {
    mixed(colour, Colour::hex(if light < 0.0 { 0x141c30 } else { 0xfffce0 }), light.abs())
}

pub(super) fn length([x, y]: Point) -> f32 {
    (x * x + y * y).sqrt()
}
