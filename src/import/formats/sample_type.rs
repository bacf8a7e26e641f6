//! Samples as binary files store them.

use crate::{
    error::{Error, Result, bad_input},
    import::{
        bytes::damaged,
        raster::{Raster, RowSink, check_file_size},
        source::Source,
    },
    terrain::elevation::ByteOrder,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum NumberKind {
    Unsigned,
    Signed,
    Float,
}

/// How one sample is stored.
#[derive(Clone, Copy, Debug)]
pub(super) struct SampleType {
    pub kind: NumberKind,
    pub bits: usize,
    pub order: ByteOrder,
}

impl SampleType {
    pub fn new(kind: NumberKind, bits: usize, order: ByteOrder) -> Result<Self> {
        match (kind, bits) {
            (NumberKind::Float, 16 | 32 | 64) | (NumberKind::Unsigned | NumberKind::Signed, 1..=32 | 64) => {
                Ok(Self { kind, bits, order })
            }
            _ => Err(unsupported_samples(format_args!("{bits}-bit"))),
        }
    }

    /// The number of bytes that this many samples take.
    pub fn bytes_for(self, count: usize) -> usize {
        count.saturating_mul(self.bits).div_ceil(8)
    }

    /// The bits of the sample at `index` in a row. Samples that are no whole number of bytes are packed, highest bit first.
    #[inline]
    pub fn word(self, row: &[u8], index: usize) -> u64 {
        let first_bit = index * self.bits;
        let end_bit = first_bit + self.bits;
        let bytes = row[first_bit / 8..end_bit.div_ceil(8)].iter();
        let append = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        if self.order == ByteOrder::Little && self.bits.is_multiple_of(8) {
            bytes.rev().fold(0, append)
        } else {
            bytes.fold(0, append) >> (end_bit.next_multiple_of(8) - end_bit) & self.mask()
        }
    }

    /// A word in which every bit of a sample is set.
    #[inline]
    pub fn mask(self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    /// The number that a sample's bits stand for.
    #[inline]
    pub fn value(self, word: u64) -> f64 {
        match (self.kind, self.bits) {
            (NumberKind::Unsigned, _) => word as f64,
            (NumberKind::Signed, bits) => ((word << (64 - bits)) as i64 >> (64 - bits)) as f64,
            (NumberKind::Float, 16) => half::f16::from_bits(word as u16).to_f64(),
            (NumberKind::Float, 32) => f32::from_bits(word as u32).into(),
            (NumberKind::Float, _) => f64::from_bits(word),
        }
    }

    #[inline]
    pub fn sample(self, row: &[u8], index: usize) -> f32 {
        self.value(self.word(row, index)) as f32
    }
}

pub(super) fn unsupported_samples(kind: impl std::fmt::Display) -> Error {
    bad_input!("its {kind} samples are not supported; save it as int16, uint16 or float32")
}

/// Where the samples of an uncompressed grid lie in its file.
#[derive(Clone, Copy)]
pub(super) struct BinaryLayout {
    pub size: [usize; 2],
    pub sample_type: SampleType,
    /// The number of bytes before the first row.
    pub header_bytes: u64,
    /// The number of bytes from the start of one row to the start of the next.
    pub row_bytes: usize,
    /// The number of samples from one cell to the next. It is above 1 where bands are interleaved.
    pub stride: usize,
}

impl BinaryLayout {
    /// Rows of samples with nothing before or between them.
    pub fn bare(size: [usize; 2], sample_type: SampleType) -> Self {
        Self { size, sample_type, header_bytes: 0, row_bytes: sample_type.bytes_for(size[0]), stride: 1 }
    }

    /// Refuses a file that is too short for this layout.
    pub fn check(self, source: &Source) -> Result<()> {
        check_file_size(self.size)?;
        let [width, height] = self.size;
        let needed = (self.row_bytes as u64).saturating_mul(height as u64).saturating_add(self.header_bytes);
        if source.length < needed {
            return Err(bad_input!(
                "the file is truncated: it has {} of the {needed} bytes that its {width} × {height} samples need",
                source.length
            ));
        }
        Ok(())
    }

    pub fn raster(self, source: &Source) -> Result<Raster> {
        self.check(source)?;
        let source = source.clone();
        Ok(Raster::new(self.size, move |sink| self.read(&source, sink)))
    }

    fn read(self, source: &Source, sink: &mut dyn RowSink) -> Result<()> {
        let wanted = sink.wanted();
        let [left, top] = wanted.origin;
        let mut file = source.open_at(self.header_bytes + top as u64 * self.row_bytes as u64)?;
        let mut row = vec![0; self.row_bytes];
        for y in top..wanted.end(1) {
            file.read_exact(&mut row).map_err(damaged)?;
            let columns = left as usize..wanted.end(0) as usize;
            let mut samples: Vec<f32> =
                columns.map(|x| self.sample_type.sample(&row, x * self.stride)).collect();
            sink.put([left, y], &mut samples);
        }
        Ok(())
    }
}
