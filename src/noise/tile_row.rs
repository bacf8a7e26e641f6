//! How a tile of noise is laid out in memory.
//!
//! A tile is small enough for the processor's fastest cache. It is cut into strips of sixteen
//! columns, so that one row of a strip is one vector.

use fearless_simd::{f32x16, i32x16, prelude::*};

/// The columns of a strip.
pub(super) const LANES: usize = 16;
/// The most rows of a tile.
pub(super) const TILE_ROWS: usize = 64;
/// The most strips of a tile.
pub(super) const TILE_STRIPS: usize = 8;

/// The most columns of a tile.
pub(super) const TILE_COLUMNS: usize = TILE_STRIPS * LANES;

/// The sums of the octaves so far, along one row of a tile. Each strip's part is one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct TileRow(pub [[f32; LANES]; TILE_STRIPS]);

/// Raises negative values to zero. It compares their bits as whole numbers, which gives the same
/// result and leaves the floating-point units free for the multiplications around it.
#[inline(always)]
pub(super) fn at_least_zero<S: Simd>(values: f32x16<S>) -> f32x16<S> {
    values.bitcast::<i32x16<S>>().max(0).bitcast()
}
