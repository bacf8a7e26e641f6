//! Text as people save it.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::{
    borrow::Cow,
    io::{self, Read},
};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252.
/// It also says whether Windows-1252 had to be guessed.
pub(crate) fn decode(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    let unmarked: &Encoding = match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let (text, encoding, _) = unmarked.decode(bytes);
    (text, encoding == WINDOWS_1252)
}

/// Decodes a file of words that may be too large to hold, in blocks that end between words.
pub(crate) struct TextBlocks<R> {
    file: R,
    /// The bytes that have been read and not yet decoded.
    pending: Vec<u8>,
}

impl<R: Read> TextBlocks<R> {
    const BLOCK_BYTES: usize = 1 << 24;

    pub fn new(file: R) -> Self {
        Self { file, pending: Vec::new() }
    }

    /// The next block, or `None` at the end of the file.
    pub fn next_block(&mut self) -> io::Result<Option<String>> {
        let count = (&mut self.file).take(Self::BLOCK_BYTES as u64).read_to_end(&mut self.pending)?;
        let is_last = count < Self::BLOCK_BYTES;
        let end = if is_last { None } else { self.last_space() };
        let rest = self.pending.split_off(end.unwrap_or(self.pending.len()));
        let block = std::mem::replace(&mut self.pending, rest);
        Ok((!block.is_empty()).then(|| decode(&block).0.into_owned()))
    }

    /// Where the last white space starts. A block that begins with it shows [`decode`] whether it is UTF-16.
    fn last_space(&self) -> Option<usize> {
        let is_utf_16 =
            matches!(self.pending[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [_, 0, ..] | [0, ..]);
        let unit_bytes = if is_utf_16 { 2 } else { 1 };
        let is_space =
            |unit: &[u8]| matches!(unit, [byte] | [byte, 0] | [0, byte] if byte.is_ascii_whitespace());
        Some(self.pending.chunks_exact(unit_bytes).rposition(is_space)? * unit_bytes)
            .filter(|&start| start > 0)
    }
}

/// The legacy encoding that these bytes look most like.
pub(crate) fn likely_encoding(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

/// `word` with a point for its comma, if that makes it a number.
pub(crate) fn with_decimal_point(word: &str) -> Option<String> {
    let pointed = word.replacen(',', ".", 1);
    (word.contains(',') && pointed.parse::<f64>().is_ok()).then_some(pointed)
}
