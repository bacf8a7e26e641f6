//! NumPy arrays of two dimensions.

use super::sample_type::{BinaryLayout, NumberKind, SampleType};
use crate::{
    error::{Result, bad_input},
    import::{
        bytes::{damaged, read_up_to},
        header::between,
        raster::{Raster, RowSink},
        source::Source,
    },
    terrain::elevation::ByteOrder,
};

const MAX_HEADER_BYTES: u32 = 1 << 16;

pub(super) fn open(source: &Source) -> Result<Raster> {
    let (header, header_bytes) = read_header(source)?;
    let field = |key: &str, open: &str, close: &str| {
        let value = header.split_once(key).and_then(|(_, rest)| between(rest, open, close));
        value.map(str::trim).ok_or_else(|| damaged(format_args!("its header has no {key}")))
    };
    let sample_type = sample_type(field("'descr'", "'", "'")?)?;
    let shape = field("'shape'", "(", ")")?;
    // Python 2 wrote an L after a long integer.
    let sides =
        shape.split(',').map(|side| side.trim().trim_end_matches('L')).filter(|side| !side.is_empty());
    let sides: Vec<usize> = sides.map(str::parse).collect::<Result<_, _>>().map_err(damaged)?;
    let ([rows, columns] | [1, rows, columns] | [rows, columns, 1]) = sides[..] else {
        return Err(bad_input!("its shape is ({shape}), and a heightmap's is (rows, columns)"));
    };
    let layout = |size| BinaryLayout { header_bytes, ..BinaryLayout::bare(size, sample_type) };
    let raster = if header.replace(' ', "").contains("'fortran_order':True") {
        let transposed = layout([rows, columns]);
        transposed.check(source)?;
        let source = source.clone();
        Raster::new([columns, rows], move |sink| read_by_columns(&source, transposed, sink))
    } else {
        layout([columns, rows]).raster(source)?
    };
    Ok(Raster { is_8_bit: sample_type.bits == 8, ..raster })
}

/// Reads an array that is stored column by column, so that each row of `layout` is a column of the map.
fn read_by_columns(source: &Source, layout: BinaryLayout, sink: &mut dyn RowSink) -> Result<()> {
    const COLUMNS_AT_ONCE: usize = 256;
    let [height, width] = layout.size;
    let mut file = source.open_at(layout.header_bytes)?;
    for left in (0..width).step_by(COLUMNS_AT_ONCE) {
        let mut columns = vec![0; COLUMNS_AT_ONCE.min(width - left) * layout.row_bytes];
        file.read_exact(&mut columns).map_err(damaged)?;
        for y in 0..height {
            let run = columns.chunks(layout.row_bytes).map(|column| layout.sample_type.sample(column, y));
            sink.put([left as i64, y as i64], &mut run.collect::<Vec<_>>());
        }
    }
    Ok(())
}

/// The header's text, which is a Python dictionary, and the number of bytes before the first sample.
fn read_header(source: &Source) -> Result<(String, u64)> {
    let mut file = source.open()?;
    // The signature is followed by a version, which decides how many bytes the header's length takes.
    let mut length = [0; 4];
    let length_field = match read_up_to(&mut file, 8)?.strip_prefix(b"\x93NUMPY") {
        Some([1, _]) => &mut length[..2],
        Some([2 | 3, _]) => &mut length[..],
        _ => return Err(bad_input!("it is not a NumPy file, or is truncated")),
    };
    file.read_exact(length_field).map_err(damaged)?;
    let header = read_up_to(&mut file, u32::from_le_bytes(length).min(MAX_HEADER_BYTES).into())?;
    Ok((String::from_utf8_lossy(&header).replace('"', "'"), file.stream_position().map_err(damaged)?))
}

/// Reads a NumPy type such as `<f4`: the byte order, the kind of number and its bytes.
fn sample_type(description: &str) -> Result<SampleType> {
    let order = if description.starts_with('>') { ByteOrder::Big } else { ByteOrder::Little };
    match description.trim_start_matches(['<', '>', '|', '=']).as_bytes() {
        &[kind @ (b'u' | b'i' | b'f'), bytes @ b'1'..=b'8'] => {
            let kind = match kind {
                b'u' => NumberKind::Unsigned,
                b'i' => NumberKind::Signed,
                _ => NumberKind::Float,
            };
            SampleType::new(kind, 8 * usize::from(bytes - b'0'), order)
        }
        _ => Err(bad_input!("its values are of the type {description:?}; save them as integers or floats")),
    }
}
