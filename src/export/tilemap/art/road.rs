//! Roads, their bridges, and the square at a site.

use super::{
    canvas::{CLEAR, HALF, Point, length, lit, paint, solid},
    noise::TileNoise,
    pen::{Pen, SpritePosition},
    ribbon::Ribbon,
};
use crate::{
    export::tilemap::{network::Arms, tile::Paving},
    schema::Colour,
};
use image::{Rgba, RgbaImage};

const EARTH: Colour = Colour::hex(0xd2ac72);
const TIMBER: Colour = Colour::hex(0xb27c46);
const STONE: Colour = Colour::hex(0xc9c4ba);

pub(super) fn draw(arms: Arms, paving: Paving) -> RgbaImage {
    // A diagonal road bends in every tile. Cutting those bends short makes it look straight.
    let ribbon = Ribbon::new(arms, [7.0; 2], 0.1);
    let verge = TileNoise::new(201, 8);
    let grit = TileNoise::new(202, 16);
    let earth = |point| match ribbon.depth(point) + 0.9 * verge.at(point) {
        ..0.0 => CLEAR,
        ..1.3 => solid(lit(EARTH, -0.3)),
        ..2.8 => solid(lit(EARTH, -0.08)),
        _ => solid(match grit.at(point) {
            ..-0.66 => lit(EARTH, -0.13),
            0.66.. => lit(EARTH, 0.25),
            _ => EARTH,
        }),
    };
    match paving {
        Paving::Earth => paint(earth),
        Paving::Bridge => paint(|point| planks(ribbon.depth(point), ribbon.progress(point))),
        Paving::Square => {
            let mut picture = paint(|point| cobbles(point).unwrap_or_else(|| earth(point)));
            Pen::draw(&mut picture, SpritePosition::new([HALF; 2], 1.0), banner);
            picture
        }
    }
}

fn planks(depth: f32, progress: f32) -> Rgba<u8> {
    let across_plank = progress.rem_euclid(4.0);
    match depth {
        ..-2.5 => CLEAR,
        ..-1.0 => Rgba([16, 28, 40, 70]),
        ..0.0 => solid(lit(TIMBER, -0.6)),
        ..2.0 => solid(lit(TIMBER, -0.28)),
        _ if across_plank < 1.0 => solid(lit(TIMBER, -0.22)),
        _ if across_plank < 2.0 => solid(lit(TIMBER, 0.18)),
        _ => solid(TIMBER),
    }
}

fn cobbles(point @ [x, y]: Point) -> Option<Rgba<u8>> {
    let row = (y / 4.0).floor();
    let is_joint = y % 4.0 < 1.0 || (x + 3.0 * row) % 6.0 < 1.0;
    let light = match length(point.map(|at| at - HALF)) {
        15.0.. => return None,
        14.0.. => -0.5,
        12.0.. => 0.35,
        _ if is_joint => -0.2,
        _ => 0.0,
    };
    Some(solid(lit(STONE, light)))
}

fn banner(pen: &mut Pen) {
    const CLOTH: Colour = Colour::hex(0xe23a45);
    pen.shadow([17.0, 21.0], [5.0, 2.0]);
    pen.block(TIMBER, [13, 2, 15, 22]);
    pen.polygon(CLOTH, &[15, 3, 27, 3, 24, 7, 27, 12, 15, 12]);
    pen.polygon(lit(CLOTH, -0.2), &[15, 9, 25, 9, 27, 12, 15, 12]);
}
