//! The sprites that stand on the ground. Each fills a tile, with its foot near the bottom.

use super::{
    canvas::{lit, mixed},
    pen::Pen,
};
use crate::{resources::Mark, schema::Colour};

const BARK: Colour = Colour::hex(0x7a5232);
const ROCK: Colour = Colour::hex(0x8b8890);
const WHITE: Colour = Colour::hex(0xfffdf4);
const BLACK: Colour = Colour::hex(0x3a3438);

/// Draws the sprite that goes with a kind's mark, in the kind's colour.
pub(super) fn deposit(pen: &mut Pen, mark: Mark, colour: Colour) {
    match mark {
        Mark::Star => star(pen, colour),
        Mark::Leaf => bush(pen, colour),
        Mark::Drop => spring(pen, colour),
        Mark::Stone => slabs(pen, colour),
        Mark::Gem => crystals(pen, colour),
        Mark::Anvil | Mark::Ingots => ore(pen, colour),
        Mark::Cart => heap(pen, colour),
        Mark::Fir => fir(pen, colour),
        Mark::Cow => cow(pen, colour),
        Mark::Paw => wolf(pen, colour),
        Mark::Fish => fish(pen, colour),
    }
}

pub(super) fn fir(pen: &mut Pen, colour: Colour) {
    pen.shadow([18.0, 28.0], [11.0, 3.5]);
    pen.block(BARK, [14, 24, 18, 29]);
    for (top, foot, reach) in [(11, 25, 11), (6, 18, 9), (1, 12, 6)] {
        let left = 16 - reach;
        let right = 16 + reach;
        pen.polygon(lit(colour, -0.45), &[16, top + 2, right - 1, foot, 16, foot + 2, left + 1, foot]);
        pen.polygon(lit(colour, -0.2), &[16, top, right, foot - 1, 16, foot, left, foot - 1]);
        pen.polygon(colour, &[16, top, 18, foot, left, foot - 1]);
        pen.polygon(lit(colour, 0.22), &[16, top, 13, foot - 2, left + 1, foot - 2]);
    }
}

pub(super) fn broadleaf(pen: &mut Pen, colour: Colour) {
    pen.shadow([18.0, 27.5], [11.0, 3.5]);
    pen.polygon(BARK, &[14, 18, 18, 18, 18, 27, 20, 29, 12, 29, 14, 27]);
    pen.oval(lit(colour, -0.38), [16.0, 17.0], [11.0, 7.0]);
    for (centre, radius) in [([16.0, 9.0], 7.5), ([22.5, 14.5], 6.0), ([9.5, 14.5], 6.0), ([16.0, 16.0], 5.5)]
    {
        pen.ball(colour, centre, [radius, radius * 0.92]);
    }
}

pub(super) fn bush(pen: &mut Pen, colour: Colour) {
    pen.shadow([17.0, 24.0], [12.0, 3.5]);
    for (centre, radius) in [([16.0, 14.0], 7.5), ([22.0, 19.5], 5.5), ([10.5, 19.5], 6.0)] {
        pen.ball(colour, centre, [radius, radius * 0.9]);
    }
}

pub(super) fn cactus(pen: &mut Pen, colour: Colour) {
    pen.shadow([19.0, 27.0], [8.0, 2.5]);
    pen.polygon(colour, &[6, 11, 10, 11, 10, 17, 22, 17, 22, 8, 26, 8, 26, 19, 24, 21, 8, 21, 6, 19]);
    pen.polygon(colour, &[13, 6, 15, 4, 17, 4, 19, 6, 19, 28, 13, 28]);
    pen.block(lit(colour, 0.25), [14, 6, 16, 27]);
}

pub(super) fn boulder(pen: &mut Pen, colour: Colour) {
    pen.shadow([18.0, 25.0], [12.0, 3.5]);
    pen.polygon(lit(colour, -0.25), &[5, 23, 7, 14, 13, 8, 21, 9, 26, 16, 27, 24, 21, 27, 10, 27]);
    pen.polygon(colour, &[5, 23, 7, 14, 13, 8, 21, 9, 22, 17, 18, 25, 10, 26]);
    pen.polygon(lit(colour, 0.25), &[7, 15, 13, 8, 21, 9, 18, 14]);
}

pub(super) fn crag(pen: &mut Pen, colour: Colour) {
    pen.outline = 0.0;
    pen.polygon(lit(colour, -0.16), &[17, 24, 24, 13, 31, 26, 24, 29]);
    pen.polygon(lit(colour, 0.16), &[17, 24, 24, 13, 24, 20]);
    pen.polygon(lit(colour, -0.3), &[14, 4, 18, 11, 20, 13, 27, 28, 17, 30, 9, 26]);
    pen.polygon(lit(colour, 0.12), &[14, 4, 15, 13, 13, 18, 17, 24, 15, 29, 1, 27, 7, 16, 9, 14]);
    pen.polygon(lit(colour, 0.36), &[14, 4, 14, 12, 11, 16, 10, 21, 5, 22, 7, 16, 9, 14]);
}

pub(super) fn capped_crag(pen: &mut Pen, colour: Colour) {
    crag(pen, colour);
    pen.polygon(Colour::hex(0xbdd0e8), &[14, 4, 18, 11, 20, 13, 22, 18, 18, 16, 16, 19, 13, 15]);
    pen.polygon(WHITE, &[14, 4, 15, 13, 13, 17, 11, 15, 8, 18, 7, 16, 9, 14]);
    pen.outline = 0.14;
}

pub(super) fn knoll(pen: &mut Pen, colour: Colour) {
    pen.outline = 0.0;
    pen.polygon(lit(colour, -0.18), &[2, 23, 7, 14, 13, 10, 19, 10, 25, 14, 31, 24, 22, 26]);
    pen.polygon(lit(colour, 0.2), &[2, 23, 7, 14, 13, 10, 19, 10, 21, 13, 12, 22]);
    pen.polygon(colour, &[2, 25, 9, 18, 14, 14, 20, 13, 23, 18, 22, 27]);
}

pub(super) fn pool(pen: &mut Pen, colour: Colour) {
    pen.outline = 0.25;
    pen.oval(colour, [14.0, 15.0], [10.0, 5.5]);
    pen.oval(colour, [20.0, 20.0], [8.0, 4.5]);
    pen.block(lit(colour, 0.35), [10, 14, 17, 16]);
}

pub(super) fn bare_patch(pen: &mut Pen) {
    const EARTH: Colour = Colour::hex(0xb8955f);
    pen.outline = 0.12;
    pen.oval(EARTH, [14.0, 14.0], [10.0, 7.0]);
    pen.oval(EARTH, [19.0, 19.0], [9.0, 7.0]);
    for centre in [[11.0, 13.0], [20.0, 16.0], [16.0, 22.0]] {
        pen.oval(lit(EARTH, -0.18), centre, [1.8, 1.2]);
    }
}

fn star(pen: &mut Pen, colour: Colour) {
    pen.shadow([17.0, 27.0], [9.0, 2.5]);
    pen.polygon(
        lit(colour, -0.15),
        &[16, 4, 20, 12, 28, 13, 22, 18, 24, 27, 16, 22, 8, 27, 10, 18, 4, 13, 12, 12],
    );
    pen.polygon(lit(colour, 0.25), &[16, 4, 16, 16, 8, 27, 10, 18, 4, 13, 12, 12]);
}

fn spring(pen: &mut Pen, colour: Colour) {
    pen.oval(lit(colour, -0.2), [16.0, 23.0], [12.0, 5.0]);
    pen.polygon(colour, &[16, 4, 21, 15, 11, 15]);
    pen.ball(colour, [16.0, 17.0], [6.0, 6.0]);
}

fn slabs(pen: &mut Pen, colour: Colour) {
    pen.shadow([18.0, 26.0], [13.0, 3.5]);
    for (left, right, top) in [(4, 28, 16), (8, 23, 9)] {
        let brink = top + 5;
        let foot = top + 11;
        pen.polygon(
            lit(colour, -0.2),
            &[left, brink, right, brink, right, foot - 2, right - 3, foot, left, foot - 1],
        );
        pen.block(lit(colour, -0.38), [left, brink + 2, right - 2, brink + 3]);
        pen.polygon(lit(colour, 0.12), &[left + 3, top, right - 3, top, right, brink, left, brink]);
    }
}

fn crystals(pen: &mut Pen, colour: Colour) {
    pen.shadow([17.0, 26.0], [11.0, 3.0]);
    pen.polygon(lit(colour, -0.2), &[17, 25, 21, 14, 27, 11, 27, 18, 22, 27]);
    pen.polygon(colour, &[15, 25, 11, 16, 5, 14, 5, 20, 10, 27]);
    pen.polygon(lit(colour, -0.1), &[13, 27, 11, 11, 16, 4, 21, 11, 19, 27]);
    pen.polygon(lit(colour, 0.4), &[13, 27, 11, 11, 16, 4, 16, 27]);
    pen.block(WHITE, [13, 10, 15, 14]);
}

fn ore(pen: &mut Pen, colour: Colour) {
    boulder(pen, ROCK);
    for (centre, radius) in
        [([12.0, 15.0], 3.6), ([21.0, 19.0], 4.0), ([12.0, 23.0], 3.0), ([19.0, 11.0], 2.4)]
    {
        pen.ball(lit(colour, 0.08), centre, [radius, radius * 0.85]);
    }
}

fn heap(pen: &mut Pen, colour: Colour) {
    pen.shadow([17.0, 25.0], [12.0, 3.5]);
    for [x, y] in [[16, 13], [11, 18], [21, 18], [8, 23], [24, 23], [16, 23]] {
        pen.polygon(
            lit(colour, -0.55),
            &[x - 5, y, x - 2, y - 5, x + 3, y - 4, x + 5, y + 1, x + 2, y + 4, x - 3, y + 4],
        );
        pen.polygon(lit(colour, -0.08), &[x - 4, y, x - 2, y - 4, x + 2, y - 3, x, y]);
    }
}

fn cow(pen: &mut Pen, colour: Colour) {
    pen.flip_if_asked();
    pen.shadow([17.0, 26.0], [12.0, 3.0]);
    for left in [11, 23] {
        pen.block(lit(colour, -0.15), [left, 20, left + 3, 25]);
        pen.block(BLACK, [left, 25, left + 3, 27]);
    }
    pen.polygon(colour, &[9, 12, 11, 11, 25, 11, 27, 13, 27, 20, 25, 22, 11, 22, 9, 20]);
    pen.oval(BLACK, [17.0, 13.5], [3.5, 2.8]);
    pen.oval(BLACK, [23.5, 18.0], [2.8, 2.4]);
    pen.block(BLACK, [2, 10, 13, 12]);
    pen.block(colour, [4, 9, 11, 17]);
    pen.block(Colour::hex(0xeea9a0), [4, 16, 11, 20]);
    pen.block(BLACK, [6, 12, 8, 14]);
}

fn wolf(pen: &mut Pen, colour: Colour) {
    let fur = mixed(Colour::hex(0x8a94a0), colour, 0.1);
    pen.flip_if_asked();
    pen.shadow([17.0, 26.0], [12.0, 3.0]);
    pen.polygon(lit(fur, -0.25), &[22, 15, 27, 15, 30, 19, 31, 24, 27, 21, 24, 18]);
    pen.polygon(fur, &[11, 12, 16, 14, 24, 15, 26, 26, 23, 26, 20, 21, 15, 22, 13, 26, 10, 26, 9, 18]);
    pen.polygon(lit(fur, -0.3), &[11, 12, 16, 14, 24, 15, 24, 17, 13, 18]);
    pen.polygon(fur, &[1, 16, 5, 14, 7, 12, 10, 8, 12, 13, 11, 19, 2, 18]);
    pen.polygon(lit(fur, 0.65), &[2, 17, 9, 16, 13, 22, 9, 21]);
    pen.block(colour, [6, 14, 8, 16]);
}

fn fish(pen: &mut Pen, colour: Colour) {
    pen.outline = 0.4;
    pen.flip_if_asked();
    pen.shadow([17.0, 21.0], [8.0, 2.2]);
    pen.polygon(lit(colour, -0.14), &[20, 15, 26, 11, 24, 15, 26, 19]);
    pen.oval(lit(colour, -0.14), [14.0, 15.0], [7.5, 3.4]);
    pen.oval(colour, [13.0, 16.0], [6.0, 2.0]);
    pen.block(lit(colour, -0.7), [9, 14, 11, 15]);
}
