//! Slope and flatness.

use crate::grid::{Grid, Region};

/// The length of the central-difference gradient. Where `heights` ends, differences are one-sided.
pub(super) fn slopes<const N: usize>(heights: &Grid<f32, N>, region: Region<N>) -> Grid<f32, N> {
    let known = heights.region();
    Grid::from_rows(
        region,
        #[inline(always)]
        |start, row: &mut [f32]| {
            let length = row.len();
            // Along x only the row's two ends can lack a neighbour.
            if length > 2 {
                let line = heights.row(start, length);
                add_squared_rise(&mut row[1..], &line[..length - 2], &line[2..], 0.5);
            }
            // What is left is those two ends along x, and the whole row along every other axis.
            let ends = [(0, 0..1), (0, (length - 1).max(1)..length)];
            for (axis, columns) in ends.into_iter().chain((1..N).map(|axis| (axis, 0..length))) {
                let first = columns.start.min(length - 1);
                let count = columns.len();
                let neighbour = |step: i64| {
                    let mut cell = start;
                    cell[0] += first as i64;
                    cell[axis] += step;
                    known.nearest(cell)
                };
                let before = neighbour(-1);
                let after = neighbour(1);
                let per_cell = 1.0 / (after[axis] - before[axis]).max(1) as f32;
                add_squared_rise(
                    &mut row[first..],
                    heights.row(before, count),
                    heights.row(after, count),
                    per_cell,
                );
            }
            for value in row {
                *value = value.sqrt();
            }
        },
    )
}

#[inline(always)]
fn add_squared_rise(sums: &mut [f32], before: &[f32], after: &[f32], per_cell: f32) {
    for ((sum, before), after) in sums.iter_mut().zip(before).zip(after) {
        let rise = (after - before) * per_cell;
        *sum += rise * rise;
    }
}

/// 1 on level ground, and 0 at `max_slope` or more.
#[inline(always)]
pub(crate) fn flatness(slope: f32, max_slope: f32) -> f32 {
    (1.0 - slope / max_slope).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tilted_plane_has_one_slope_up_to_its_edges() {
        let region = Region::new([-3, 2, 0], [6, 4, 3]);
        let heights = Grid::from_cells(region, |[x, y, z]| (2 * x + 3 * y - 6 * z) as f32);
        assert_eq!(slopes(&heights, region).values(), [7.0; 72]);
    }

    #[test]
    fn differences_are_central_inside_and_one_sided_at_the_edge() {
        let region = Region::new([0, 0], [4, 1]);
        let heights = Grid::new(region, vec![0.0, 1.0, 4.0, 9.0]);
        assert_eq!(slopes(&heights, region).values(), [1.0, 2.0, 4.0, 5.0]);
        assert_eq!(slopes(&heights, Region::new([1, 0], [1, 1])).values(), [2.0]);
    }
}
