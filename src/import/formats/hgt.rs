//! SRTM tiles: a degree of big-endian metres, named after its south-west corner.

use super::{
    raw_shape::square,
    sample_type::{BinaryLayout, NumberKind, SampleType},
};
use crate::{
    error::{Result, bad_input},
    import::{raster::Raster, source::Source},
    terrain::elevation::{ByteOrder, Crs, Georeference},
};

/// The size of the tiles that have half the columns, as some do beyond 50° of latitude.
const NARROW: [usize; 2] = [1801, 3601];

pub(super) fn open(source: &Source) -> Result<Raster> {
    let length = source.length;
    let count = length / 2;
    let size = square(count).or((count == (NARROW[0] * NARROW[1]) as u64).then_some(NARROW));
    let size = size.filter(|_| length.is_multiple_of(2)).ok_or_else(|| {
        bad_input!(
            "an SRTM tile is a square of 16-bit samples, and {length} bytes are not: the file is truncated"
        )
    })?;
    let raster =
        BinaryLayout::bare(size, SampleType::new(NumberKind::Signed, 16, ByteOrder::Big)?).raster(source)?;
    // The outermost cells have their centres on the whole degrees.
    let georeference = south_west_corner(&source.name).map(|[east, north]| Georeference {
        crs: Some(Crs::wgs_84()),
        ..Georeference::north_up([0.5; 2], [east, north + 1.0], size.map(|side| 1.0 / (side - 1) as f64))
    });
    Ok(Raster { has_unit: true, georeference, ..raster })
}

/// The longitude and latitude that a name gives, with the likes of N44W072 anywhere in it.
fn south_west_corner(name: &str) -> Option<[f64; 2]> {
    let degrees = |text: &[u8], letters: &[u8; 2], most: u8| {
        let sign = [1.0, -1.0][letters.iter().position(|letter| letter.eq_ignore_ascii_case(&text[0]))?];
        let whole: u8 = str::from_utf8(&text[1..]).ok()?.parse().ok()?;
        (whole <= most).then(|| sign * f64::from(whole))
    };
    name.as_bytes()
        .windows(7)
        .find_map(|text| Some([degrees(&text[3..], b"EW", 180)?, degrees(&text[..3], b"NS", 90)?]))
}
