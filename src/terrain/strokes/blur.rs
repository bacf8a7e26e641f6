//! A wide blur of a small part of the heights, for the `smooth` tool.

use crate::{
    grid::{Cell, Grid, Region},
    simd::vectorised,
};

/// Blurred heights. Each is a mean whose weights fall off linearly over 2^passes − 1 cells each way.
pub(super) struct Blurred {
    /// How `values` is indexed: the blurred part, with unused columns to the east and rows to the south.
    indexed_as: Region,
    values: Vec<f32>,
}

impl Blurred {
    /// `part` lies in `known`, beyond which the heights repeat those at its edge.
    pub fn new(heights: &Grid<f32>, known: Region, part: Region, passes: u32) -> Self {
        let source = part.grown((1 << passes) - 1);
        let inside = source.overlap(&known);
        let width = source.size[0];
        let mut values = Vec::with_capacity(source.count());
        for start in source.row_starts() {
            let line = heights.row(inside.nearest(start), inside.size[0]);
            let first = values.len();
            values.resize(first + (inside.origin[0] - start[0]) as usize, line[0]);
            values.extend_from_slice(line);
            values.resize(first + width, line[line.len() - 1]);
        }
        // Each pass takes a mean with the weights 1, 2, 1, at twice the spacing of the pass before.
        // It stores the mean in the place of its first term, so the result moves north-west.
        let mut spare = vec![0.0; values.len()];
        vectorised(
            #[inline(always)]
            || {
                for step in (0..passes).flat_map(|pass| [1 << pass, width << pass]) {
                    let terms = values.iter().zip(&values[step..]).zip(&values[2 * step..]);
                    for (mean, ((before, here), after)) in spare.iter_mut().zip(terms) {
                        *mean = (before + after + 2.0 * here) * 0.25;
                    }
                    spare.truncate(values.len() - 2 * step);
                    std::mem::swap(&mut values, &mut spare);
                }
            },
        );
        Self { indexed_as: Region::new(part.origin, source.size), values }
    }

    /// The means from a cell of the part eastwards. Those past the part's edge mean nothing.
    #[inline(always)]
    pub fn row_from(&self, start: Cell) -> &[f32] {
        &self.values[self.indexed_as.index_of(start)..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{grid::shifted, seed::hash_cell};

    #[test]
    fn each_value_is_the_mean_under_a_tent_up_to_the_edges() {
        let known = Region::new([-4, 3], [20, 9]);
        let heights = Grid::from_cells(known.grown(2), |cell| (hash_cell(1, &cell) % 100) as f32);
        for (part, passes) in [(known, 1), (known, 3), (Region::new([2, 5], [1, 1]), 2)] {
            let blurred = Blurred::new(&heights, known, part, passes);
            let side = 1i64 << passes;
            for cell in part.cells() {
                let terms = Region::around([0, 0], side as usize).cells().map(|[x, y]| {
                    ((side - x.abs()) * (side - y.abs())) as f32
                        * heights[known.nearest(shifted(cell, [x, y]))]
                });
                assert_eq!(blurred.row_from(cell)[0], terms.sum::<f32>() / side.pow(4) as f32, "{cell:?}");
            }
        }
    }
}
