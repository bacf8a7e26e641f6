//! Unpacks the strips or tiles of a TIFF, as streams of bytes.

use super::tags::unsupported;
use crate::{
    error::Result,
    import::bytes::{OpenFile, damaged, read_up_to},
};
use flate2::bufread::ZlibDecoder;
use ruzstd::decoding::StreamingDecoder;
use std::io::{self, BufRead, Cursor, Read};
use weezl::{BitOrder, LzwStatus, decode::Configuration};

/// The most samples in a chunk with LERC compression, which has to be unpacked whole.
const MAX_LERC_SAMPLES: usize = 1 << 25;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Compression {
    None,
    Lzw,
    Deflate,
    PackBits,
    Zstd,
    /// Esri's Limited Error Raster Compression. It unpacks to little-endian `f64`s, with NaN for voids.
    Lerc,
}

impl Compression {
    /// The compression that has this number in the compression tag.
    pub fn new(tag: u64) -> Result<Self> {
        match tag {
            1 => Ok(Self::None),
            5 => Ok(Self::Lzw),
            8 | 32_946 => Ok(Self::Deflate),
            32_773 => Ok(Self::PackBits),
            34_887 => Ok(Self::Lerc),
            50_000 => Ok(Self::Zstd),
            6 | 7 => Err(unsupported("JPEG compression")),
            34_925 => Err(unsupported("LZMA compression")),
            50_001 => Err(unsupported("WebP compression")),
            other => Err(unsupported(format_args!("compression {other}"))),
        }
    }

    /// Unpacks the chunk of `length` bytes at which `file` stands. Its rows are `width` pixels of `bands` samples.
    pub fn unpack<'a>(
        self,
        file: &'a mut dyn OpenFile,
        length: u64,
        width: usize,
        bands: usize,
    ) -> Result<Box<dyn Read + 'a>> {
        Ok(match self {
            Self::None => Box::new(file),
            Self::Deflate => Box::new(ZlibDecoder::new(file)),
            Self::Zstd => Box::new(StreamingDecoder::new(file).map_err(damaged)?),
            Self::Lzw => {
                // Some programs leave out the end code, so nothing may be decoded beyond what is asked for.
                let settings =
                    Configuration::with_tiff_size_switch(BitOrder::Msb, 8).with_yield_on_full_buffer(true);
                Box::new(LzwReader { packed: file.take(length), decoder: settings.build() })
            }
            Self::PackBits => Box::new(PackBitsReader { packed: file.take(length), run: Cursor::default() }),
            Self::Lerc => Box::new(Cursor::new(unpack_lerc(&read_up_to(file, length)?, width, bands)?)),
        })
    }
}

struct LzwReader<'a> {
    packed: io::Take<&'a mut dyn OpenFile>,
    decoder: weezl::decode::Decoder,
}

impl Read for LzwReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let progress = self.decoder.decode_bytes(self.packed.fill_buf()?, buffer);
            self.packed.consume(progress.consumed_in);
            let can_go_on = matches!(progress.status.map_err(io::Error::other)?, LzwStatus::Ok);
            if progress.consumed_out > 0 || !can_go_on {
                return Ok(progress.consumed_out);
            }
        }
    }
}

/// PackBits is a list of runs. The first byte of each says how many bytes follow, or how often one byte is repeated.
struct PackBitsReader<'a> {
    packed: io::Take<&'a mut dyn OpenFile>,
    /// The unpacked bytes of the current run.
    run: Cursor<Vec<u8>>,
}

impl Read for PackBitsReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.run.fill_buf()?.is_empty() {
            let mut byte = [0];
            self.packed.read_exact(&mut byte)?;
            let mut run = Vec::new();
            match byte[0] {
                count @ 0..128 => _ = (&mut self.packed).take(u64::from(count) + 1).read_to_end(&mut run)?,
                128 => {}
                count => {
                    self.packed.read_exact(&mut byte)?;
                    run.resize(257 - usize::from(count), byte[0]);
                }
            }
            self.run = Cursor::new(run);
        }
        self.run.read(buffer)
    }
}

fn unpack_lerc(packed: &[u8], width: usize, bands: usize) -> Result<Vec<u8>> {
    const MAX_BYTES: u64 = 8 * MAX_LERC_SAMPLES as u64;
    // The LERC data may itself be packed with ZSTD or Deflate.
    let blob = match packed {
        [b'L', b'e', b'r', b'c', ..] | [b'C', b'n', b't', b'Z', ..] => packed,
        [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            &read_up_to(&mut StreamingDecoder::new(packed).map_err(damaged)?, MAX_BYTES)?
        }
        _ => &read_up_to(&mut ZlibDecoder::new(packed), MAX_BYTES)?,
    };
    let info = lerc_reader::inspect_first(blob).map_err(damaged)?;
    let depth = info.depth as usize;
    if info.width as usize != width || depth == 0 || !(depth..=depth + 1).contains(&bands) {
        return Err(damaged("a LERC tile has another shape than its header says"));
    } else if (info.height as usize).saturating_mul(width * bands) > MAX_LERC_SAMPLES {
        return Err(unsupported("LERC in one huge strip or tile"));
    }
    let decoded = lerc_reader::decode_first_to_f64(blob).map_err(damaged)?;
    let mut bytes = Vec::new();
    for (index, pixel) in decoded.pixels.chunks(depth).enumerate() {
        let is_valid = decoded.mask.as_ref().is_none_or(|mask| mask.get(index) != Some(&0));
        bytes.extend(pixel.iter().flat_map(|&value| if is_valid { value } else { f64::NAN }.to_le_bytes()));
        // An alpha band is stored as LERC's own mask.
        if depth < bands {
            bytes.extend(f64::from(u8::from(is_valid)).to_le_bytes());
        }
    }
    Ok(bytes)
}
