//! TIFF and GeoTIFF. The first band holds the heights, unless the bands are colours.

mod compression;
mod geo;
mod image;
mod tags;

use self::image::{BLACK_IS_ZERO, Opener, RGB, TiffImage, WHITE_IS_ZERO};
use crate::{
    error::{Result, bad_input},
    grid::{Cell, Region},
    import::{
        bit_grid::BitGrid,
        bytes::OpenFile,
        raster::{Pixel, Raster, RowSink},
        source::Source,
    },
    terrain::elevation::HeightmapSettings,
};
use std::{io::Cursor, rc::Rc};
use tags::{TagReader, explain};
use tiff::tags::Tag;

/// Where a TIFF keeps its mask, which is 0 at the voids.
enum VoidMask {
    /// In another image of the same file.
    Image(TiffImage),
    /// In a .msk file with these bytes.
    Sidecar(Rc<[u8]>),
    /// In this band of the image itself.
    AlphaBand(usize),
}

/// Reads the samples of a TIFF's first image.
struct SampleReader {
    source: Source,
    image: TiffImage,
    mask: Option<VoidMask>,
    nodata: Option<f64>,
    /// The value of the samples in a chunk that the file leaves out.
    blank: Option<f32>,
}

pub(super) fn open(source: &Source, settings: &HeightmapSettings) -> Result<Raster> {
    let tags = &mut TagReader::new(source.open()?).map_err(explain)?;
    let image = TiffImage::new(tags)?;
    let is_colour = match image.photometric {
        WHITE_IS_ZERO | BLACK_IS_ZERO => false,
        RGB if image.bands >= 3 => true,
        _ => {
            return Err(bad_input!(
                "its samples are neither grey nor RGB; save the heights as one band of int16, uint16 or float32"
            ));
        }
    };
    let size = image.size;
    let is_8_bit = image.sample_type.bits <= 8;
    let nodata = tags.get_tag_ascii_string(Tag::GdalNodata).ok().and_then(|text| text.trim().parse().ok());
    let scale = geo::scale(tags);
    let georeference = geo::georeference(tags);
    let rows_run_north = geo::rows_run_north(tags);
    // This comes last, because it moves on from the first image.
    let mask = find_mask(source, tags, &image);
    let depends_on_metadata = !is_colour && (image.has_missing_chunks() || mask.is_some());

    let reader = SampleReader {
        source: source.clone(),
        mask: mask.filter(|_| settings.metadata || is_colour),
        nodata,
        // GDAL leaves out a tile that holds nothing but voids, or nothing but 0 in a file without voids.
        blank: (settings.metadata || image.is_compressed()).then_some(nodata.unwrap_or(0.0) as f32),
        image,
    };
    let raster = Raster::new(size, move |sink| reader.read(sink));
    let mut raster = Raster { georeference, is_colour, is_8_bit, depends_on_metadata, ..raster };
    if !is_colour {
        raster.nodata = nodata;
        raster.scale = scale;
        raster.has_unit = nodata.is_some() || scale.is_some();
    }
    if rows_run_north {
        raster.reverse(1);
    }
    Ok(raster)
}

fn find_mask(source: &Source, tags: &mut TagReader, image: &TiffImage) -> Option<VoidMask> {
    let alpha = alpha_band(tags, image).map(VoidMask::AlphaBand);
    let sidecar = || source.sidecar("msk").map(|bytes| VoidMask::Sidecar(bytes.into()));
    mask_image(tags, image.size).map(VoidMask::Image).or_else(sidecar).or(alpha)
}

fn alpha_band(tags: &mut TagReader, image: &TiffImage) -> Option<usize> {
    // The extra samples are the last bands, and the meanings 1 and 2 are the two kinds of alpha.
    let extras = tags.find_tag_unsigned_vec::<u64>(Tag::ExtraSamples).ok()??;
    let extra = extras.iter().position(|meaning| matches!(meaning, 1 | 2))?;
    (image.bands + extra).checked_sub(extras.len()).filter(|&band| band > 0)
}

/// Finds the mask of the full-size image, among the overviews and their masks.
fn mask_image(tags: &mut TagReader, size: [usize; 2]) -> Option<TiffImage> {
    const FULL_SIZE_MASK: u32 = 4;
    const MAX_IMAGES: usize = 64;
    for _ in 0..MAX_IMAGES {
        tags.more_images().then(|| tags.next_image())?.ok()?;
        if tags.get_tag_u32(Tag::NewSubfileType).is_ok_and(|kind| kind == FULL_SIZE_MASK) {
            return TiffImage::new(tags).ok().filter(|mask| mask.size == size);
        }
    }
    None
}

impl SampleReader {
    fn read(&self, sink: &mut dyn RowSink) -> Result<()> {
        let wanted = sink.wanted();
        let masked = self.mask.as_ref().map(|mask| self.masked_cells(mask, wanted)).transpose()?;
        let bands: &[usize] = if self.image.photometric == RGB { &[0, 1, 2] } else { &[0] };
        self.image.read(&|| self.source.open(), bands, wanted, self.blank, &mut |start @ [left, y], runs| {
            if let Some(masked) = &masked {
                let samples = (left..).zip(&mut runs[0]);
                samples.filter(|&(x, _)| masked.contains([x, y])).for_each(|(_, sample)| *sample = f32::NAN);
            }
            match runs {
                [red, green, blue] => {
                    let pixel = |x: usize| self.pixel([red[x], green[x], blue[x]]);
                    sink.put_colours(start, &(0..red.len()).map(pixel).collect::<Vec<_>>());
                }
                _ => sink.put(start, &mut runs[0]),
            }
        })
    }

    fn pixel(&self, colour: [f32; 3]) -> Pixel {
        let is_void = colour[0].is_nan() || self.nodata.is_some_and(|nodata| colour == [nodata as f32; 3]);
        (!is_void).then_some(colour)
    }

    fn masked_cells(&self, mask: &VoidMask, wanted: Region) -> Result<BitGrid> {
        let read = |image: &TiffImage, open: Opener, band: usize| {
            let mut masked = BitGrid::empty(wanted);
            let mut note = |[left, y]: Cell, runs: &mut [Vec<f32>]| {
                (left..)
                    .zip(&runs[0])
                    .filter(|(_, cover)| **cover == 0.0)
                    .for_each(|(x, _)| masked.insert([x, y]));
            };
            image.read(open, &[band], wanted, Some(0.0), &mut note).map(|()| masked)
        };
        match mask {
            VoidMask::Image(image) => read(image, &|| self.source.open(), 0),
            VoidMask::AlphaBand(band) => read(&self.image, &|| self.source.open(), *band),
            VoidMask::Sidecar(bytes) => {
                let open = || Ok(Box::new(Cursor::new(Rc::clone(bytes))) as Box<dyn OpenFile>);
                let read_sidecar = || {
                    let image = TiffImage::new(&mut TagReader::new(open()?).map_err(explain)?)?;
                    if image.size != self.image.size {
                        return Err(bad_input!("it is of another size than the heightmap"));
                    }
                    read(&image, &open, 0)
                };
                read_sidecar().map_err(|error| error.within("its .msk file"))
            }
        }
    }
}
