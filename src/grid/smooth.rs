//! Blurs a map, and takes it to coarser cells and back. A coarse grid's origin is zero.

use super::{Cell, Grid, Region, shifted, zeroed};

impl<T: Copy + Sync> Grid<T> {
    /// The mean `value` over each square of `factor` cells a side, in a part of the grid.
    pub(crate) fn coarsened(
        &self,
        part: Region,
        factor: usize,
        value: impl Fn(T) -> f32 + Sync,
    ) -> Grid<f32> {
        let coarse = Region::new([0, 0], part.size.map(|side| side.div_ceil(factor)));
        Grid::from_rows_with(
            coarse,
            #[inline(always)]
            |sums: &mut Vec<f32>, [_, y], row: &mut [f32]| {
                let corner = shifted(part.origin, [0, y * factor as i64]);
                let band = Region::new(corner, [part.size[0], factor]).overlap(&part);
                let sums = zeroed(sums, part.size[0]);
                for line in self.rows(band) {
                    sums.iter_mut().zip(line).for_each(|(sum, &found)| *sum += value(found));
                }
                for (mean, columns) in row.iter_mut().zip(sums.chunks(factor)) {
                    *mean = columns.iter().sum::<f32>() / (columns.len() * band.size[1]) as f32;
                }
            },
        )
    }
}

impl Grid<f32> {
    /// This coarse grid on the cells of `region`, interpolated bilinearly.
    pub(crate) fn refined(&self, region: Region, factor: usize) -> Self {
        Self::from_rows_with(
            region,
            #[inline(always)]
            |scratch, start, row: &mut [f32]| {
                row.copy_from_slice(self.refined_row(region, factor, start, scratch));
            },
        )
    }

    /// One row of [`Self::refined`].
    #[inline(always)]
    pub(crate) fn refined_row<'a>(
        &self,
        region: Region,
        factor: usize,
        start: Cell,
        [coarse, fine]: &'a mut [Vec<f32>; 2],
    ) -> &'a [f32] {
        let width = self.region.size[0];
        let per_cell = 1.0 / factor as f32;
        let y = (((start[1] - region.origin[1]) as f32 + 0.5) * per_cell - 0.5).max(0.0);
        let [above, below] = [0, 1].map(|step| self.row(self.region.nearest([0, y as i64 + step]), width));
        let down = y - y as i64 as f32;
        coarse.clear();
        coarse.push(0.0);
        coarse.extend(above.iter().zip(below).map(|(above, below)| above + (below - above) * down));
        coarse.push(coarse[width]);
        coarse[0] = coarse[1];
        // The first span ends at the centre of the first coarse cell.
        let skip = factor.div_ceil(2);
        let first = if factor.is_multiple_of(2) { 0.5 } else { 0.0 };
        fine.resize((width + 1) * factor, 0.0);
        for (span, [left, right]) in fine.chunks_exact_mut(factor).zip(coarse.array_windows()) {
            for (step, value) in (0u16..).zip(span) {
                *value = left + (right - left) * ((f32::from(step) + first) * per_cell);
            }
        }
        &fine[skip..][..region.size[0]]
    }

    /// Takes the 3 × 3 binomial mean so many times. Each adds half a cell squared to the blur's variance.
    pub(crate) fn blurred(mut self, passes: usize) -> Self {
        let mut spare = self.clone();
        (0..passes).for_each(|_| self.diffuse(1.0, &mut spare));
        self
    }

    /// Moves each value by `share` towards its 3 × 3 binomial mean. `spare` is any grid of the same region.
    pub(crate) fn diffuse(&mut self, share: f32, spare: &mut Self) {
        spare.change_rows(
            #[inline(always)]
            |columns: &mut Vec<f32>, start, row: &mut [f32]| {
                let width = row.len();
                let [above, here, below] =
                    [-1, 0, 1].map(|step| self.row(self.region.nearest(shifted(start, [0, step])), width));
                columns.resize(width + 2, 0.0);
                for (((sum, above), here), below) in columns[1..].iter_mut().zip(above).zip(here).zip(below) {
                    *sum = above + below + 2.0 * here;
                }
                (columns[0], columns[width + 1]) = (columns[1], columns[width]);
                for ((value, here), [west, own, east]) in
                    row.iter_mut().zip(here).zip(columns.array_windows())
                {
                    *value = here + share * ((west + east + 2.0 * own) / 16.0 - here);
                }
            },
        );
        std::mem::swap(self, spare);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tilted_plane_survives_coarsening_blurring_and_refining_away_from_its_edges() {
        let region = Region::new([-7, 3], [61, 50]);
        let plane = Grid::from_cells(region, |[x, y]| (2 * x - 3 * y) as f32);
        for factor in 1..=5 {
            let back = plane.coarsened(region, factor, |value| value).blurred(1).refined(region, factor);
            for cell in region.shrunk(3 * factor).cells() {
                assert!((back[cell] - plane[cell]).abs() < 1e-3, "by {factor} at {cell:?}");
            }
        }
    }
}
