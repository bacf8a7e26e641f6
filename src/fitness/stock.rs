//! The mean worth of the resources within a radius.

use crate::grid::{Grid, Region, add_into, shifted, squared_gap, zeroed};

/// For each cell of `map`, the mean worth of the cells within `radius`.
///
/// `resources` has a bit for each kind that a cell holds, and `values` is the worth of each kind.
/// Near the edge of `resources`, the mean is over the cells that exist.
pub(crate) fn stock<const N: usize>(
    resources: &Grid<u32, N>,
    values: &[f32],
    radius: usize,
    map: Region<N>,
) -> Grid<f32, N> {
    let needed = map.grown(radius);
    let known = needed.overlap(&resources.region());
    let worth = Grid::from_rows(
        known,
        #[inline(always)]
        |start, row: &mut [f32]| {
            let kinds = resources.row(start, row.len());
            for (bit, &value) in values.iter().enumerate() {
                for (worth, &held) in row.iter_mut().zip(kinds) {
                    *worth += if held & 1 << bit != 0 { value } else { 0.0 };
                }
            }
        },
    );
    if known == needed {
        return ball_sums(&worth, radius, map, needed.ball(map.origin, radius).count() as f32);
    }
    let sums = ball_sums(&worth, radius, map, 1.0);
    let counts = ball_sums(&worth.map(known, |_| 1.0), radius, map, 1.0);
    Grid::from_cells(map, |cell| sums[cell] / counts[cell])
}

/// For each cell of `map`, the sum of the values within `radius`, divided by `divisor`.
///
/// The ball around a cell is cut into slices across the x axis. From the ball's ends to its centre
/// each slice contains the one before, so one running sum gives them all. Every cell adds its terms
/// in the same order, which keeps overlapping maps equal to the bit.
fn ball_sums<const N: usize>(
    values: &Grid<f32, N>,
    radius: usize,
    map: Region<N>,
    divisor: f32,
) -> Grid<f32, N> {
    let mut west = [0; N];
    west[0] = -(radius as i64);
    // The steps to the rows that cross the ball, each with its squared distance from the centre, nearest first.
    let mut lines: Vec<_> =
        Region::around([0; N], radius).row_starts().map(|step| (squared_gap(step, west), step)).collect();
    lines.sort_unstable();
    Grid::from_rows_with(
        map,
        #[inline(always)]
        |slices: &mut Vec<f32>, start, row: &mut [f32]| {
            let slices = zeroed(slices, row.len() + 2 * radius);
            let mut lines = lines.iter().peekable();
            for dx in (0..=radius).rev() {
                while let Some(&(_, step)) =
                    lines.next_if(|(gap, _)| *gap as usize + dx * dx <= radius * radius)
                {
                    if let Some((skip, line)) = values.clipped_row(shifted(start, step), slices.len()) {
                        add_into(&mut slices[skip..], line);
                    }
                }
                add_into(row, &slices[radius - dx..]);
                if dx > 0 {
                    add_into(row, &slices[radius + dx..]);
                }
            }
            for sum in row {
                *sum /= divisor;
            }
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seed::hash_cell;

    fn assert_stock_is_the_mean<const N: usize>(known: Region<N>, map: Region<N>, radius: usize) {
        let resources = Grid::from_cells(known, |cell| hash_cell(5, &cell) as u32 & 3);
        let result = stock(&resources, &[5.0, -2.0], radius, map);
        for cell in map.cells() {
            let worths: Vec<f32> = known
                .ball(cell, radius)
                .map(|near| [0.0, 5.0, -2.0, 3.0][resources[near] as usize])
                .collect();
            assert_eq!(result[cell], worths.iter().sum::<f32>() / worths.len() as f32, "at {cell:?}");
        }
    }

    #[test]
    fn stock_is_the_mean_over_the_cells_within_the_radius() {
        let map = Region::new([-4, 7], [19, 11]);
        let volume = Region::new([1, -2, 3], [6, 5, 4]);
        for radius in [0, 1, 4, 13] {
            assert_stock_is_the_mean(map.grown(radius), map, radius);
            assert_stock_is_the_mean(map, map, radius);
        }
        assert_stock_is_the_mean(volume.grown(3), volume, 3);
    }
}
