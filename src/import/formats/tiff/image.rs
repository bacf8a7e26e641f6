//! The samples of one image in a TIFF. We unpack them ourselves, because the `tiff` crate cannot do so
//! for a mask, for missing tiles, for odd bit depths, for LERC or, without a C library, for ZSTD.

use super::{
    compression::Compression,
    tags::{TagReader, explain, unsupported, whole_or},
};
use crate::{
    error::Result,
    grid::{Cell, Region},
    import::{
        bytes::{OpenFile, damaged},
        formats::sample_type::{NumberKind, SampleType, unsupported_samples},
        raster::check_file_size,
    },
    terrain::elevation::ByteOrder,
};
use std::io::{Read, SeekFrom};
use tiff::{decoder::ChunkType, tags::Tag};

/// Values of the photometric tag.
pub(super) const WHITE_IS_ZERO: u64 = 0;
pub(super) const BLACK_IS_ZERO: u64 = 1;
pub(super) const RGB: u64 = 2;

/// Values of the predictor tag.
const NO_PREDICTOR: u64 = 1;
const DIFFERENCES: u64 = 2;
const FLOAT_DIFFERENCES: u64 = 3;

/// The most bytes in one row of a chunk.
const MAX_ROW_BYTES: usize = 1 << 26;

/// Opens the file that an image is in.
pub(super) type Opener<'a> = &'a dyn Fn() -> Result<Box<dyn OpenFile>>;

/// Where a chunk lies in the file. A chunk is a strip or a tile.
#[derive(Clone, Copy)]
struct Chunk {
    offset: u64,
    length: u64,
}

impl Chunk {
    /// Whether the file leaves the chunk out, because all of its samples are the same.
    fn is_missing(self) -> bool {
        self.offset == 0 && self.length == 0
    }
}

/// One image of a TIFF, and how it is stored.
pub(super) struct TiffImage {
    pub size: [usize; 2],
    pub bands: usize,
    pub photometric: u64,
    /// The type of the samples, as the file declares it.
    pub sample_type: SampleType,
    /// Their type as they come out of the compression.
    unpacked_type: SampleType,
    /// How many bands a chunk holds: all of them, or one.
    bands_per_chunk: usize,
    chunk_size: [usize; 2],
    chunks: Vec<Chunk>,
    compression: Compression,
    predictor: u64,
}

impl TiffImage {
    pub fn new(tags: &mut TagReader) -> Result<Self> {
        let size = <[u32; 2]>::from(tags.dimensions().map_err(explain)?).map(|side| side as usize);
        check_file_size(size)?;
        let [offsets, lengths] = match tags.get_chunk_type() {
            ChunkType::Strip => [Tag::StripOffsets, Tag::StripByteCounts],
            ChunkType::Tile => [Tag::TileOffsets, Tag::TileByteCounts],
        }
        .map(|tag| tags.get_tag_u64_vec(tag).map_err(explain));
        let sample_type = sample_type(tags)?;
        let bands = whole_or(tags, Tag::SamplesPerPixel, 1)? as usize;
        let mut image = Self {
            size,
            bands,
            photometric: whole_or(tags, Tag::PhotometricInterpretation, BLACK_IS_ZERO)?,
            sample_type,
            unpacked_type: sample_type,
            bands_per_chunk: if whole_or(tags, Tag::PlanarConfiguration, 1)? == 1 { bands } else { 1 },
            chunk_size: <[u32; 2]>::from(tags.chunk_dimensions()).map(|side| side as usize),
            chunks: offsets?
                .into_iter()
                .zip(lengths?)
                .map(|(offset, length)| Chunk { offset, length })
                .collect(),
            compression: Compression::new(whole_or(tags, Tag::Compression, 1)?)?,
            predictor: whole_or(tags, Tag::Predictor, NO_PREDICTOR)?,
        };
        if image.compression == Compression::Lerc {
            image.unpacked_type = SampleType::new(NumberKind::Float, 64, ByteOrder::Little)?;
            image.predictor = NO_PREDICTOR;
        }
        if image.predictor == FLOAT_DIFFERENCES && sample_type.kind != NumberKind::Float {
            return Err(unsupported("integers with the predictor for floats"));
        } else if image.row_bytes() > MAX_ROW_BYTES {
            return Err(damaged("its tiles are absurdly large"));
        }
        Ok(image)
    }

    pub fn is_compressed(&self) -> bool {
        self.compression != Compression::None
    }

    pub fn has_missing_chunks(&self) -> bool {
        self.chunks.iter().any(|chunk| chunk.is_missing())
    }

    fn row_bytes(&self) -> usize {
        self.unpacked_type.bytes_for(self.chunk_size[0].saturating_mul(self.bands_per_chunk))
    }

    /// Reads the chunks that overlap `wanted`. For each of their rows, `take` gets the first cell and a run of each of `bands`.
    ///
    /// A missing chunk is filled with `blank`. Without that it is read from the start of the file, as release 0.1 did.
    pub fn read(
        &self,
        open: Opener,
        bands: &[usize],
        wanted: Region,
        blank: Option<f32>,
        take: &mut dyn FnMut(Cell, &mut [Vec<f32>]),
    ) -> Result<()> {
        // A plane is the set of chunks that hold the same bands. Each is read through a handle of its own.
        let mut planes: Vec<usize> = bands.iter().map(|band| band / self.bands_per_chunk).collect();
        planes.dedup();
        let mut files = planes.iter().map(|_| open()).collect::<Result<Vec<_>>>()?;
        let chunk_grid =
            Region::new([0, 0], [0, 1].map(|axis| self.size[axis].div_ceil(self.chunk_size[axis])));
        let chunk_of = |cell: Cell| [0, 1].map(|axis| cell[axis] / self.chunk_size[axis] as i64);
        let mut runs = vec![Vec::new(); bands.len()];
        let mut row = vec![0; self.row_bytes()];
        for place in Region::spanning(chunk_of(wanted.origin), chunk_of(wanted.last())).cells() {
            let [left, top] = [0, 1].map(|axis| place[axis] * self.chunk_size[axis] as i64);
            let columns = self.chunk_size[0].min(self.size[0] - left as usize);
            let mut streams = Vec::new();
            for (plane, file) in planes.iter().zip(&mut files) {
                let chunk = self.chunks.get(plane * chunk_grid.count() + chunk_grid.index_of(place));
                let chunk = *chunk.ok_or_else(|| damaged("it lists too few strips or tiles"))?;
                let is_blank = chunk.is_missing() && blank.is_some();
                streams.push(if is_blank { None } else { Some(self.unpack(file.as_mut(), chunk)?) });
            }
            for y in top..wanted.end(1).min(top + self.chunk_size[1] as i64) {
                for (&plane, stream) in planes.iter().zip(&mut streams) {
                    let words =
                        stream.as_mut().map(|stream| self.next_row(stream, &mut row, columns)).transpose()?;
                    for (band, run) in
                        bands.iter().zip(&mut runs).filter(|(band, _)| **band / self.bands_per_chunk == plane)
                    {
                        run.clear();
                        if let Some(words) = &words {
                            let own =
                                words.iter().skip(band % self.bands_per_chunk).step_by(self.bands_per_chunk);
                            run.extend(own.map(|&word| self.value(word)));
                        }
                        run.resize(columns, blank.unwrap_or_default());
                    }
                }
                take([left, y], &mut runs);
            }
        }
        Ok(())
    }

    fn unpack<'a>(&self, file: &'a mut dyn OpenFile, chunk: Chunk) -> Result<Box<dyn Read + 'a>> {
        file.seek(SeekFrom::Start(chunk.offset)).map_err(damaged)?;
        self.compression.unpack(file, chunk.length, self.chunk_size[0], self.bands_per_chunk)
    }

    /// The bits of each sample in the first `columns` pixels of a chunk's next row, with the predictor undone.
    fn next_row(&self, stream: &mut dyn Read, row: &mut [u8], columns: usize) -> Result<Vec<u64>> {
        stream.read_exact(row).map_err(damaged)?;
        let sample_type = self.unpacked_type;
        let count = columns * self.bands_per_chunk;
        // A predictor stores the difference from the same band of the pixel before.
        let lag = self.bands_per_chunk;
        if self.predictor == FLOAT_DIFFERENCES {
            for index in lag..row.len() {
                row[index] = row[index].wrapping_add(row[index - lag]);
            }
            // The row now has the highest byte of every sample, then the second highest of each, and so on.
            let mut words = vec![0; count];
            for bytes in row.chunks(row.len() * 8 / sample_type.bits) {
                words.iter_mut().zip(bytes).for_each(|(word, &byte)| *word = *word << 8 | u64::from(byte));
            }
            return Ok(words);
        }
        let mut words: Vec<u64> = (0..count).map(|index| sample_type.word(row, index)).collect();
        if self.predictor == DIFFERENCES {
            for index in lag..count {
                words[index] = words[index].wrapping_add(words[index - lag]) & sample_type.mask();
            }
        }
        Ok(words)
    }

    /// A sample's value, turned over if the file says that white is zero.
    #[inline]
    fn value(&self, word: u64) -> f32 {
        let sample_type = self.unpacked_type;
        match (self.photometric, sample_type.kind) {
            (WHITE_IS_ZERO, NumberKind::Float) if sample_type.bits == 32 => {
                1.0 - sample_type.value(word) as f32
            }
            (WHITE_IS_ZERO, NumberKind::Float) => (1.0 - sample_type.value(word)) as f32,
            (WHITE_IS_ZERO, NumberKind::Unsigned) => sample_type.value(sample_type.mask() - word) as f32,
            _ => sample_type.value(word) as f32,
        }
    }
}

fn sample_type(tags: &mut TagReader) -> Result<SampleType> {
    let kind = match whole_or(tags, Tag::SampleFormat, 1)? {
        1 => NumberKind::Unsigned,
        2 => NumberKind::Signed,
        3 => NumberKind::Float,
        _ => return Err(unsupported_samples("complex or untyped")),
    };
    let is_big_endian = tags.byte_order() == tiff::tags::ByteOrder::BigEndian;
    match whole_or(tags, Tag::BitsPerSample, 1)? {
        // Programs disagree on the order of three bytes.
        24 => Err(unsupported_samples("24-bit")),
        bits => SampleType::new(
            kind,
            bits as usize,
            if is_big_endian { ByteOrder::Big } else { ByteOrder::Little },
        ),
    }
}
