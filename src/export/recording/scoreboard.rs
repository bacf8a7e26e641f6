//! The strip under a recording of balanced starts: a bar for each start and measure.

use crate::{
    Measures, Region,
    picture::{
        draw_shapes,
        marks::{Shape, Shapes, flock_colour},
        tileset::Tile,
    },
    schema::Colour,
};
use image::RgbaImage;

pub(super) const HEIGHT: u32 = 64;
pub(super) const BACKGROUND: Colour = Colour::hex(0x1a1e27);
pub(super) const TEXT: Colour = Colour::hex(0xd6dce6);
const TITLES: [&str; 4] = ["AREA", "WORTH", "HOME", "RIVAL"];

/// `starts` is in the order of the flocks.
pub(super) fn paint(width: u32, starts: &[Measures]) -> RgbaImage {
    let (mut shapes, ratios) = (Shapes::default(), Measures::ratios(starts, &[]).to_array());
    let column = f64::from(width) / 4.0;
    for (measure, title) in TITLES.into_iter().enumerate() {
        let [left, right] = [0.08, 0.92].map(|share| column * (measure as f64 + share));
        write(&mut shapes, title, left);
        number(&mut shapes, ratios[measure], right);
        let figures = starts.iter().map(|start| start.to_array()[measure]);
        let (best, pitch) =
            (figures.clone().fold(f64::MIN_POSITIVE, f64::max), (right - left) / starts.len() as f64);
        for (flock, figure) in figures.enumerate() {
            let top = 58.0 - 32.0 * (figure / best).clamp(0.0, 1.0);
            // Lines have round ends, so a bar is several thin ones.
            for x in (0..(pitch * 0.8).ceil() as u32)
                .map(|x| (left + pitch * flock as f64).round() + f64::from(x) + 0.5)
            {
                shapes.0.push(Shape::Line {
                    points: vec![[x, 58.5], [x, top.min(58.0)]],
                    width: 1.2,
                    tint: flock_colour(flock).faded(1.0),
                });
            }
        }
    }
    let mut image = RgbaImage::from_pixel(width, HEIGHT, BACKGROUND.faded(1.0).into());
    draw_shapes(&mut image, Region::new([0, 0], [width as usize, HEIGHT as usize]), &shapes.0, 1.0);
    image
}

fn number(shapes: &mut Shapes, ratio: f64, right: f64) {
    let text = format!("{:.2}", ratio.min(99.99));
    let mut x = right - 4.0;
    for letter in text.chars().rev() {
        match letter.to_digit(10) {
            Some(digit) => shapes.sprite([x, 13.0], 13.0, Tile::digit(digit), TEXT.faded(1.0)),
            None => shapes.sprite([x + 2.0, 17.0], 3.0, Tile::DISC, TEXT.faded(1.0)),
        }
        x -= if letter == '.' { 4.0 } else { 8.0 };
    }
}

fn write(shapes: &mut Shapes, word: &str, left: f64) {
    for (index, letter) in word.chars().enumerate() {
        for stroke in strokes(letter).split(' ') {
            let point = |&[x, y]: &[u8; 2]| {
                [left + 9.0 * index as f64 + 1.5 * f64::from(x - b'0'), 8.5 + 1.5 * f64::from(y - b'0')]
            };
            let points = stroke.as_bytes().as_chunks().0.iter().map(point).collect();
            shapes.0.push(Shape::Line { points, width: 1.3, tint: TEXT.faded(1.0) });
        }
    }
}

/// A capital's strokes, as pairs of digits: x from 0 to 4, and y from 0 down to 6.
fn strokes(letter: char) -> &'static str {
    match letter {
        'A' => "062046 1434",
        'E' => "40000646 0333",
        'H' => "0006 4046 0343",
        'I' => "2026 1030 1636",
        'L' => "000646",
        'M' => "0600244046",
        'O' => "103041453616050110",
        'R' => "06003041423303 2346",
        'T' => "0040 2026",
        'V' => "002640",
        _ => "0016223640",
    }
}
