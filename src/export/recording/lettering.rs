//! A small font of straight strokes, so that a recording can carry words without a font file.

use super::palette::BACKGROUND;
use crate::{
    grid::Region,
    picture::{
        draw_shapes,
        marks::{Shape, Shapes},
    },
    schema::Colour,
    swarm::Point,
};
use image::RgbaImage;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// The distance from one letter to the next, in pixels.
pub(super) const ADVANCE: f64 = 9.0;
/// The size of one step of a letter's grid, in pixels.
const STEP: f64 = 1.5;

/// The width of a text in pixels.
pub(super) fn width(text: &str) -> f64 {
    letters(text).count() as f64 * ADVANCE
}

/// Writes a text in capitals. `start` is the pixel at the left end of its middle line.
pub(super) fn write(shapes: &mut Shapes, text: &str, start: Point, colour: Colour) {
    // Strokes through the centres of pixels stay sharp.
    let left = start[0].floor() + 0.5;
    let top = (start[1] - 3.0 * STEP).floor() + 0.5;
    for (index, letter) in letters(text).enumerate() {
        for stroke in strokes(letter).split_whitespace() {
            let point = |&[x, y]: &[u8; 2]| {
                [left + ADVANCE * index as f64 + STEP * f64::from(x - b'0'), top + STEP * f64::from(y - b'0')]
            };
            let points = stroke.as_bytes().as_chunks().0.iter().map(point).collect();
            shapes.0.push(Shape::Line { points, width: 1.3, tint: colour.faded(1.0) });
        }
    }
}

/// A picture of shapes whose positions are pixels, on the background colour.
pub(super) fn panel(width: u32, height: u32, shapes: &Shapes) -> RgbaImage {
    let mut image = RgbaImage::from_pixel(width, height, BACKGROUND.faded(1.0).into());
    draw_shapes(&mut image, Region::new([0, 0], [width as usize, height as usize]), &shapes.0, 1.0);
    image
}

/// A text's letters as capitals, without their accents.
fn letters(text: &str) -> impl Iterator<Item = char> {
    text.nfkd().filter(|&letter| !is_combining_mark(letter)).map(|letter| letter.to_ascii_uppercase())
}

/// A letter's strokes, parted by spaces. Each is a run of points, and a point is two digits: x from
/// 0 to 4, and y from 0 down to 6. A letter that the font lacks is a box.
fn strokes(letter: char) -> &'static str {
    match letter {
        ' ' => "",
        'A' => "0602204246 0444",
        'B' => "063645443303 3342413000 0006",
        'C' => "4130100105163645",
        'D' => "00304145360600",
        'E' => "40000646 0333",
        'F' => "400006 0333",
        'G' => "41301001051636454323",
        'H' => "0006 4046 0343",
        'I' => "2026 1030 1636",
        'J' => "4045361605",
        'K' => "0006 401346 0313",
        'L' => "000646",
        'M' => "0600234046",
        'N' => "06004640",
        'O' => "103041453616050110",
        'P' => "06003041423303",
        'Q' => "103041453616050110 2446",
        'R' => "06003041423303 2346",
        'S' => "413010010213334445361605",
        'T' => "0040 2026",
        'U' => "000516364540",
        'V' => "002640",
        'W' => "0006234640",
        'X' => "0046 4006",
        'Y' => "002340 2326",
        'Z' => "00400646",
        '0' => "103041453616050110 2224",
        '1' => "112026 1636",
        '2' => "01103041420646",
        '3' => "01103041423323 334445361605",
        '4' => "36300444",
        '5' => "400002324345361605",
        '6' => "30100105163645443303",
        '7' => "004016",
        '8' => "13020110304142331304051636454433",
        '9' => "16364541301001021343",
        '.' => "1626251516",
        ',' => "2517",
        ':' => "2122 2526",
        '-' | '−' => "0343",
        '+' => "0343 2125",
        '=' => "0242 0444",
        '_' => "0646",
        '/' => "0640",
        '%' => "0640 0001 4546",
        '(' => "30212536",
        ')' => "10212516",
        '\'' => "2022",
        _ => "0040460600",
    }
}
