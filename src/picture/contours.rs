//! Paints a test function as a contour map. It is worked out for each pixel, so it is sharp at any zoom.

use super::{
    Zoom,
    canvas::{Rgb, blend, opaque},
};
use crate::{fitness::Formula, grid::Region};
use image::RgbaImage;

/// The number of bands between the lowest and the highest ground.
const BANDS: f32 = 14.0;
/// The colours from the lowest ground to the highest. They are muted, so that particles stand out,
/// and grow lighter all the way, so that they read without colour vision.
const RAMP: [Rgb; 6] = [
    [22.0, 26.0, 66.0],
    [34.0, 66.0, 116.0],
    [42.0, 110.0, 134.0],
    [82.0, 148.0, 138.0],
    [152.0, 178.0, 140.0],
    [214.0, 204.0, 164.0],
];
const CONTOUR: Rgb = [12.0, 16.0, 32.0];

/// The colour of a height from 0 to 1.
pub(crate) fn colour(height: f32) -> Rgb {
    let at = height.clamp(0.0, 1.0) * (RAMP.len() - 1) as f32;
    let below = (at as usize).min(RAMP.len() - 2);
    blend(RAMP[below], RAMP[below + 1], at - below as f32)
}

/// Paints a part of the function's map.
pub(super) fn paint(formula: &Formula, region: Region, zoom: Zoom) -> RgbaImage {
    let [width, height] = region.size.map(|cells| zoom.pixels(cells));
    // Heights are taken at the corners of the pixels, which gives each pixel a slope too.
    let stride = width as usize + 1;
    let corners = Region::new([0, 0], [stride, height as usize + 1]).cells();
    let position = |corner: [i64; 2]| {
        [0, 1].map(|axis| region.origin[axis] as f64 + corner[axis] as f64 / zoom.factor())
    };
    let heights: Vec<f32> = corners.map(|corner| formula.height_at(position(corner)) as f32).collect();
    RgbaImage::from_fn(width, height, |x, y| {
        let first = y as usize * stride + x as usize;
        let [north_west, north_east, south_west, south_east] =
            [0, 1, stride, stride + 1].map(|step| heights[first + step]);
        let height = (north_west + north_east + south_west + south_east) / 4.0;
        let east = (north_east + south_east - north_west - south_west) / 2.0;
        let south = (south_west + south_east - north_west - north_east) / 2.0;
        opaque(pixel_colour(height, [east, south], zoom.factor() as f32)).into()
    })
}

/// The colour of ground at this height, which rises by `east` and `south` from one pixel to the next.
fn pixel_colour(height: f32, [east, south]: [f32; 2], pixels_per_cell: f32) -> Rgb {
    // The light comes from the north-west.
    let facing = 40.0 * (east + south) * pixels_per_cell;
    let lit = colour(height).map(|channel| channel * (1.0 + 0.16 * facing / (1.0 + facing.abs())));
    let band = height * BANDS;
    let pixels_per_band = 1.0 / (BANDS * (east * east + south * south).sqrt()).max(1e-9);
    let pixels_from_contour = (band - band.round().max(1.0)).abs() * pixels_per_band;
    let coverage = (1.1 - pixels_from_contour).clamp(0.0, 1.0);
    // Contours fade where they are too crowded to tell apart.
    let strength = 0.45 * ((pixels_per_band - 1.5) / 5.0).clamp(0.0, 1.0);
    blend(lit, CONTOUR, coverage * strength)
}
