//! XYZ: a line of east, north and elevation for each point of a regular grid, in any order.

use crate::{
    cancel::checkpoint,
    error::{Error, Result, bad_input},
    files::text,
    import::{
        bytes::read_up_to,
        header::{excerpt, real},
        raster::{Raster, check_file_size},
        source::Source,
    },
    terrain::elevation::{Georeference, HeightmapSettings},
};

/// The size of the grid is known only once every point is, so the whole file is held in memory.
const MAX_BYTES: u64 = 2 << 30;
/// Points that fill less than one cell in this many are scattered, and no grid.
const SPARSEST: usize = 20;
/// What the header of each column may start with.
const COLUMN_NAMES: [&[&str]; 3] =
    [&["x", "lon", "lng", "east"], &["y", "lat", "north"], &["z", "alt", "elev", "height"]];

/// One line of the file.
struct XyzPoint {
    line: usize,
    /// Its east and north.
    at: [f64; 2],
    elevation: f32,
}

pub(super) fn open(source: &Source, settings: &HeightmapSettings) -> Result<Raster> {
    if source.length > MAX_BYTES {
        return Err(bad_input!("it is past the limit of {} GiB for an XYZ file", MAX_BYTES >> 30));
    }
    let bytes = read_up_to(&mut source.open()?, MAX_BYTES)?;
    let (text, _) = text::decode(&bytes);
    // A spreadsheet puts quotes round a number with a decimal comma. The first edition of the rules splits it all the same.
    let depends_on_rules =
        text.split('"').skip(1).step_by(2).any(|quoted| quoted.contains(',') && real(quoted).is_some());
    let points = points(&text, settings.rules >= 2 && depends_on_rules)?;
    let [columns, rows] = [GridAxis::new(&points, 0)?, GridAxis::new(&points, 1)?];
    if columns.count.saturating_mul(rows.count) / SPARSEST > points.len() {
        return Err(irregular("most of its cells would have no point"));
    }
    let size = [columns.count, rows.count];
    check_file_size(size)?;
    let mut samples = vec![f32::NAN; size[0] * size[1]];
    for XyzPoint { line, at, elevation } in points {
        checkpoint();
        let (column, row) = columns
            .index(at[0])
            .zip(rows.index(at[1]))
            .ok_or_else(|| irregular(format_args!("line {line} lies between cells")))?;
        let sample = &mut samples[(size[1] - 1 - row) * size[0] + column];
        if !sample.is_nan() && *sample != elevation {
            return Err(bad_input!(
                "line {line}: the point {}, {} already has another elevation",
                at[0],
                at[1]
            ));
        }
        *sample = elevation;
    }
    let georeference = Georeference::north_up(
        [0.5, size[1] as f64 - 0.5],
        [columns.first, rows.first],
        [columns.step, rows.step],
    );
    let raster = Raster::new(size, move |sink| {
        (0..).zip(samples.chunks(size[0])).for_each(|(y, row)| sink.put([0, y], &mut row.to_vec()));
        Ok(())
    });
    Ok(Raster { has_unit: true, georeference: Some(georeference), depends_on_rules, ..raster })
}

/// Reads the points. Lines before the first are titles, and one of them may name the columns.
fn points(text: &str, heeds_quotes: bool) -> Result<Vec<XyzPoint>> {
    let mut points = Vec::new();
    // The fields that hold x, y and z.
    let mut columns = [0, 1, 2];
    let separator = if text.contains('\n') { '\n' } else { '\r' };
    for (line, content) in (1..).zip(text.split(separator)) {
        checkpoint();
        let fields = fields(content, heeds_quotes);
        let has_number = |column: usize| fields.get(column).copied().and_then(real).is_some();
        // A spreadsheet's #N/A is no comment.
        let is_comment = content.trim_start().starts_with('#') && !(has_number(1) && has_number(2));
        if is_comment || fields.iter().all(|field| field.is_empty()) {
            continue;
        }
        let has_words = || content.contains(char::is_alphabetic) || !content.contains(char::is_numeric);
        if points.is_empty() && !has_number(0) && !has_number(1) && has_words() {
            columns = named_columns(&fields).unwrap_or(columns);
            continue;
        }
        let number = |axis: usize| match fields.get(columns[axis]) {
            Some(&("" | "NA" | "N/A" | "n/a" | "#N/A")) if axis == 2 => Ok(f64::NAN),
            Some(field) => real(field)
                .filter(|number| axis == 2 || number.is_finite())
                .ok_or_else(|| bad_input!("line {line}: {} is not a number", excerpt(field))),
            None => Err(bad_input!("line {line}: it needs x, y and z, and has {}", excerpt(content.trim()))),
        };
        points.push(XyzPoint { line, at: [number(0)?, number(1)?], elevation: number(2)? as f32 });
    }
    Ok(points)
}

/// Splits a line. A comma separates fields only where nothing else does, and is otherwise a decimal comma.
fn fields(line: &str, heeds_quotes: bool) -> Vec<&str> {
    let line = line.trim_matches([' ', '\r', '\u{1a}']);
    let words: Vec<&str> = line.split_whitespace().collect();
    let fields = match [';', '|'].into_iter().find(|&mark| line.contains(mark)) {
        Some(mark) => line.split(mark).collect(),
        None if words.len() >= 3
            && !words.iter().any(|word| word.ends_with(','))
            && line.matches(',').count() <= words.len() =>
        {
            words
        }
        None if line.contains(',') => {
            let mut is_in_quotes = false;
            let is_separator = |letter: char| {
                is_in_quotes ^= heeds_quotes && letter == '"';
                letter == ',' && !is_in_quotes
            };
            line.split(is_separator).collect()
        }
        None => line.split('\t').collect(),
    };
    fields.into_iter().map(|field| field.trim().trim_matches('"')).collect()
}

/// The fields that hold x, y and z, if a title line names them. An unnamed z follows the other two.
fn named_columns(fields: &[&str]) -> Option<[usize; 3]> {
    let [x, y, z] = COLUMN_NAMES.map(|names| {
        fields.iter().position(|field| names.iter().any(|name| field.to_lowercase().starts_with(name)))
    });
    Some([x?, y?, z.unwrap_or(x?.max(y?) + 1)])
}

/// The evenly spaced coordinates of the columns or of the rows, from the lowest.
struct GridAxis {
    first: f64,
    step: f64,
    count: usize,
}

impl GridAxis {
    fn new(points: &[XyzPoint], axis: usize) -> Result<Self> {
        let mut values: Vec<f64> = points.iter().map(|point| point.at[axis]).collect();
        values.sort_unstable_by(f64::total_cmp);
        values.dedup();
        let [first, .., last] = values[..] else {
            return Err(bad_input!(
                "an XYZ file needs lines of x, y and z for at least two rows and two columns"
            ));
        };
        // The same coordinate may be written with another last digit.
        let mut gaps: Vec<f64> =
            values.array_windows().map(|[a, b]| b - a).filter(|&gap| gap > 1e-6 * (last - first)).collect();
        gaps.sort_unstable_by(f64::total_cmp);
        let usual = gaps
            .get(gaps.len().saturating_sub(1) / 2)
            .ok_or_else(|| irregular("its rows and columns do not repeat"))?;
        // Counting gap by gap keeps rounded coordinates from adding up to a wrong count.
        let steps: f64 = gaps.iter().map(|gap| (gap / usual).round()).sum();
        Ok(Self { first, step: (last - first) / steps, count: (steps + 1.0) as usize })
    }

    fn index(&self, value: f64) -> Option<usize> {
        let steps = (value - self.first) / self.step;
        ((steps - steps.round()).abs() < 0.25).then(|| steps.round() as usize)
    }
}

fn irregular(cause: impl std::fmt::Display) -> Error {
    bad_input!("its points are not on a regular grid ({cause}); gdal_grid can make one from scattered points")
}
