//! Vein noise, sampled on a coarse lattice that is fixed to world coordinates.

use crate::{
    grid::{Cell, Grid, Region, zeroed},
    noise::Fractal,
};

/// Cells between lattice points.
const PITCH: i64 = 4;

/// Buffers that [`Veins::row`] uses again for each row.
#[derive(Default)]
pub(super) struct VeinScratch {
    /// The noise at the lattice's columns.
    coarse: Vec<f32>,
    /// The noise at each cell.
    fine: Vec<f32>,
}

/// One kind's vein noise, at the lattice points that cover a region.
pub(super) struct Veins<const N: usize>(Grid<f32, N>);

impl<const N: usize> Veins<N> {
    pub fn new(key: u64, scale: f64, region: Region<N>) -> Self {
        let lattice = Region::spanning(
            region.origin.map(|low| low.div_euclid(PITCH)),
            region.last().map(|high| high.div_euclid(PITCH) + 1),
        );
        Self(Fractal::new(key, scale / PITCH as f64, 1, 1.0, 1.0).grid(lattice))
    }

    /// The vein noise along a row, interpolated between lattice points.
    #[inline(always)]
    pub fn row<'a>(
        &self,
        start: Cell<N>,
        length: usize,
        VeinScratch { coarse, fine }: &'a mut VeinScratch,
    ) -> &'a [f32] {
        let base = start.map(|coordinate| coordinate.div_euclid(PITCH));
        let skip = start[0].rem_euclid(PITCH) as usize;
        let spans = (skip + length).div_ceil(PITCH as usize);
        let coarse = zeroed(coarse, spans + 1);
        // First blend the lattice's rows round this one, and then its columns.
        for corner in Region::new(base, [2; N]).row_starts() {
            let nearness =
                |axis: usize| 1.0 - (start[axis] - corner[axis] * PITCH).abs() as f32 / PITCH as f32;
            let weight: f32 = (1..N).map(nearness).product();
            for (sum, value) in coarse.iter_mut().zip(self.0.row(corner, spans + 1)) {
                *sum += weight * value;
            }
        }
        fine.resize(spans * PITCH as usize, 0.0);
        let (groups, _) = fine.as_chunks_mut::<{ PITCH as usize }>();
        for ((group, left), right) in groups.iter_mut().zip(&*coarse).zip(&coarse[1..]) {
            for (step, value) in group.iter_mut().enumerate() {
                *value = left + (right - left) * (step as f32 / PITCH as f32);
            }
        }
        &fine[skip..][..length]
    }
}
