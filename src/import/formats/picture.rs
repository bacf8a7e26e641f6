//! PNG, WebP, BMP and JPEG, grey or colour, at 8 or 16 bits.

use crate::{
    error::{Result, bad_input},
    grid::check_size,
    import::{
        bytes::{damaged, read_up_to},
        raster::{Pixel, Raster, RowSink, check_file_size},
        source::Source,
    },
};
use image::{ColorType, ImageDecoder, ImageFormat, ImageReader};
use image_webp::WebPDecoder;

/// A picture is decoded whole. So one that is larger than a map may be must fit in this many bytes.
const MAX_DECODED_BYTES: usize = 512 << 20;

/// What a picture's header says.
#[derive(Clone, Copy)]
struct PictureHeader {
    format: ImageFormat,
    size: [usize; 2],
    colour: ColorType,
}

pub(super) fn open(source: &Source, format: ImageFormat) -> Result<Raster> {
    let mut warnings = Vec::new();
    let (dimensions, colour) = if format == ImageFormat::WebP {
        let mut decoder = WebPDecoder::new(source.open()?).map_err(damaged)?;
        if decoder.is_lossy() {
            warnings.push("it is a lossy WebP, so its heights are not those that were saved".to_owned());
        }
        (decoder.dimensions(), if decoder.has_alpha() { ColorType::Rgba8 } else { ColorType::Rgb8 })
    } else {
        if format == ImageFormat::Png {
            check_png_size(source)?;
        }
        let decoder = decoder(source, format)?;
        (decoder.dimensions(), decoder.color_type())
    };
    let header = PictureHeader { format, size: [dimensions.0 as usize, dimensions.1 as usize], colour };
    check_decoded_size(header.size, colour.bytes_per_pixel().into())?;
    let source = source.clone();
    let raster = Raster::new(header.size, move |sink| header.read(&source, sink));
    Ok(Raster { is_colour: colour.has_color(), is_8_bit: header.is_8_bit(), warnings, ..raster })
}

fn decoder(source: &Source, format: ImageFormat) -> Result<impl ImageDecoder> {
    ImageReader::with_format(source.open()?, format).into_decoder().map_err(damaged)
}

fn check_decoded_size(size: [usize; 2], bytes_per_pixel: usize) -> Result<()> {
    check_file_size(size)?;
    check_size(&size).or_else(|error| match size[0].saturating_mul(size[1]).saturating_mul(bytes_per_pixel) {
        0..=MAX_DECODED_BYTES => Ok(()),
        _ => Err(bad_input!(
            "{error}, and too large to reduce as a picture; save it as a TIFF, which is read in pieces"
        )),
    })
}

/// The decoder would refuse a huge size with a message of its own, which names no limit.
fn check_png_size(source: &Source) -> Result<()> {
    let start = source.start()?;
    match start.get(16..24).map(|sides| sides.as_chunks().0) {
        Some(&[width, height]) => {
            check_decoded_size([width, height].map(|side| u32::from_be_bytes(side) as usize), 1)
        }
        _ => Ok(()),
    }
}

/// The decoder would fill missing rows with grey. A whole file has an end marker after the start of its last scan.
fn check_jpeg_is_whole(source: &Source) -> Result<()> {
    const START_OF_SCAN: [u8; 2] = [0xff, 0xda];
    const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];
    let bytes = read_up_to(&mut source.open()?, source.length)?;
    match bytes.array_windows().rfind(|marker| [START_OF_SCAN, END_OF_IMAGE].contains(marker)) {
        Some(&END_OF_IMAGE) => Ok(()),
        _ => Err(damaged("it ends before its last row")),
    }
}

impl PictureHeader {
    fn is_8_bit(self) -> bool {
        self.colour.bytes_per_pixel() == self.colour.channel_count()
    }

    fn decode(self, source: &Source) -> Result<Vec<u8>> {
        if self.format == ImageFormat::Jpeg {
            check_jpeg_is_whole(source)?;
        }
        let mut bytes = vec![0; self.size[0] * self.size[1] * usize::from(self.colour.bytes_per_pixel())];
        if self.format == ImageFormat::WebP {
            WebPDecoder::new(source.open()?)
                .and_then(|mut decoder| decoder.read_image(&mut bytes))
                .map_err(damaged)?;
        } else {
            let decoder = decoder(source, self.format)?;
            if decoder.total_bytes() != bytes.len() as u64 {
                return Err(damaged("it changed while it was being read"));
            }
            decoder.read_image(&mut bytes).map_err(damaged)?;
        }
        Ok(bytes)
    }

    fn read(self, source: &Source, sink: &mut dyn RowSink) -> Result<()> {
        let pixel_bytes = usize::from(self.colour.bytes_per_pixel());
        let last_channel = usize::from(self.colour.channel_count()) - 1;
        let channel = |pixel: &[u8], index: usize| match self.is_8_bit() {
            true => f32::from(pixel[index]),
            false => u16::from_ne_bytes([pixel[2 * index], pixel[2 * index + 1]]).into(),
        };
        let is_clear = |pixel: &[u8]| self.colour.has_alpha() && channel(pixel, last_channel) == 0.0;
        for (y, row) in (0..).zip(self.decode(source)?.chunks(self.size[0] * pixel_bytes)) {
            let pixels = row.chunks(pixel_bytes).map(|pixel| Some(pixel).filter(|pixel| !is_clear(pixel)));
            if self.colour.has_color() {
                let colour = |pixel: &[u8]| [0, 1, 2].map(|index| channel(pixel, index));
                sink.put_colours([0, y], &pixels.map(|pixel| pixel.map(colour)).collect::<Vec<Pixel>>());
            } else {
                let grey = |pixel: Option<&[u8]>| pixel.map_or(f32::NAN, |pixel| channel(pixel, 0));
                sink.put([0, y], &mut pixels.map(grey).collect::<Vec<f32>>());
            }
        }
        Ok(())
    }
}
