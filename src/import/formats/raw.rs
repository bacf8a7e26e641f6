//! Engine RAW: bare samples of 8 or 16 bits, or floats.

use super::{
    raw_shape::{better_size, roughness, square},
    sample_type::{BinaryLayout, NumberKind, SampleType},
};
use crate::{
    error::{Error, Result, bad_input},
    import::{bytes::read_up_to, raster::Raster, source::Source},
    terrain::elevation::{ByteOrder, HeightmapSettings},
};

/// This much of a file is enough to tell what it looks like.
const EXCERPT_BYTES: u64 = 1 << 22;

/// The file is `heightmap.raw_width` wide. Without that it has `map_size` if its length fits, and is otherwise square.
pub(super) fn open(
    source: &Source,
    settings: &HeightmapSettings,
    map_size: Option<[usize; 2]>,
) -> Result<Raster> {
    let length = source.length;
    // The middle is the part that is least likely to be level sea. The excerpt starts at a whole sample.
    let excerpt =
        read_up_to(&mut source.open_at(length.saturating_sub(EXCERPT_BYTES) / 8 * 4)?, EXCERPT_BYTES)?;
    let size_with = |sample_bytes: u64| {
        let count = Some(length / sample_bytes).filter(|_| length.is_multiple_of(sample_bytes))?;
        match u64::from(settings.raw_width) {
            0 => map_size.filter(|&[width, height]| width as u64 * height as u64 == count).or(square(count)),
            width => count.is_multiple_of(width).then_some([width as usize, (count / width) as usize]),
        }
    };
    let extension = source.extension();
    let may_be_8_bit = extension == "raw" && size_with(1).is_some() && looks_8_bit(&excerpt);
    let (kind, bits) = match extension.as_str() {
        "r32" => (NumberKind::Float, 32),
        "raw" if settings.eight_bit || may_be_8_bit && size_with(2).is_none() => (NumberKind::Unsigned, 8),
        _ => (NumberKind::Unsigned, 16),
    };
    let sample_type = SampleType::new(kind, bits, settings.byte_order)?;
    let size = size_with(bits as u64 / 8)
        .ok_or_else(|| no_size(length, sample_type, &excerpt, settings, map_size))?;

    let raster = BinaryLayout::bare(size, sample_type).raster(source)?;
    let mut raster = Raster { is_raw: true, is_8_bit: bits == 8, ..raster };
    let fits_only_as_8_bit = settings.raw_width > 0 || Some(size) != map_size && size_with(1) == map_size;
    if bits > 8 && may_be_8_bit && fits_only_as_8_bit {
        raster.looks_8_bit = true;
        raster.warnings.push("its samples look 8-bit; try --set heightmap.eight_bit=true".to_owned());
    } else if bits > 8 && looks_swapped(&excerpt, sample_type) {
        let other = other_order(settings.byte_order);
        raster.warnings.push(format!("its bytes look swapped; try --set heightmap.byte_order={other}"));
    }
    if let Some([width, height]) =
        better_size(&values(&excerpt, sample_type), size[0] * size[1], Some(size[0]))
    {
        raster.warnings.push(format!(
            "it was read as {} × {}, but its rows line up better with --size {width}x{height}",
            size[0], size[1]
        ));
    }
    Ok(raster)
}

/// Says why the file's length fits no size, and what its size seems to be.
fn no_size(
    length: u64,
    sample_type: SampleType,
    excerpt: &[u8],
    settings: &HeightmapSettings,
    map_size: Option<[usize; 2]>,
) -> Error {
    let bits = sample_type.bits as u64;
    if !length.is_multiple_of(bits / 8) {
        let or_8_bit = if bits == 16 { ", or is an 8-bit .raw that needs --size WxH" } else { "" };
        return bad_input!(
            "{length} bytes are no whole number of {bits}-bit samples: the file is truncated{or_8_bit}"
        );
    }
    let count = length / (bits / 8);
    let fault = match (settings.raw_width, map_size) {
        (0, Some([width, height])) => {
            format!(
                "neither a square nor a map of {width} × {height}. Give its size with --size WxH (map.width and map.height)"
            )
        }
        (0, None) => "no square. Give its width as heightmap.raw_width".to_owned(),
        (width, _) => format!("no whole rows of {width}. Give its true width as heightmap.raw_width"),
    };
    let guess = better_size(&values(excerpt, sample_type), count as usize, None);
    let guess =
        guess.map(|[width, height]| format!(", which looks like {width}x{height}")).unwrap_or_default();
    bad_input!("its {count} samples make {fault}{guess}; if that is its size, the file is truncated")
}

fn values(bytes: &[u8], sample_type: SampleType) -> Vec<f32> {
    (0..bytes.len() * 8 / sample_type.bits).map(|index| sample_type.sample(bytes, index)).collect()
}

/// In 8-bit samples, each byte is like the next. In wider ones, it is more like the byte after that.
fn looks_8_bit(bytes: &[u8]) -> bool {
    let values: Vec<f32> = bytes.iter().copied().map(f32::from).collect();
    roughness(&values, 1) <= 1.1 * roughness(&values, 2)
}

/// Whether the other byte order gives more plausible ground. The wrong one makes integers jagged, and floats absurd.
fn looks_swapped(bytes: &[u8], sample_type: SampleType) -> bool {
    let oddness = |order: ByteOrder| {
        let values = values(bytes, SampleType { order, ..sample_type });
        if sample_type.kind == NumberKind::Float {
            return values
                .iter()
                .filter(|value| **value != 0.0 && !(1e-12..1e12).contains(&value.abs()))
                .count() as f64;
        }
        let low = values.iter().copied().fold(f32::MAX, f32::min);
        let high = values.iter().copied().fold(0.0, f32::max);
        roughness(&values, 1) / f64::from(high - low).max(1.0)
    };
    oddness(sample_type.order) > 2.0 * oddness(other_order(sample_type.order))
}

fn other_order(order: ByteOrder) -> ByteOrder {
    if order == ByteOrder::Big { ByteOrder::Little } else { ByteOrder::Big }
}
