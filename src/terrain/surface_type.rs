//! Whether a cell is land or water, on maps where its height alone does not say.

/// What lies at a cell, whatever its height.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum SurfaceType {
    /// Dry, even below the water level.
    #[default]
    Land,
    Sea,
    /// Level inland water.
    Lake,
    /// No part of the map: the file has no data here.
    Outside,
}
