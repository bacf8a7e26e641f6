//! The colours of a recording.

use crate::{picture::marks, schema::Colour, sort};
use gif::Frame;
use image::RgbaImage;
use std::cmp::Reverse;

/// The colour behind text and charts.
pub(super) const BACKGROUND: Colour = Colour::hex(0x1a1e27);
pub(super) const TEXT: Colour = Colour::hex(0xd6dce6);

/// The palette index that keeps the previous frame's pixel.
pub(super) const UNCHANGED: u8 = 255;

/// One palette for every frame, so that the map does not flicker and need not be stored again.
pub(super) struct Palette {
    pub colours: Vec<[u8; 3]>,
    /// A cache of the nearest index for each colour, at six bits a channel. [`UNCHANGED`] marks an empty slot.
    nearest: Vec<u8>,
}

impl Palette {
    /// The exact colours of the marks and of the `starts`, and then those that a typical frame uses most.
    pub fn new(typical: &RgbaImage, starts: &[Colour]) -> Self {
        let quantised = Frame::from_rgba_speed(
            typical.width() as u16,
            typical.height() as u16,
            &mut typical.to_vec(),
            10,
        );
        let mut uses = [0u32; 256];
        for &index in quantised.buffer.iter() {
            uses[usize::from(index)] += 1;
        }
        let found = quantised.palette.unwrap_or_default();
        let mut found: Vec<_> = uses.into_iter().zip(found.as_chunks().0).collect();
        sort::by_key(&mut found, |&(uses, _)| Reverse(uses));

        let marks =
            [marks::PARTICLE, marks::BEST, marks::SITE, marks::ROAD, marks::WAY_TO_WATER, BACKGROUND, TEXT];
        let outlines = [[0; 3], [34; 3]];
        let exact = marks.iter().chain(&marks::FLOCKS).chain(starts).map(|colour| colour.0);
        let mut colours: Vec<_> = exact.chain(outlines).collect();
        colours.sort_unstable();
        colours.dedup();
        colours.extend(found.into_iter().map(|(_, &colour)| colour));
        colours.resize(256, [0; 3]);
        Self { colours, nearest: vec![UNCHANGED; 1 << 18] }
    }

    /// The index of the colour that is nearest to a pixel's.
    pub fn index(&mut self, pixel: [u8; 4]) -> u8 {
        let key = pixel[..3].iter().fold(0, |key, &channel| key << 6 | usize::from(channel >> 2));
        if self.nearest[key] == UNCHANGED {
            let squared_error = |&index: &u8| -> u32 {
                let channels = self.colours[usize::from(index)].iter().zip(pixel);
                channels.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
            };
            self.nearest[key] = (0..UNCHANGED).min_by_key(squared_error).unwrap_or_default();
        }
        self.nearest[key]
    }
}
