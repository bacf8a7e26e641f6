//! What is known of a map's cells beside their heights, from a real heightmap or from its lakes.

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
