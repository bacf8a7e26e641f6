//! Writes pictures as the frames of a looping GIF.

use super::palette::{Palette, UNCHANGED};
use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use image::RgbaImage;
use std::io::{self, Write};

/// How long a frame is shown, in hundredths of a second.
pub(super) const FRAME_DELAY: u16 = 7;
/// How long the result is shown before the animation starts again.
const LAST_FRAME_DELAY: u16 = 300;

/// A GIF that is being written. Each frame stores only the pixels that changed.
pub(super) struct Animation<'a> {
    encoder: Encoder<&'a mut dyn Write>,
    palette: Palette,
    /// The palette index of each pixel that the frames so far leave on the screen.
    shown: Vec<u8>,
}

impl<'a> Animation<'a> {
    /// Starts a GIF whose frames all have this width and height.
    pub fn new(out: &'a mut dyn Write, (width, height): (u32, u32), palette: Palette) -> io::Result<Self> {
        let colours = palette.colours.as_flattened();
        let mut encoder = Encoder::new(out, width as u16, height as u16, colours).map_err(to_io)?;
        encoder.set_repeat(Repeat::Infinite).map_err(to_io)?;
        Ok(Self { encoder, palette, shown: vec![UNCHANGED; (width * height) as usize] })
    }

    /// Adds a frame that is shown for `delay` hundredths of a second.
    pub fn add(&mut self, image: &RgbaImage, delay: u16) -> io::Result<()> {
        let changes = image.pixels().zip(&mut self.shown).map(|(pixel, shown)| {
            let index = self.palette.index(pixel.0);
            if std::mem::replace(shown, index) == index { UNCHANGED } else { index }
        });
        let changes: Vec<_> = changes.collect();
        let frame =
            Frame::from_indexed_pixels(image.width() as u16, image.height() as u16, changes, Some(UNCHANGED));
        self.encoder.write_frame(&Frame { delay, dispose: DisposalMethod::Keep, ..frame }).map_err(to_io)
    }

    /// Adds the last frame, and ends the file.
    pub fn finish(mut self, last: &RgbaImage) -> io::Result<()> {
        self.add(last, LAST_FRAME_DELAY)?;
        self.encoder.into_inner().map(drop).map_err(to_io)
    }
}

fn to_io(error: EncodingError) -> io::Error {
    match error {
        EncodingError::Io(cause) => cause,
        other => io::Error::other(other),
    }
}
