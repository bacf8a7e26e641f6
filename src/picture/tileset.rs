//! The embedded tileset. assets/tileset.svg is its source.

use crate::{
    resources::Mark,
    terrain::{Biome, Cover},
};
use image::{DynamicImage, Rgba, RgbaImage, codecs::png::PngDecoder};
use std::{io::Cursor, sync::LazyLock};

pub(crate) const TILE_SIZE: u32 = 64;
pub(crate) const COLUMNS: u32 = 8;
pub(crate) const ROWS: u32 = 5;

/// A tile, by its place in the tileset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tile(pub u32);

impl Tile {
    pub const DIRT: Self = Self(7);
    pub const RIVER: Self = Self(8);
    pub const TREE: Self = Self(9);
    pub const DISC: Self = Self(10);
    /// A disc with a dark rim.
    pub const BEAD: Self = Self(11);
    #[cfg(feature = "app")]
    pub const RING: Self = Self(12);
    /// Four corners, like a camera's sight.
    pub const SIGHT: Self = Self(13);

    pub fn ground(biome: Biome) -> Self {
        Self(biome as u32)
    }

    pub fn cover(cover: Cover) -> Option<Self> {
        match cover {
            Cover::Tree => Some(Self::TREE),
            Cover::Dirt => Some(Self::DIRT),
            Cover::Water | Cover::Grass => None,
        }
    }

    pub fn mark(mark: Mark) -> Self {
        Self(16 + mark as u32)
    }

    /// The sign for a board's resource in a list. One that is drawn as scenery has no mark of its own.
    #[cfg(feature = "app")]
    pub fn of_resource(resource: &crate::board::rules::ResourceRule) -> Self {
        if resource.look.is_some() { Self::BEAD } else { Self::mark(resource.mark) }
    }

    pub fn digit(digit: u32) -> Self {
        Self(28 + digit)
    }

    /// The tile's corner in a sheet whose tiles are `size` pixels wide.
    pub fn corner(self, size: u32) -> [u32; 2] {
        [self.0 % COLUMNS * size, self.0 / COLUMNS * size]
    }

    /// The tile's corners as shares of the sheet.
    #[cfg(feature = "app")]
    pub fn uv(self) -> [[f32; 2]; 2] {
        let [column, row] = self.corner(1);
        [0, 1].map(|step| [(column + step) as f32 / COLUMNS as f32, (row + step) as f32 / ROWS as f32])
    }

    /// The tile's mean colour, from 0 to 255.
    pub fn colour(self) -> [f32; 3] {
        let [x, y] = self.corner(1);
        let [red, green, blue, _] = straight(sheet(1).get_pixel(x, y).0);
        [red, green, blue].map(f32::from)
    }
}

/// The sheet at each size from 64 pixels a tile down to 1, with premultiplied alpha.
static SHEETS: LazyLock<Vec<RgbaImage>> = LazyLock::new(|| {
    let file = Cursor::new(include_bytes!("../../assets/tileset.png"));
    let decoded = PngDecoder::new(file).and_then(DynamicImage::from_decoder);
    let mut full = decoded.expect("every picture test decodes the tileset").into_rgba8();
    for Rgba([red, green, blue, alpha]) in full.pixels_mut() {
        for channel in [red, green, blue] {
            *channel = (u32::from(*channel) * u32::from(*alpha) / 255) as u8;
        }
    }
    halvings(full)
});

pub(super) fn halvings(sheet: RgbaImage) -> Vec<RgbaImage> {
    std::iter::successors(Some(sheet), |sheet| (sheet.width() > COLUMNS).then(|| halved(sheet))).collect()
}

/// The image at half its size, each pixel the mean of four.
pub(crate) fn halved(image: &RgbaImage) -> RgbaImage {
    let (width, height) = image.dimensions();
    RgbaImage::from_fn((width / 2).max(1), (height / 2).max(1), |x, y| {
        let block = [(0, 0), (1, 0), (0, 1), (1, 1)]
            .map(|(dx, dy)| image.get_pixel((2 * x + dx).min(width - 1), (2 * y + dy).min(height - 1)));
        Rgba([0, 1, 2, 3].map(|channel| {
            ((block.iter().map(|pixel| u32::from(pixel[channel])).sum::<u32>() + 2) / 4) as u8
        }))
    })
}

/// The premultiplied sheet whose tiles are `size` pixels wide, a power of two.
pub(crate) fn sheet(size: u32) -> &'static RgbaImage {
    &SHEETS[(TILE_SIZE.ilog2() - size.ilog2()) as usize]
}

/// The sheet with ordinary alpha, for other programs and for the graphics card.
pub(crate) fn straight_sheet(size: u32) -> RgbaImage {
    let mut sheet = sheet(size).clone();
    sheet.pixels_mut().for_each(|pixel| pixel.0 = straight(pixel.0));
    sheet
}

/// Clear pixels turn white, so that filtering gives the marks no dark fringe.
pub(crate) fn straight([red, green, blue, alpha]: [u8; 4]) -> [u8; 4] {
    let undo = |channel: u8| {
        (u32::from(channel) * 255).checked_div(alpha.into()).map_or(255, |value| value.min(255) as u8)
    };
    [undo(red), undo(green), undo(blue), alpha]
}
