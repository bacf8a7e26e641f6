//! Paints the layers of a chunk in order, and puts chunks together into a map.

use super::{
    Painter, Zoom, board,
    canvas::{blend, colour_of, lightness, opaque},
    chunk::Chunk,
    colours::Emphasis,
    contours,
    shapes::{Shapes, draw_shapes},
    zoom::CHUNK_PIXELS,
};
use crate::{
    grid::{Region, shifted},
    parallel,
};
use image::RgbaImage;

impl Painter {
    /// The whole map, painted in parallel.
    pub fn paint_map(&self, zoom: Zoom) -> RgbaImage {
        let map = self.world.region();
        let side = zoom.chunk_cells();
        let [width, height] = map.size.map(|cells| zoom.pixels(cells));
        let mut image = RgbaImage::new(width, height);
        let row_bytes = 4 * width as usize;
        let bands = image.chunks_mut(row_bytes * CHUNK_PIXELS as usize).enumerate();
        parallel::for_each(bands, |(band, bytes)| {
            for column in 0..map.size[0].div_ceil(side) {
                let corner = shifted(map.origin, [column, band].map(|index| (index * side) as i64));
                let chunk = self.paint(Region::new(corner, [side; 2]).overlap(&map), zoom);
                for (row, line) in bytes.chunks_mut(row_bytes).zip(chunk.chunks(4 * chunk.width() as usize)) {
                    row[4 * column * CHUNK_PIXELS as usize..][..line.len()].copy_from_slice(line);
                }
            }
        });
        let mut icons = Shapes::default();
        // A large picture is mostly seen reduced, so its icons are drawn larger.
        let scale = (width.max(height) as f32 / 1000.0).max(1.0);
        for vein in self.veins.iter().filter(|_| !zoom.has_single_icons()) {
            if self.has_room(vein, zoom.factor() as f32 / scale) {
                self.mark_vein(vein, &mut icons);
            }
        }
        draw_shapes(&mut image, map, &icons.0, scale);
        image
    }

    /// A part of the map, without the veins' icons.
    pub(super) fn paint(&self, region: Region, zoom: Zoom) -> RgbaImage {
        self.paint_chunk(&self.chunk(region, zoom))
    }

    /// A part of the map, to be seen at a slant.
    #[cfg(feature = "app")]
    pub fn paint_without_icons(&self, region: Region, zoom: Zoom) -> RgbaImage {
        self.paint_chunk(&Chunk { has_icons: false, ..self.chunk(region, zoom) })
    }

    fn chunk(&self, region: Region, zoom: Zoom) -> Chunk<'_> {
        Chunk { layers: &self.world.layers, world: Some(&self.world), region, zoom, has_icons: true }
    }

    pub(super) fn paint_chunk(&self, chunk: &Chunk<'_>) -> RgbaImage {
        if let Some(formula) = self.world.scenario().function() {
            return contours::paint(formula, chunk.region, chunk.zoom);
        }
        if let Some(board) = self.board() {
            return board::paint(board, &self.style, chunk.region, chunk.zoom);
        }
        let [width, height] = chunk.region.size.map(|cells| chunk.zoom.pixels(cells));
        let mut image = RgbaImage::new(width, height);
        let is_atlas = self.is_atlas(chunk) && chunk.zoom.0 >= 0;
        if is_atlas || self.is_close(chunk) {
            self.paint_in_layers(chunk, &mut image);
        } else {
            if chunk.zoom.0 > 0 {
                self.paint_up_close(chunk, &mut image);
            } else {
                self.paint_from_afar(chunk, &mut image);
            }
            self.paint_rivers(chunk, &mut image);
        }
        self.paint_fields(chunk, &mut image);
        if self.is_subdued() {
            subdue(&mut image, Emphasis::of(self.world.scenario()).greying);
        }
        if is_atlas || chunk.zoom.0 > 0 {
            self.paint_features(chunk, &mut image);
        }
        if self.world.land.file.as_ref().is_some_and(|file| file.surface_types.is_some()) {
            self.blank_outside(chunk, &mut image);
        }
        image
    }
}

/// Turns the land grey by a share, which leaves the hues to the territories. The grey has more
/// contrast, so that the relief shows through a tint. Water keeps most of its blue.
fn subdue(image: &mut RgbaImage, greying: f32) {
    for pixel in image.pixels_mut() {
        let colour @ [red, green, blue] = colour_of(pixel.0);
        let wetness = ((blue - red.max(0.9 * green)) / 30.0).clamp(0.0, 1.0);
        let grey = 1.45 * lightness(colour) - 52.0;
        pixel.0 = opaque(blend(colour, [grey; 3], greying * (1.0 - 0.8 * wetness)));
    }
}
