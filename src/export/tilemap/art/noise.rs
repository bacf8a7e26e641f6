//! Smooth noise that repeats with the tile.

use super::canvas::{Point, SIDE};
use crate::seed::{combine, unit};

/// Value noise on a square lattice, which wraps round at the edges of a tile.
pub(super) struct TileNoise {
    knots: u32,
    values: Vec<f32>,
}

impl TileNoise {
    /// `knots` is how many random values lie along a tile's side.
    pub fn new(key: u64, knots: u32) -> Self {
        let value = |index| unit(combine(key, u64::from(index))) as f32 * 2.0 - 1.0;
        Self { knots, values: (0..knots * knots).map(value).collect() }
    }

    /// The noise at a point, from −1 to 1.
    pub fn at(&self, point: Point) -> f32 {
        let [(columns, east), (rows, south)] = point.map(|at| {
            // Adding a whole tile keeps a point just outside this one from being negative.
            let at = (at / SIDE + 1.0) * self.knots as f32;
            let knot = at as u32;
            let share = at - knot as f32;
            ([0, 1].map(|step| (knot + step) % self.knots), share * share * (3.0 - 2.0 * share))
        });
        let [upper, lower] = rows.map(|row| {
            let [left, right] = columns.map(|column| self.values[(row * self.knots + column) as usize]);
            left + (right - left) * east
        });
        upper + (lower - upper) * south
    }
}
