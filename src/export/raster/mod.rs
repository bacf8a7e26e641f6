//! The map's layers as images of any pixel size: heights, masks and texture weights.

pub(super) mod heights;
mod lines;
pub(super) mod masks;
mod pixel_grid;
mod resolution;
pub(super) mod splat;

pub(crate) use resolution::Resolution;
