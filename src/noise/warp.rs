//! Domain warping, which bends noise by sampling it a little way from each cell.

use crate::grid::Grid;

/// How far each cell is moved before the noise is sampled there.
pub(crate) struct Warp<const N: usize> {
    /// For each axis, a value for each cell: 0 moves it back by `reach`, and 1 moves it forward by as much.
    pub pushes: [Grid<f32, N>; N],
    /// The longest move along an axis, in cells.
    pub reach: f64,
}

impl<const N: usize> Warp<N> {
    /// The move for a push, in cells.
    #[inline(always)]
    pub(super) fn shift(&self, push: f32) -> f64 {
        self.reach * f64::from(push * 2.0 - 1.0)
    }
}
