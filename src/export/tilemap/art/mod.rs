//! Draws each tile as pixel art, lit from the north-west.
//!
//! Whatever reaches a tile's edge depends only on that edge's Wang colours and on noise that
//! repeats with the tile, so any two tiles that may lie side by side join without a seam.

mod canvas;
mod ground;
mod ground_style;
mod noise;
mod pen;
mod ribbon;
mod road;
mod sprites;
mod water;

use super::{
    ground_type::GroundType,
    tile::{Pose, Tile},
};
use crate::{resources::Catalogue, schema::Colour, terrain::Cover};
use canvas::{CLEAR, Point, paint};
use image::RgbaImage;
use pen::{Pen, SpritePosition};

pub(super) fn draw(tile: Tile, catalogue: &Catalogue) -> RgbaImage {
    match tile {
        Tile::Ground { corners, variant, .. } => ground::draw(corners, variant),
        Tile::Water { wet, mouths, variant } => water::draw_open(wet, mouths, variant),
        Tile::River { arms, variant } => water::draw_river(arms, variant),
        Tile::Road { arms, paving } => road::draw(arms, paving),
        Tile::Deposit { kinds, pose, .. } => {
            let held = catalogue.most_important_first(kinds);
            draw_posed(pose, |pen, index| {
                let (_, kind) = catalogue.kind(held[index % held.len()]);
                sprites::deposit(pen, kind.mark, kind.colour);
            })
        }
        Tile::Scenery { cover: Cover::Tree, pose } => {
            draw_posed(pose, |pen, _| sprites::broadleaf(pen, Colour::hex(0x4a9a48)))
        }
        Tile::Scenery { pose, .. } => draw_posed(pose, |pen, _| sprites::bare_patch(pen)),
    }
}

pub(super) fn colour_of(ground_type: GroundType) -> Colour {
    ground_style::of(ground_type).base
}

/// A tile with one or two sprites. `sprite` gets the index of each, which is 0 for the one in front.
fn draw_posed(pose: Pose, sprite: impl Fn(&mut Pen, usize)) -> RgbaImage {
    const CORNERS: [Point; 4] = [[24.5, 7.5], [24.5, 24.0], [7.5, 24.0], [7.5, 7.5]];
    const FREE: [&[SpritePosition]; Pose::FREE as usize] = [
        &[SpritePosition::new([21.0, 20.0], 0.76), SpritePosition::flipped([10.0, 11.0], 0.68)],
        &[SpritePosition::flipped([11.0, 20.0], 0.76), SpritePosition::new([22.0, 11.0], 0.68)],
        &[SpritePosition::new([10.0, 21.0], 0.66), SpritePosition::flipped([21.0, 14.0], 0.8)],
        &[SpritePosition::new([14.0, 16.0], 1.0)],
        &[SpritePosition::flipped([20.0, 18.0], 0.86)],
        &[SpritePosition::flipped([13.0, 13.0], 0.8)],
    ];
    let positions = match pose {
        Pose::Free(index) => FREE[usize::from(index)],
        Pose::Aside(corner) => &[SpritePosition::new(CORNERS[usize::from(corner)], 0.5)],
    };
    let mut picture = paint(|_| CLEAR);
    for (index, &position) in positions.iter().enumerate().rev() {
        Pen::draw(&mut picture, position, |pen| sprite(pen, index));
    }
    picture
}
