//! Seeds, and the hashes that spread them. Saved worlds depend on every constant here.

use std::fmt;
use unicode_normalization::UnicodeNormalization;

/// A whole number or any text. Text that spells a whole number is that number.
///
/// ```
/// use terraswarm::Seed;
/// assert_eq!(Seed::from("42"), Seed::from(42));
/// assert_eq!(Seed::from("misty isles").to_string(), "misty isles");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
pub struct Seed(Spelling);

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
enum Spelling {
    Number(u64),
    Text(String),
}

impl Seed {
    /// The seed as a number, unless it is text.
    pub(crate) fn number(&self) -> Option<u64> {
        match self.0 {
            Spelling::Number(number) => Some(number),
            Spelling::Text(_) => None,
        }
    }

    /// The seed's number, or the hash of its text.
    fn value(&self) -> u64 {
        match &self.0 {
            Spelling::Number(number) => *number,
            Spelling::Text(text) => hash_text(text),
        }
    }

    /// A hash key for one purpose, such as "height". The keys of different purposes are independent.
    pub(crate) fn key(&self, purpose: &str) -> u64 {
        combine(mix(self.value()), hash_text(purpose))
    }

    /// The seed `steps` further on.
    pub(crate) fn after(&self, steps: u64) -> Self {
        if steps == 0 { self.clone() } else { Self::from(self.value().wrapping_add(steps)) }
    }
}

impl From<u64> for Seed {
    fn from(number: u64) -> Self {
        Self(Spelling::Number(number))
    }
}

impl From<&str> for Seed {
    fn from(text: &str) -> Self {
        Self(text.parse().map_or_else(|_| Spelling::Text(composed(text)), Spelling::Number))
    }
}

impl fmt::Display for Seed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Spelling::Number(number) => number.fmt(formatter),
            Spelling::Text(text) => text.fmt(formatter),
        }
    }
}

/// One spelling for texts that look the same: "é" as one character, and a no-break space as a space.
pub(crate) fn composed(text: &str) -> String {
    text.replace('\u{a0}', " ").nfc().collect()
}

/// Scrambles the bits of a number, with one step of SplitMix64.
#[inline]
pub(crate) fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ (value >> 31)
}

/// The hash of a value under a key.
#[inline]
pub(crate) fn combine(key: u64, value: u64) -> u64 {
    mix(key.rotate_left(23) ^ mix(value))
}

/// The hash of a cell's coordinates under a key.
#[inline]
pub(crate) fn hash_cell(key: u64, cell: &[i64]) -> u64 {
    cell.iter().fold(key, |hash, &coordinate| combine(hash, coordinate as u64))
}

fn hash_text(text: &str) -> u64 {
    text.bytes().fold(text.len() as u64, |hash, byte| combine(hash, byte.into()))
}

/// A hash as a number in [0, 1).
#[inline]
pub(crate) fn unit(hash: u64) -> f64 {
    (hash >> 11) as f64 / (1u64 << 53) as f64
}

/// A number in [0, 1) for column `x` of the row with this key. It uses only 32-bit arithmetic, which vectorises well.
#[inline(always)]
pub(crate) fn unit_in_row(row_key: u64, x: u32) -> f32 {
    let hash = x.wrapping_add(row_key as u32).wrapping_mul(0x9E37_79B1) ^ (row_key >> 32) as u32;
    let hash = (hash ^ (hash >> 16)).wrapping_mul(0x85EB_CA6B);
    let hash = (hash ^ (hash >> 13)).wrapping_mul(0xC2B2_AE35);
    (hash >> 8) as i32 as f32 / (1 << 24) as f32
}
