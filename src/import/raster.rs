//! What the reader of a format gives: a description of the file's grid, and a way to stream its samples.

use crate::{
    error::{Result, bad_input},
    grid::{Cell, Region},
    terrain::elevation::Georeference,
};

/// The most cells along a side of a file. It keeps the buffers for one row small.
const MAX_FILE_SIDE: usize = 1_000_000;

/// Red, green and blue as they are stored, or `None` for a pixel that is clear.
pub(super) type Pixel = Option<[f32; 3]>;

/// Takes the samples of a file. They come in runs along a row, and the runs in any order.
/// Cells are counted as the file stores them.
pub(super) trait RowSink {
    /// The cells that are needed. A reader may skip the others, or hand them over all the same.
    fn wanted(&self) -> Region;

    /// Takes stored values, with NaN for voids. It may change them.
    fn put(&mut self, start: Cell, samples: &mut [f32]);

    fn put_colours(&mut self, start: Cell, pixels: &[Pixel]);

    /// Notes something that the user should know about the samples.
    fn warn(&mut self, warning: String);
}

type SampleReader = Box<dyn Fn(&mut dyn RowSink) -> Result<()>>;

/// Turns a stored value into an elevation.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Scale {
    factor: f64,
    offset: f64,
}

impl Scale {
    /// Gives `None` for a scale that would change nothing, or that would make all values the same.
    pub fn new(factor: Option<f64>, offset: Option<f64>) -> Option<Self> {
        let scale = Self { factor: factor.unwrap_or(1.0), offset: offset.unwrap_or(0.0) };
        (scale != Self { factor: 1.0, offset: 0.0 } && scale.factor != 0.0).then_some(scale)
    }

    #[inline]
    pub fn apply(scale: Option<Self>, stored: f64) -> f32 {
        scale.map_or(stored, |Self { factor, offset }| stored * factor + offset) as f32
    }
}

/// One file's grid of samples, before they are read.
pub(super) struct Raster {
    /// Its columns and rows.
    pub size: [usize; 2],
    /// Whether the columns, and the rows, are stored in the opposite order to the map's.
    pub is_reversed: [bool; 2],
    /// Where the grid lies, once it is in the map's order.
    pub georeference: Option<Georeference>,
    /// The stored value that marks a void.
    pub nodata: Option<f64>,
    pub scale: Option<Scale>,
    /// The scale in an ENVI header, which the first edition of `heightmap.rules` ignores.
    pub envi_scale: Option<Scale>,
    /// Whether the samples are real lengths, and not shades of grey.
    pub has_unit: bool,
    /// Whether the samples come as red, green and blue.
    pub is_colour: bool,
    pub is_8_bit: bool,
    /// Whether the file has no header, so that the settings decide its size.
    pub is_raw: bool,
    /// Whether `heightmap.metadata` makes a difference.
    pub depends_on_metadata: bool,
    /// Whether `heightmap.rules` makes a difference.
    pub depends_on_rules: bool,
    /// Whether a RAW file that is read as 16-bit seems to be 8-bit.
    pub looks_8_bit: bool,
    pub warnings: Vec<String>,
    pub read: SampleReader,
}

impl Raster {
    /// A grid that has nothing but its samples. `read` hands them to a sink.
    pub fn new(size: [usize; 2], read: impl Fn(&mut dyn RowSink) -> Result<()> + 'static) -> Self {
        Self {
            size,
            is_reversed: [false; 2],
            georeference: None,
            nodata: None,
            scale: None,
            envi_scale: None,
            has_unit: false,
            is_colour: false,
            is_8_bit: false,
            is_raw: false,
            depends_on_metadata: false,
            depends_on_rules: false,
            looks_8_bit: false,
            warnings: Vec::new(),
            read: Box::new(read),
        }
    }

    /// Puts the columns (axis 0) or the rows (axis 1) in the opposite order. Each sample keeps its place on Earth.
    pub fn reverse(&mut self, axis: usize) {
        self.is_reversed[axis] ^= true;
        self.georeference = self.georeference.take().map(|found| found.reversed(axis, self.size));
    }
}

/// Refuses a size that no file may have. Call it before anything is allocated.
pub(super) fn check_file_size([width, height]: [usize; 2]) -> Result<()> {
    if width == 0 || height == 0 {
        Err(bad_input!("a size of {width} × {height} has no cells"))
    } else if width.max(height) > MAX_FILE_SIDE {
        Err(bad_input!(
            "a size of {width} × {height} is past the limit of {MAX_FILE_SIDE} cells a side for a file"
        ))
    } else {
        Ok(())
    }
}
