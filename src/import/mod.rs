//! Reads heightmaps.
//!
//! A path leads to one *source*, or to several if it is an archive. A format's reader turns each source
//! into a *raster*, which knows its size and place and can stream its samples. The rasters are joined
//! into a *mosaic*, and the part of it that is wanted is resampled as it streams by. So memory
//! follows the size of the map, and not that of the files.

mod archive;
mod bit_grid;
mod bytes;
mod colour;
mod extent;
mod file_type;
mod formats;
mod header;
mod mosaic;
mod raster;
mod reading;
mod resample;
mod sidecars;
mod source;
mod spool;
mod web_tiles;

#[cfg(all(feature = "app", not(target_family = "wasm")))]
pub(crate) use file_type::EXTENSIONS;
#[cfg(feature = "app")]
pub(crate) use file_type::extension_of;
pub(crate) use {
    archive::Sources,
    extent::Extent,
    file_type::{is_heightmap_or_sidecar, is_sidecar, may_be_raw},
    mosaic::Mosaic,
    reading::{Reading, read},
};
