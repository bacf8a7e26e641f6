//! A reader for each format. Each reads no more than it needs to describe its file as a [`Raster`].

mod ascii_grid;
mod band_grid;
mod exr;
mod hgt;
mod npy;
mod picture;
mod raw;
mod raw_shape;
mod sample_type;
mod tiff;
mod xyz;

use super::{
    file_type::{EXTENSIONS, FileFormat},
    raster::Raster,
    sidecars,
    source::Source,
};
use crate::{
    error::{Result, bad_input},
    terrain::elevation::{Encoding, HeightmapSettings},
};
use image::ImageFormat;

/// `raw_size` is the size of a RAW file, if it fits the file's length.
pub(super) fn open(
    source: &Source,
    settings: &HeightmapSettings,
    raw_size: Option<[usize; 2]>,
) -> Result<Raster> {
    let format = format_of(source)?;
    let mut raster = match format {
        FileFormat::Srtm => hgt::open(source),
        FileFormat::Tiff => tiff::open(source, settings),
        FileFormat::AsciiGrid => ascii_grid::open(source),
        FileFormat::BandGrid => band_grid::open(source),
        FileFormat::Xyz => xyz::open(source, settings),
        FileFormat::Raw => raw::open(source, settings, raw_size),
        FileFormat::Npy => npy::open(source),
        FileFormat::Exr => exr::open(source),
        FileFormat::Picture(format) => picture::open(source, format),
        FileFormat::Foreign(name) => Err(bad_input!(
            "it is in the {name} format, which terraswarm does not read. Convert it with: gdal_translate -of GTiff \"{}\" heights.tif",
            source.name
        )),
    }?;
    let is_packed = raster.is_colour && settings.encoding != Encoding::Grey;
    raster.has_unit |= is_packed;
    if raster.is_8_bit && !is_packed {
        let warning = "it has only 8 bits a sample, so slopes show terracing; 16 bits avoid that";
        raster.warnings.insert(0, warning.to_owned());
    }
    sidecars::apply(source, &mut raster, format == FileFormat::Tiff, settings);
    raster.georeference = raster.georeference.take().filter(|found| found.is_valid());
    apply_rules(&mut raster, settings);
    apply_metadata(&mut raster, settings);
    Ok(raster)
}

fn format_of(source: &Source) -> Result<FileFormat> {
    use FileFormat::{AsciiGrid, BandGrid, Npy, Picture, Raw, Srtm, Xyz};
    let start = source.start()?;
    let extension = source.extension();
    match (FileFormat::of_extension(&extension), FileFormat::of_signature(&start)) {
        _ if start.is_empty() => Err(bad_input!("the file is empty")),
        // Bare samples can start like any other format, but hardly with all eight bytes of a PNG's signature.
        (_, Some(png @ Picture(ImageFormat::Png))) => Ok(png),
        (Some(named @ (Raw | Srtm | BandGrid | AsciiGrid | Xyz | Npy)), _) => Ok(named),
        (_, Some(signed)) => Ok(signed),
        (Some(Picture(_)), None) => {
            Err(bad_input!("it is not a {} file, or is truncated", extension.to_uppercase()))
        }
        (Some(named), None) => Ok(named),
        // For a table that is no heightmap, the XYZ reader can say what is wrong with it.
        (None, None) if extension == "csv" => Ok(FileFormat::of_content(&start, false).unwrap_or(Xyz)),
        (None, None) => FileFormat::of_content(&start, source.sidecar("hdr").is_some()).ok_or_else(|| {
            bad_input!(
                "it is in no format that terraswarm knows; a heightmap usually ends in .{}",
                EXTENSIONS.join(", .")
            )
        }),
    }
}

/// Does what the second edition of `heightmap.rules` adds, or else warns that it is left undone.
fn apply_rules(raster: &mut Raster, settings: &HeightmapSettings) {
    let is_backwards =
        [0, 1].map(|axis| raster.georeference.as_ref().is_some_and(|found| found.runs_backwards(axis)));
    let lacks_scale = raster.envi_scale.is_some() && raster.scale.is_none();
    let is_mirrored = is_backwards.contains(&true);
    raster.depends_on_rules |= lacks_scale || is_mirrored;
    if settings.rules >= 2 {
        raster.scale = raster.scale.or(raster.envi_scale);
        (0..2).filter(|&axis| is_backwards[axis]).for_each(|axis| raster.reverse(axis));
    } else if lacks_scale || is_mirrored {
        let fault = if lacks_scale { "its gain and offset are not used" } else { "it is shown mirrored" };
        raster.warnings.push(format!("{fault}; heightmap.rules = 2 mends that"));
    }
}

/// Drops the scale unless `heightmap.metadata` asks for it.
fn apply_metadata(raster: &mut Raster, settings: &HeightmapSettings) {
    raster.depends_on_metadata |= raster.scale.is_some();
    if raster.depends_on_metadata && !settings.metadata {
        raster.scale = None;
        raster
            .warnings
            .push("its scale or its mask of voids is not used; heightmap.metadata = true does".to_owned());
    }
}
