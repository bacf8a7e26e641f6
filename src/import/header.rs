//! The keys and numbers in the headers of text formats.

use crate::{
    error::{Result, bad_input},
    files::text,
    terrain::elevation::Georeference,
};

/// The keys and values of a header. Keys are in lower case.
#[derive(Default)]
pub(super) struct Header(Vec<(String, String)>);

impl Header {
    pub fn push(&mut self, key: &str, value: &str) {
        self.0.push((key.to_lowercase(), value.to_owned()));
    }

    /// The last value that one of these keys has.
    pub fn text(&self, keys: &[&str]) -> Option<&str> {
        self.0.iter().rev().find(|(key, _)| keys.contains(&key.as_str())).map(|(_, value)| value.as_str())
    }

    pub fn real(&self, keys: &[&str]) -> Result<Option<f64>> {
        let parse = |value| {
            real(value).ok_or_else(|| bad_input!("{} must be a number, not {}", keys[0], excerpt(value)))
        };
        self.text(keys).map(parse).transpose()
    }

    pub fn whole(&self, keys: &[&str]) -> Result<Option<usize>> {
        match self.real(keys)? {
            Some(value) if value < 0.0 || value.fract() != 0.0 => {
                Err(bad_input!("{} must be a whole number, not {value}", keys[0]))
            }
            value => Ok(value.map(|value| value as usize)),
        }
    }

    /// Where a grid with ESRI's keys lies. They give its lower left corner or cell, or its upper left cell.
    pub fn esri_georeference(&self, rows: usize) -> Option<Georeference> {
        let number = |keys: &[&str]| self.text(keys).and_then(real);
        let cell = [number(&["cellsize", "dx", "xdim"])?, number(&["cellsize", "dy", "ydim"])?];
        // Each key comes with the position on the grid, in cells, of the point that it gives.
        let anchor =
            |keys: [(&str, f64); 3]| keys.into_iter().find_map(|(key, at)| Some((at, number(&[key])?)));
        let (x, east) = anchor([("xllcorner", 0.0), ("xllcenter", 0.5), ("ulxmap", 0.5)])?;
        let (y, north) =
            anchor([("yllcorner", rows as f64), ("yllcenter", rows as f64 - 0.5), ("ulymap", 0.5)])?;
        Some(Georeference::north_up([x, y], [east, north], cell))
    }
}

/// A number with a decimal point or comma.
pub(super) fn real(word: &str) -> Option<f64> {
    word.trim().parse().ok().or_else(|| text::with_decimal_point(word.trim())?.parse().ok())
}

/// What stands between the first `open` and the next `close`.
pub(super) fn between<'a>(text: &'a str, open: &str, close: &str) -> Option<&'a str> {
    Some(text.split_once(open)?.1.split_once(close)?.0)
}

/// The start of a word in quotes, for a message.
pub(super) fn excerpt(word: &str) -> String {
    format!("{:?}", word.chars().take(24).collect::<String>())
}
