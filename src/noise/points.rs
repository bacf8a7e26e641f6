//! OpenSimplex2S at sixteen points at once, with the bits of [`sample`](super::open_simplex_2s::sample).
//!
//! Saved ridged and warped worlds depend on those bits, and splatting would round differently.
//! The points are a row of a strip of sixteen columns. From one row to the next, a point mostly
//! stays in its lattice cell, so its gradients are kept and not hashed again.

use super::{
    octave::Octave,
    open_simplex_2s::{IN_REACH, REACH_SQUARED, SKEW, UNSKEW, gradient},
    tile_row::{LANES, at_least_zero},
};
use fearless_simd::{f32x16, f64x8, mask32x16, prelude::*};

/// The x and the y of sixteen points.
pub(super) type Points = [[f64; LANES]; 2];

/// One coordinate of sixteen points, in two vectors of eight.
type Halves<S> = [f64x8<S>; 2];

/// Sixteen points on the lattice.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct LatticePoints {
    /// The lattice coordinates i and j of each point's cell.
    cell: Points,
    /// Where in that cell each point lies, from 0 to 1 along i and j.
    within: [[f32; LANES]; 2],
    /// A bit for each point that has left the cell of the point above it.
    moved: u64,
}

/// Finds each row of a strip on an octave's lattice.
///
/// This is a pass of its own, so that the processor knows early which way [`add_octave`] will branch.
#[inline(always)]
pub(super) fn locate<S: Simd>(simd: S, octave: &Octave, rows: &[Points], located: &mut [LatticePoints]) {
    let mut above = [[f64x8::splat(simd, f64::NAN); 2]; 2];
    for ([x, y], located) in rows.iter().zip(located) {
        let mut skewed = above;
        for half in 0..2 {
            let x = f64x8::from_slice(simd, &x[8 * half..][..8]) * octave.frequency + octave.offset(0);
            let y = f64x8::from_slice(simd, &y[8 * half..][..8]) * octave.frequency + octave.offset(1);
            let skew = (x + y) * SKEW;
            skewed[0][half] = x + skew;
            skewed[1][half] = y + skew;
        }
        let mut cell = above;
        for (axis, [first, second]) in skewed.into_iter().enumerate() {
            cell[axis] = [first.floor(), second.floor()];
            cell[axis][0].store_slice(&mut located.cell[axis][..8]);
            cell[axis][1].store_slice(&mut located.cell[axis][8..]);
            simd.narrow_f64x8(first - cell[axis][0], second - cell[axis][1])
                .store_slice(&mut located.within[axis]);
        }
        located.moved = differing(&cell, &above);
        above = cell;
    }
}

/// A bit for each of sixteen points whose cell is not the same as the other's.
#[inline(always)]
fn differing<S: Simd>([i, j]: &[Halves<S>; 2], [other_i, other_j]: &[Halves<S>; 2]) -> u64 {
    let first = i[0].simd_ne(other_i[0]) | j[0].simd_ne(other_j[0]);
    let second = i[1].simd_ne(other_i[1]) | j[1].simd_ne(other_j[1]);
    first.to_bitmask() | second.to_bitmask() << 8
}

/// Adds the octave at the rows that [`locate`] found to their `sums`.
#[inline(always)]
pub(super) fn add_octave<'a, S: Simd>(
    simd: S,
    octave: &Octave,
    ridged: bool,
    located: &[LatticePoints],
    sums: impl Iterator<Item = &'a mut [f32; LANES]>,
) {
    let mut gradients = [[f32x16::splat(simd, 0.0); 2]; IN_REACH.len()];
    for (row, sum) in located.iter().zip(sums) {
        renew_gradients(simd, octave.seed, row, &mut gradients);
        let within = [f32x16::from_slice(simd, &row.within[0]), f32x16::from_slice(simd, &row.within[1])];
        let mut noise = f32x16::splat(simd, 0.0);
        for ([step_i, step_j], [gx, gy]) in IN_REACH.into_iter().zip(gradients) {
            let i = within[0] - f32::from(step_i);
            let j = within[1] - f32::from(step_j);
            let unskew = (i + j) * UNSKEW as f32;
            let dx = i + unskew;
            let dy = j + unskew;
            let falloff = at_least_zero(f32x16::splat(simd, REACH_SQUARED) - dx * dx - dy * dy);
            noise += (falloff * falloff) * (falloff * falloff) * (gx * dx + gy * dy);
        }
        let folded = if ridged { f32x16::splat(simd, 1.0) - noise.abs() * 2.0 } else { noise };
        (f32x16::from_slice(simd, sum) + folded * octave.amplitude).store_slice(sum);
    }
}

/// Gives new gradients to the points that moved to another cell. Each pass of the loop serves all
/// the points in one cell.
#[inline(always)]
fn renew_gradients<S: Simd>(
    simd: S,
    seed: u64,
    row: &LatticePoints,
    gradients: &mut [[f32x16<S>; 2]; IN_REACH.len()],
) {
    let mut pending = row.moved;
    while pending != 0 {
        let lane = pending.trailing_zeros() as usize % LANES;
        let [all_i, all_j] = &row.cell;
        let i = all_i[lane];
        let j = all_j[lane];
        let cells = [
            [f64x8::from_slice(simd, &all_i[..8]), f64x8::from_slice(simd, &all_i[8..])],
            [f64x8::from_slice(simd, &all_j[..8]), f64x8::from_slice(simd, &all_j[8..])],
        ];
        let others = differing(&cells, &[[f64x8::splat(simd, i); 2], [f64x8::splat(simd, j); 2]]);
        pending &= others & (pending - 1);
        let is_here = mask32x16::from_bitmask(simd, !others & 0xFFFF);
        let [i, j] = [i as i64, j as i64];
        for ([step_i, step_j], known) in IN_REACH.into_iter().zip(&mut *gradients) {
            let [gx, gy] = gradient(seed, i.wrapping_add(step_i.into()), j.wrapping_add(step_j.into()));
            known[0] = is_here.select(f32x16::splat(simd, gx), known[0]);
            known[1] = is_here.select(f32x16::splat(simd, gy), known[1]);
        }
    }
}
