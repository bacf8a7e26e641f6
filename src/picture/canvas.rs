//! An opaque picture that tiles and lines are drawn on.

use super::tileset::{TILE_SIZE, Tile, sheet};
use image::RgbaImage;
use tiny_skia::{LineCap, LineJoin, Paint, PathBuilder, PixmapMut, Stroke, Transform};

/// Red, green and blue from 0 to 255.
pub(crate) type Rgb = [f32; 3];

#[inline(always)]
pub(crate) fn blend<const N: usize>(from: [f32; N], to: [f32; N], share: f32) -> [f32; N] {
    std::array::from_fn(|channel| from[channel] + (to[channel] - from[channel]) * share)
}

#[inline(always)]
pub(super) fn opaque([red, green, blue]: Rgb) -> [u8; 4] {
    [red as u8, green as u8, blue as u8, 255]
}

#[inline(always)]
pub(super) fn colour_of([red, green, blue, _]: [u8; 4]) -> Rgb {
    [red.into(), green.into(), blue.into()]
}

#[inline(always)]
pub(super) fn lightness([red, green, blue]: Rgb) -> f32 {
    0.3 * red + 0.59 * green + 0.11 * blue
}

/// Draws a tile, `size` pixels wide and multiplied by `tint`.
pub(super) fn stamp(image: &mut RgbaImage, tile: Tile, centre: [f32; 2], size: f32, tint: [u8; 4]) {
    stamp_from(sheet, image, tile, centre, size, tint);
}

/// Like [`stamp`], from another sheet of tiles.
pub(super) fn stamp_from(
    sheet: fn(u32) -> &'static RgbaImage,
    image: &mut RgbaImage,
    tile: Tile,
    centre: [f32; 2],
    size: f32,
    tint: [u8; 4],
) {
    let source_size = (size as u32).next_power_of_two().clamp(4, TILE_SIZE);
    let sheet = sheet(source_size);
    let [left, top] = tile.corner(source_size);
    let last = source_size - 1;
    let texels_per_pixel = source_size as f32 / size;
    let opacity = f32::from(tint[3]) / 255.0;
    let tint = tint.map(|channel| f32::from(channel) / 255.0 * opacity);
    // Each pixel of an axis, with the two texels that it lies between.
    let span = |axis: usize, length: u32| {
        let start = centre[axis] - size / 2.0;
        (start.round() as u32..((start + size).round() as u32).min(length)).map(move |pixel| {
            let at = ((pixel as f32 + 0.5 - start) * texels_per_pixel - 0.5).max(0.0);
            (pixel, (at as u32).min(last), (at as u32 + 1).min(last), at - (at as u32) as f32)
        })
    };
    let columns: Vec<_> = span(0, image.width()).collect();
    for (y, above, below, down) in span(1, image.height()) {
        for &(x, before, after, across) in &columns {
            let texels = [(before, above), (after, above), (before, below), (after, below)]
                .map(|(u, v)| sheet.get_pixel(left + u, top + v).0);
            if texels.iter().all(|texel| texel[3] == 0) {
                continue;
            }
            let [a, b, c, d] = texels.map(|texel| texel.map(f32::from));
            let colour = blend(blend(a, b, across), blend(c, d, across), down);
            let pixel = image.get_pixel_mut(x, y);
            let kept = 1.0 - colour[3] / 255.0 * opacity;
            pixel.0 = opaque(
                [0, 1, 2]
                    .map(|channel| colour[channel] * tint[channel] + f32::from(pixel[channel]) * kept + 0.5),
            );
        }
    }
}

pub(super) fn stroke(
    image: &mut RgbaImage,
    path: PathBuilder,
    width: f32,
    [red, green, blue, alpha]: [u8; 4],
) {
    let (columns, rows) = image.dimensions();
    let (Some(path), Some(mut pixmap)) = (path.finish(), PixmapMut::from_bytes(image, columns, rows)) else {
        return;
    };
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    let stroke = Stroke { width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
    pixmap.stroke_path(&path, &paint, &stroke, Transform::identity(), None);
}
