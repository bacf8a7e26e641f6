//! PNG files, and the picture of the map.

use crate::{
    picture::{Painter, Style, Zoom, draw_shapes, marks::Shapes, territory::TerritoryPicture},
    sites::Report,
    world::World,
};
use image::{
    ExtendedColorType, ImageEncoder, ImageError, RgbaImage,
    codecs::png::{CompressionType, FilterType, PngEncoder},
};
use std::io::{self, Write};

/// Small maps are enlarged towards this many pixels a side. No map gets less than a pixel a cell.
const MAP_PIXELS: usize = 2048;

pub(crate) fn write_png(image: &RgbaImage, out: &mut dyn Write) -> io::Result<()> {
    encode(image, [image.width() as usize, image.height() as usize], ExtendedColorType::Rgba8, out)
}

/// Writes a PNG of these samples, with the north row first.
pub(super) fn encode(
    bytes: &[u8],
    [width, height]: [usize; 2],
    colour: ExtendedColorType,
    out: &mut dyn Write,
) -> io::Result<()> {
    let encoder = PngEncoder::new_with_quality(out, CompressionType::Level(3), FilterType::Adaptive);
    encoder.write_image(bytes, width as u32, height as u32, colour).map_err(|error| match error {
        ImageError::IoError(cause) => cause,
        other => io::Error::other(other),
    })
}

pub(super) fn write_map(world: &World, report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let zoom = Zoom::fitting(world.region(), MAP_PIXELS).max(Zoom(0));
    let territories = TerritoryPicture::of_result(world, report);
    let style = Style::default().under_territories(territories.is_some());
    let mut image = Painter::new(world, &style).paint_map(zoom);
    if let Some(territories) = &territories {
        territories.lay_over(&mut image, world.region());
    }
    let shapes = Shapes::of_result(world, report, territories.as_ref());
    // Marks keep their size relative to a picture of 900 pixels, and never shrink.
    let scale = (image.width().max(image.height()) as f32 / 900.0).max(1.0);
    draw_shapes(&mut image, world.region(), &shapes.0, scale);
    write_png(&image, out)
}
