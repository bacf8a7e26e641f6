//! Heights from colours: brightness, or elevations that are packed as in a web map's tiles.

use super::raster::Pixel;
use crate::{grid::Cell, terrain::elevation::Encoding};
use std::ops::RangeInclusive;

const RED: usize = 0;
const GREEN: usize = 1;
const BLUE: usize = 2;

/// The colour of a void in a GSI tile.
const GSI_VOID: [f32; 3] = [128.0, 0.0, 0.0];
/// From the deepest trench to the highest summit, in metres, with a little room.
const ON_EARTH: RangeInclusive<f32> = -11_100.0..=8900.0;
/// No dry land lies this low, in metres.
const BELOW_ALL_LAND: f32 = -500.0;
/// Only trenches lie this deep, in metres.
const TRENCH_DEPTH: f32 = -6500.0;
/// A digit that wraps round, or is noise, changes by more than this on average. A picture's shades do not.
const DIGIT_CHANGE: f64 = 48.0;

/// The height that a pixel stands for, or NaN for a void.
pub(super) fn decode(pixel: Pixel, encoding: Encoding) -> f32 {
    let Some(colour) = pixel else { return f32::NAN };
    let [red, green, blue] = colour.map(f64::from);
    let packed = 65_536.0 * red + 256.0 * green + blue;
    let height = match encoding {
        // This is the luma of Rec. 709.
        Encoding::Grey => 0.2126 * red + 0.7152 * green + 0.0722 * blue,
        Encoding::TerrainRgb => packed / 10.0 - 10_000.0,
        Encoding::Terrarium => 256.0 * red + green + blue / 256.0 - 32_768.0,
        Encoding::Gsi if colour == GSI_VOID => f64::NAN,
        Encoding::Gsi if red >= 128.0 => (packed - 16_777_216.0) / 100.0,
        Encoding::Gsi => packed / 100.0,
    };
    height as f32
}

/// A warning, if the range of elevations that an encoding gave suggests that it is the wrong one.
pub(super) fn doubt_about(encoding: Encoding, [low, high]: [f32; 2]) -> Option<String> {
    let found = format!("as {encoding}, its elevations run from {low} m to {high} m");
    if encoding == Encoding::Grey {
        None
    } else if !ON_EARTH.contains(&low) || !ON_EARTH.contains(&high) {
        Some(format!(
            "{found}, which the Earth does not have; try another heightmap.encoding: {}",
            Encoding::NAMES.join(", ")
        ))
    } else if encoding == Encoding::TerrainRgb && low < BELOW_ALL_LAND {
        Some(format!(
            "{found}; if it shows no sea floor, it may be a tile of Japan's GSI: set heightmap.encoding=gsi"
        ))
    } else {
        None
    }
}

/// How one channel changes between neighbouring pixels, counted only where another channel changes.
#[derive(Default)]
struct ChannelChange {
    count: u64,
    sum: f64,
    /// How many of the changes are more than half of the channel's range, as when a digit wraps round.
    wraps: u64,
}

impl ChannelChange {
    fn add(&mut self, [one, other]: [[f32; 3]; 2], channel: usize, where_changing: usize) {
        if one[where_changing] != other[where_changing] {
            let change = (one[channel] - other[channel]).abs();
            self.count += 1;
            self.sum += f64::from(change);
            self.wraps += u64::from(change > 128.0);
        }
    }

    fn mean(&self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / self.count as f64)
    }

    /// Whether the channel behaves as the lower digit of a number, and not as a shade.
    fn is_digit(&self) -> bool {
        self.mean().is_some_and(|mean| mean > DIGIT_CHANGE) || 30 * self.wraps > self.count
    }
}

/// Watches the pixels of an 8-bit picture go by, and tells whether they are packed elevations.
pub(super) struct EncodingDetector {
    has_colour: bool,
    has_blue: bool,
    /// How many pixels have each value of red. Black is left out, because it stands for no data.
    reds: [u64; 256],
    gsi_voids: u64,
    /// The lowest and highest elevations that the pixels would have as Terrain-RGB.
    terrain_rgb_range: [f32; 2],
    red_change: ChannelChange,
    green_change_with_red: ChannelChange,
    blue_change_with_green: ChannelChange,
    /// The last run, which is often the one above the next.
    last_start: Cell,
    last_pixels: Vec<Pixel>,
}

impl Default for EncodingDetector {
    fn default() -> Self {
        Self {
            has_colour: false,
            has_blue: false,
            reds: [0; 256],
            gsi_voids: 0,
            terrain_rgb_range: [f32::INFINITY, f32::NEG_INFINITY],
            red_change: ChannelChange::default(),
            green_change_with_red: ChannelChange::default(),
            blue_change_with_green: ChannelChange::default(),
            last_start: [0, 0],
            last_pixels: Vec::new(),
        }
    }
}

impl EncodingDetector {
    pub fn add(&mut self, start: Cell, pixels: &[Pixel]) {
        let row_above = std::mem::replace(&mut self.last_pixels, pixels.to_vec());
        let is_below_last = std::mem::replace(&mut self.last_start, start) == [start[0], start[1] - 1];
        let data = |pixel: Option<&Pixel>| (*pixel?).filter(|&colour| colour != [0.0; 3]);
        for x in 0..pixels.len() {
            let Some(colour) = data(pixels.get(x)) else { continue };
            self.count(colour);
            let left = data(pixels.get(x.wrapping_sub(1)));
            let above = data(row_above.get(x).filter(|_| is_below_last));
            for neighbour in left.into_iter().chain(above) {
                self.red_change.add([colour, neighbour], RED, RED);
                self.green_change_with_red.add([colour, neighbour], GREEN, RED);
                self.blue_change_with_green.add([colour, neighbour], BLUE, GREEN);
            }
        }
    }

    fn count(&mut self, colour: [f32; 3]) {
        self.has_colour |= colour != [colour[RED]; 3];
        self.has_blue |= colour[BLUE] > 0.0;
        self.reds[usize::from(colour[RED] as u8)] += 1;
        if colour == GSI_VOID {
            self.gsi_voids += 1;
        } else {
            let elevation = decode(Some(colour), Encoding::TerrainRgb);
            let [low, high] = self.terrain_rgb_range;
            self.terrain_rgb_range = [low.min(elevation), high.max(elevation)];
        }
    }

    fn count_with_red(&self, values: RangeInclusive<usize>) -> u64 {
        self.reds[values].iter().sum()
    }

    /// The encoding under which the picture is ground on Earth, and its channels behave as digits.
    pub fn likely_encoding(&self) -> Option<Encoding> {
        if !self.has_colour {
            return None;
        }
        let all = self.count_with_red(0..=255);
        let is_nearly_all = |count: u64, of: u64| 100 * count > 99 * of;
        let blue = &self.blue_change_with_green;

        // In a GSI tile, red is at most 5 up to the top of Mount Fuji, and is 255 below sea level.
        let fits_gsi = is_nearly_all(self.count_with_red(0..=5) + self.reds[255], all - self.gsi_voids);
        // In Terrain-RGB, red is 1 from −3,446 m to 3,107 m.
        let fits_terrain_rgb =
            is_nearly_all(self.count_with_red(0..=2), all) && 10 * self.count_with_red(1..=2) > all;
        // The same digits can be either. They are GSI's if Terrain-RGB would make them very odd ground.
        let [low, high] = self.terrain_rgb_range;
        let is_odd =
            self.gsi_voids > 0 || low < TRENCH_DEPTH || high < BELOW_ALL_LAND || !ON_EARTH.contains(&high);
        if fits_gsi && blue.is_digit() && (is_odd || !fits_terrain_rgb) {
            return Some(Encoding::Gsi);
        } else if fits_terrain_rgb {
            return (blue.count == 0 || blue.is_digit()).then_some(Encoding::TerrainRgb);
        }

        // In Terrarium, red is 128 from 0 m to 255 m, and steps by one where green wraps round.
        let has_digits = match self.red_change.mean().zip(self.green_change_with_red.mean()) {
            Some((red, green)) => red < 3.0 && green > DIGIT_CHANGE,
            None => !self.has_blue || blue.is_digit(),
        };
        (is_nearly_all(self.count_with_red(85..=162), all) && has_digits).then_some(Encoding::Terrarium)
    }

    /// A warning, if a picture in colour was read as grey.
    pub fn warning(&self) -> Option<String> {
        self.has_colour.then(|| match self.likely_encoding() {
            Some(encoding) => {
                format!("it is read as grey, but looks like a web tile: try --set heightmap.encoding={encoding}")
            }
            None => "its colours are read as grey; for a web tile, set heightmap.encoding to terrain-rgb, terrarium or gsi"
                .to_owned(),
        })
    }
}
