//! Seas, lakes and rivers. They are partly clear, so the ground beneath gives them their depth.

use super::{
    canvas::{CLEAR, HALF, Point, SIDE, paint, wobbled},
    noise::TileNoise,
    ribbon::Ribbon,
};
use crate::{
    export::tilemap::{network::Arms, tile::OPEN_WATER},
    seed::combine,
};
use image::{Pixel, Rgba, RgbaImage};

/// Half the widths of a stream and of a river, in pixels.
const HALF_WIDTHS: [f32; 2] = [4.6, 7.6];
/// How far into a cell of water the land reaches, in pixels.
const SHORE: f32 = 6.5;

pub(super) fn draw_river(arms: Arms, variant: u8) -> RgbaImage {
    let ribbon = Ribbon::new(arms, HALF_WIDTHS, 0.55);
    paint_water(|point| ribbon.depth(wobbled(point, variant, 2.6)))
}

pub(super) fn draw_open(wet: u8, mouths: Arms, variant: u8) -> RgbaImage {
    let depths = depth_lattice(wet);
    let mouths = Ribbon::new(mouths, HALF_WIDTHS, 0.0);
    let mut picture = paint_water(|point| {
        let point @ [x, y] = wobbled(point, variant, 3.6);
        let open = parabola(depths.map(|row| parabola(row, x / SIDE)), y / SIDE);
        open.max(mouths.spokes(point.map(|at| at - HALF), 9.0))
    });
    if wet == OPEN_WATER {
        // Half of the variants are calm, and the others have one or two waves.
        for wave in 0..variant.saturating_sub(2) / 2 {
            let [left, top] =
                [0, 1].map(|axis| (combine(variant.into(), axis + 2 * u64::from(wave)) % 23) as u32);
            for (x, dip) in (left..).zip([0, 1, 1, 1, 0, 0, 1, 1, 0]) {
                picture[(x, top + dip + 3)].blend(&Rgba([214, 242, 250, 84]));
            }
        }
    }
    picture
}

/// How many pixels from the shore a tile's corners, the middles of its sides and its centre lie, row by row.
fn depth_lattice(wet: u8) -> [[f32; 3]; 3] {
    let is_wet = |bit: u32| wet.rotate_right(bit) & 1 == 1;
    let depth = |steps_from_land: u8| f32::from(steps_from_land) * HALF - SHORE;
    let [north_east, south_east, south_west, north_west] =
        [1, 3, 5, 7].map(|bit| depth(2 * u8::from(is_wet(bit))));
    let sides @ [north, east, south, west] =
        [0, 2, 4, 6].map(|bit| depth(u8::from(is_wet(bit)) + u8::from(is_wet(bit + 7) && is_wet(bit + 1))));
    let is_channel = ![1, 3, 5, 7].into_iter().any(is_wet);
    let centre = if is_channel { depth(1) } else { sides.iter().sum::<f32>() / 4.0 };
    [[north_west, north, north_east], [west, centre, east], [south_west, south, south_east]]
}

/// The curve through three values, at `share` of the way from the first to the last.
fn parabola([first, middle, last]: [f32; 3], share: f32) -> f32 {
    first + (last - first) * share + (4.0 * middle - 2.0 * (first + last)) * share * (1.0 - share)
}

/// Colours water by how many pixels from its edge it lies, which lets rivers run into it unbroken.
fn paint_water(depth: impl Fn(Point) -> f32) -> RgbaImage {
    let swell = TileNoise::new(101, 4);
    let surf = TileNoise::new(102, 6);
    paint(|point| {
        let surf = surf.at(point);
        match depth(point) + 1.1 * swell.at(point) {
            ..-1.8 => CLEAR,
            ..0.0 => Rgba([70, 56, 36, 84]),
            ..1.0 => Rgba([190, 234, 238, 235]),
            ..3.0 => Rgba([108, 198, 222, 235]),
            depth @ ..10.5 if depth > 9.2 + surf && surf > -0.25 => Rgba([176, 228, 236, 200]),
            ..10.5 => Rgba([84, 180, 218, 220]),
            depth if depth < 16.0 + 2.0 * surf => Rgba([70, 168, 216, 195]),
            _ => Rgba([56, 152, 214, 165]),
        }
    })
}
