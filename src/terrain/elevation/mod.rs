//! Turns a file's elevations into heights in [0, 1], and finds its sea, lakes and borders.

mod coast;
mod georeference;
mod grid;
pub(crate) mod levels;
pub(crate) mod outliers;
mod settings;
mod voids;
mod waters;

pub(crate) use coast::Coast;
pub(crate) use georeference::{Crs, Georeference};
pub(crate) use grid::ElevationGrid;
pub use settings::{ByteOrder, Encoding, HeightmapSettings, Sea};
