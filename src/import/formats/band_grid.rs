//! BIL, BIP, BSQ and FLT: bare samples, with an ESRI or ENVI header beside them. The first band holds the heights.

use super::sample_type::{BinaryLayout, NumberKind, SampleType};
use crate::{
    error::{Result, bad_input},
    import::{
        header::{Header, real},
        raster::{Raster, Scale, check_file_size},
        sidecars::crs_of_wkt,
        source::Source,
    },
    terrain::elevation::{ByteOrder, Georeference},
};

const MAX_BANDS: usize = 1024;

pub(super) fn open(source: &Source) -> Result<Raster> {
    let extension = source.extension();
    let text = source.sidecar_text("hdr").ok_or_else(|| {
        bad_input!("a .{extension} file needs its header beside it, with the same name ending in .hdr")
    })?;
    let header = parse(&text);
    let in_header = |error: crate::Error| error.within("its .hdr file");
    let layout = first_band(&header, &extension).map_err(in_header)?;
    // ENVI lists a gain and an offset for each band.
    let of_first_band = |key| real(header.text(&[key])?.split(',').next()?);
    Ok(Raster {
        nodata: header.real(&["nodata", "nodata_value", "data ignore value"]).map_err(in_header)?,
        envi_scale: Scale::new(of_first_band("data gain values"), of_first_band("data offset values")),
        has_unit: true,
        georeference: header.esri_georeference(layout.size[1]).or_else(|| envi_georeference(&header)),
        ..layout.raster(source)?
    })
}

/// ESRI writes `KEY value`, and ENVI `some key = value`, with braces around a value that may wrap.
fn parse(text: &str) -> Header {
    let mut header = Header::default();
    let mut lines = text.split(['\n', '\r']).map(str::trim);
    while let Some(line) = lines.next() {
        let Some((key, value)) = line.split_once('=').or_else(|| line.split_once(char::is_whitespace)) else {
            continue;
        };
        let mut value = value.trim().to_owned();
        if value.starts_with('{') {
            while let Some(more) = if value.ends_with('}') { None } else { lines.next() } {
                value += more;
            }
        }
        header.push(key.trim(), value.trim_matches(['{', '}']));
    }
    header
}

/// Where the first band's samples are. Each key is given by its ESRI name, and then by its ENVI name.
fn first_band(header: &Header, extension: &str) -> Result<BinaryLayout> {
    let side = |keys: &[&str]| header.whole(keys)?.ok_or_else(|| bad_input!("it has no {}", keys[0]));
    let size = [side(&["ncols", "samples"])?, side(&["nrows", "lines"])?];
    check_file_size(size)?;
    let sample_type = sample_type(header, extension)?;
    let bands = header.whole(&["nbands", "bands"])?.unwrap_or(1);
    if !(1..=MAX_BANDS).contains(&bands) {
        return Err(bad_input!("nbands must be from 1 to {MAX_BANDS}, not {bands}"));
    }
    // Rows may be padded beyond what their samples need.
    let band_bytes = header.whole(&["bandrowbytes"])?.unwrap_or(0).max(sample_type.bytes_for(size[0]));
    let padded_bytes = header.whole(&["totalrowbytes"])?.unwrap_or(0);
    let (row_bytes, stride) =
        match header.text(&["layout", "interleave"]).unwrap_or(extension).to_lowercase().as_str() {
            // The bands follow each other whole, or pixel by pixel, or else row by row.
            "bsq" => (band_bytes, 1),
            "bip" => (padded_bytes.max(sample_type.bytes_for(size[0] * bands)), bands),
            _ => (padded_bytes.max(band_bytes.saturating_mul(bands)), 1),
        };
    let header_bytes = header.whole(&["skipbytes", "header offset"])?.unwrap_or(0) as u64;
    Ok(BinaryLayout { size, sample_type, header_bytes, row_bytes, stride })
}

fn sample_type(header: &Header, extension: &str) -> Result<SampleType> {
    let initial = |keys: &[&str]| header.text(keys)?.chars().next().map(|letter| letter.to_ascii_uppercase());
    let order = match initial(&["byteorder", "byte order"]) {
        Some('I' | 'L' | '0') => ByteOrder::Little,
        Some('M' | '1') => ByteOrder::Big,
        Some(_) => return Err(bad_input!("byteorder must be I or LSBFIRST, or M or MSBFIRST")),
        None if extension == "flt" => ByteOrder::Little,
        None => ByteOrder::Big,
    };
    let bits = header.whole(&["nbits"])?.unwrap_or(if extension == "flt" { 32 } else { 8 });
    let (kind, bits) = match (header.whole(&["data type"])?, initial(&["pixeltype"])) {
        (Some(1), _) => (NumberKind::Unsigned, 8),
        (Some(2), _) => (NumberKind::Signed, 16),
        (Some(3), _) => (NumberKind::Signed, 32),
        (Some(4), _) => (NumberKind::Float, 32),
        (Some(5), _) => (NumberKind::Float, 64),
        (Some(12), _) => (NumberKind::Unsigned, 16),
        (Some(13), _) => (NumberKind::Unsigned, 32),
        (Some(other), _) => {
            return Err(bad_input!("data type {other} is not supported; save it as int16 or float32"));
        }
        (None, Some('F')) => (NumberKind::Float, bits),
        (None, None) if extension == "flt" => (NumberKind::Float, bits),
        (None, Some('S')) => (NumberKind::Signed, bits),
        // Older elevation files leave the sign unsaid, and have values below 0.
        (None, None) if bits > 8 => (NumberKind::Signed, bits),
        (None, _) => (NumberKind::Unsigned, bits),
    };
    SampleType::new(kind, bits, order)
}

/// `map info` has a name, a position counted from 1, its coordinates and a cell's size. It may end with a rotation.
fn envi_georeference(header: &Header) -> Option<Georeference> {
    let fields = header.text(&["map info"])?.split(',');
    let numbers: Vec<f64> = fields.clone().skip(1).map_while(real).collect();
    let &[x, y, east, north, width, height] = numbers.first_chunk()?;
    let named_values = fields.filter_map(|field| field.split_once('='));
    let mut rotations = named_values.filter(|(name, _)| name.trim().eq_ignore_ascii_case("rotation"));
    // The rotation is anticlockwise, in degrees.
    let grid = match rotations.find_map(|(_, degrees)| real(degrees)).unwrap_or(0.0) {
        0.0 => Georeference::new([east, north], [width, 0.0], [0.0, -height]),
        // GDAL writes this for a grid whose rows run north, and does not mean the columns to run west.
        180.0 | -180.0 => Georeference::new([east, north], [width, 0.0], [0.0, height]),
        degrees => {
            let sin = libm::sin(degrees.to_radians());
            let cos = libm::cos(degrees.to_radians());
            Georeference::new([east, north], [width * cos, width * sin], [height * sin, -height * cos])
        }
    };
    let crs = header.text(&["coordinate system string"]).and_then(crs_of_wkt);
    Some(Georeference { crs, ..grid.starting_at([1.0 - x, 1.0 - y]) })
}
