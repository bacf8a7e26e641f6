//! Draws the parts of one tile. Positions are in tiles from its centre, with x to the east and y to the south.

use crate::{
    board::{Sides, rules::ResourceRule},
    grid::Tiling,
    picture::{canvas::stamp, colours::INK, tileset::Tile},
    schema::Colour,
};
use image::RgbaImage;
use tiny_skia::{FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, PixmapMut, Stroke, Transform};

pub(super) type Point = [f32; 2];

const RIVER: Colour = Colour::hex(0x4aa3dc);
const TIMBER: Colour = Colour::hex(0x6b4a2c);
const SHORE: Colour = Colour::hex(0xf2e8bc);
/// How far a hex's corners lie from its centre, in tiles: one over the root of 3.
const HEX_RADIUS: f32 = 0.577_350_26;

/// A place in a picture where one tile is drawn.
pub(crate) struct Brush<'a> {
    image: &'a mut RgbaImage,
    tiling: &'a Tiling,
    /// The tile's centre, and the distance to its neighbours' centres, in pixels.
    centre: Point,
    size: f32,
}

impl<'a> Brush<'a> {
    /// The image has premultiplied alpha, which is the same as ordinary alpha where it is opaque.
    pub fn new(image: &'a mut RgbaImage, tiling: &'a Tiling, centre: Point, size: f32) -> Self {
        Self { image, tiling, centre, size }
    }

    /// Fills the tile. `variety` runs from 0 to 1, and makes it a little darker or lighter.
    pub fn ground(&mut self, colour: Colour, variety: f32) {
        // Half a pixel more closes the seams between tiles.
        let grown = 1.0 + 1.0 / self.size;
        let corners: Vec<Point> = self.corners().iter().map(|corner| corner.map(|at| at * grown)).collect();
        self.polygon(&corners, shaded(colour, 0.07 * (variety - 0.5)));
    }

    /// A faint line round the tile, and a beach on each of its `shores`.
    pub fn outline(&mut self, is_water: bool, shores: Sides) {
        let corners = self.corners();
        let closed: Vec<Point> = corners.iter().chain(corners.first()).copied().collect();
        let width = (1.0 / self.size).max(0.015);
        self.line(&closed, width, INK.faded(if is_water { 0.04 } else { 0.09 }));
        for side in shores.iter() {
            self.line(&closed[side..side + 2], 0.1, SHORE.faded(1.0));
        }
    }

    pub fn river(&mut self, sides: Sides) {
        self.spokes(sides, 0.21, shaded(RIVER, -0.25));
        self.spokes(sides, 0.14, RIVER);
    }

    pub fn road(&mut self, sides: Sides, colour: Colour) {
        self.spokes(sides, 0.27, shaded(colour, -0.35));
        self.spokes(sides, 0.19, colour);
    }

    /// The deck that a road crosses water on.
    pub fn bridge(&mut self, sides: Sides) {
        self.spokes(sides, 0.42, TIMBER);
    }

    pub fn resource(&mut self, resource: &ResourceRule) {
        match resource.look {
            Some(look) => self.scenery(look, resource.colour, 0.5),
            None => stamp(
                self.image,
                Tile::mark(resource.mark),
                self.centre,
                0.72 * self.size,
                resource.colour.faded(1.0),
            ),
        }
    }

    /// The corners, clockwise. Side `n`, counted clockwise from north, runs from corner `n` to the next.
    fn corners(&self) -> &'static [Point] {
        const HALF: f32 = HEX_RADIUS / 2.0;
        if self.tiling.is_hex() {
            &[[-HALF, -0.5], [HALF, -0.5], [HEX_RADIUS, 0.0], [HALF, 0.5], [-HALF, 0.5], [-HEX_RADIUS, 0.0]]
        } else {
            &[[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]]
        }
    }

    /// Lines that meet the middles of some sides squarely. They curve from the first side to each other one.
    fn spokes(&mut self, sides: Sides, width: f32, colour: Colour) {
        let middle_of =
            |side: usize| self.tiling.vector(self.tiling.sides()[side]).map(|at| at as f32 * 0.505);
        let ends: Vec<Point> = sides.iter().map(middle_of).collect();
        let Some((&[x, y], others)) = ends.split_first() else { return };
        let mut path = PathBuilder::new();
        for &[to_x, to_y] in others {
            path.move_to(x, y);
            path.quad_to(0.0, 0.0, to_x, to_y);
        }
        if others.is_empty() {
            path.move_to(x, y);
            path.line_to(0.0, 0.0);
            self.disc([0.0, 0.0], width / 2.0, colour);
        }
        // A round end would draw the dark edge across the next tile's line.
        self.stroke(path.finish(), width, colour.faded(1.0), LineCap::Butt);
    }

    pub(super) fn polygon(&mut self, corners: &[Point], colour: Colour) {
        self.fill(through(corners).finish(), colour);
    }

    pub(super) fn disc(&mut self, [x, y]: Point, radius: f32, colour: Colour) {
        self.fill(PathBuilder::from_circle(x, y, radius), colour);
    }

    pub(super) fn line(&mut self, points: &[Point], width: f32, tint: [u8; 4]) {
        self.stroke(through(points).finish(), width, tint, LineCap::Round);
    }

    pub(super) fn fill(&mut self, path: Option<Path>, colour: Colour) {
        let transform = self.transform();
        if let Some((path, mut pixmap)) = path.zip(self.pixmap()) {
            pixmap.fill_path(&path, &paint(colour.faded(1.0)), FillRule::Winding, transform, None);
        }
    }

    pub(super) fn stroke(&mut self, path: Option<Path>, width: f32, tint: [u8; 4], line_cap: LineCap) {
        let transform = self.transform();
        let stroke = Stroke { width, line_cap, line_join: LineJoin::Round, ..Stroke::default() };
        if let Some((path, mut pixmap)) = path.zip(self.pixmap()) {
            pixmap.stroke_path(&path, &paint(tint), &stroke, transform, None);
        }
    }

    fn transform(&self) -> Transform {
        Transform::from_scale(self.size, self.size).post_translate(self.centre[0], self.centre[1])
    }

    fn pixmap(&mut self) -> Option<PixmapMut<'_>> {
        let (width, height) = self.image.dimensions();
        PixmapMut::from_bytes(self.image, width, height)
    }
}

/// A colour in more or less light. It is black at −1 and white at 1.
pub(super) fn shaded(colour: Colour, light: f32) -> Colour {
    let end = if light < 0.0 { 0.0 } else { 255.0 };
    Colour(colour.0.map(|channel| (f32::from(channel) + (end - f32::from(channel)) * light.abs()) as u8))
}

fn through(points: &[Point]) -> PathBuilder {
    let mut path = PathBuilder::new();
    for &[x, y] in points {
        if path.is_empty() { path.move_to(x, y) } else { path.line_to(x, y) }
    }
    path
}

fn paint([red, green, blue, alpha]: [u8; 4]) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}
