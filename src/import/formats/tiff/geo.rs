//! What GeoTIFF's and GDAL's tags say of a file's place and unit.

use super::tags::TagReader;
use crate::{
    import::{
        header::{between, real},
        raster::Scale,
    },
    terrain::elevation::{Crs, Georeference},
};
use tiff::tags::Tag;

const GDAL_METADATA: Tag = Tag::Unknown(42_112);

/// GeoTIFF's keys, and the values of theirs that matter here.
const MODEL_TYPE: u16 = 1024;
const PROJECTED: u16 = 1;
const GEOGRAPHIC: u16 = 2;
const RASTER_TYPE: u16 = 1025;
const PIXEL_IS_POINT: u16 = 2;
const GEOGRAPHIC_CRS: u16 = 2048;
const PROJECTED_CRS: u16 = 3072;
const VERTICAL_CRS: u16 = 4096;
const USER_DEFINED: u16 = 32_767;

fn numbers(tags: &mut TagReader, tag: Tag) -> Vec<f64> {
    tags.get_tag_f64_vec(tag).unwrap_or_default()
}

/// The value of a GeoTIFF key. After a header, each key has four numbers: its id, the tag that holds
/// its value, a count and an index. If the tag is 0, the last number is the value itself.
fn key(tags: &mut TagReader, wanted: u16) -> Option<u16> {
    let directory = tags.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).ok()?;
    directory
        .as_chunks()
        .0
        .iter()
        .skip(1)
        .find_map(|&[id, tag, _, value]| (id == wanted && tag == 0).then_some(value))
}

/// A file gives either the size of a cell and one tie point, or a whole matrix.
pub(super) fn georeference(tags: &mut TagReader) -> Option<Georeference> {
    let [cell, tie, matrix] = [Tag::ModelPixelScaleTag, Tag::ModelTiepointTag, Tag::ModelTransformationTag]
        .map(|tag| numbers(tags, tag));
    let found = match (&cell[..], &tie[..], &matrix[..]) {
        (&[width, height, ..], &[x, y, _, east, north, ..], _) => {
            Georeference::north_up([x, y], [east, north], [width, height])
        }
        (.., &[across_east, down_east, _, east, across_north, down_north, _, north, ..]) => {
            Georeference::new([east, north], [across_east, across_north], [down_east, down_north])
        }
        _ => return None,
    };
    let names_centres = key(tags, RASTER_TYPE) == Some(PIXEL_IS_POINT);
    Some(Georeference { crs: crs(tags), ..found.starting_at([if names_centres { -0.5 } else { 0.0 }; 2]) })
}

fn crs(tags: &mut TagReader) -> Option<Crs> {
    let (code, in_degrees) = match [MODEL_TYPE, PROJECTED_CRS, GEOGRAPHIC_CRS].map(|id| key(tags, id)) {
        [Some(GEOGRAPHIC), _, code] | [None, None, code @ Some(_)] => (code, true),
        [Some(PROJECTED), code, _] | [_, code @ Some(_), _] => (code, false),
        _ => return None,
    };
    let code = code.filter(|code| (1..USER_DEFINED).contains(code));
    Some(code.map_or(Crs { name: None, in_degrees }, |code| Crs::epsg(code.into(), in_degrees)))
}

/// The first band's scale and offset. With a vertical system they stand in GeoTIFF's own tags.
pub(super) fn scale(tags: &mut TagReader) -> Option<Scale> {
    let metadata = tags.get_tag_ascii_string(GDAL_METADATA).unwrap_or_default();
    let item = |role: &str| {
        let is_wanted =
            |item: &&str| item.contains("sample=\"0\"") && item.contains(&format!("role=\"{role}\""));
        real(between(metadata.split("<Item").find(is_wanted)?, ">", "<")?)
    };
    Scale::new(item("scale"), item("offset")).or_else(|| {
        key(tags, VERTICAL_CRS)?;
        let factor = *numbers(tags, Tag::ModelPixelScaleTag).get(2)?;
        let &[_, _, stored, _, _, elevation] = numbers(tags, Tag::ModelTiepointTag).first_chunk()?;
        Scale::new(Some(factor), Some(elevation - stored * factor))
    })
}

/// Whether the file says that its first row is the southern one.
pub(super) fn rows_run_north(tags: &mut TagReader) -> bool {
    const BOTTOM_LEFT: u32 = 4;
    numbers(tags, Tag::ModelPixelScaleTag).get(1).is_some_and(|&scale| scale < 0.0)
        || numbers(tags, Tag::ModelTransformationTag).get(5).is_some_and(|&step| step > 0.0)
        || tags.get_tag_u32(Tag::Orientation).is_ok_and(|orientation| orientation == BOTTOM_LEFT)
}
