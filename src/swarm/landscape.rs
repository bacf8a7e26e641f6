//! What a swarm searches: any function, or the values of a grid.

use super::{Point, space::floor};
use crate::{
    grid::{Grid, cell_at},
    simd::vectorised,
};

/// The number of particles that are looked up together. That many fit in the processor's fastest cache.
pub(crate) const BLOCK: usize = 256;

/// The fitness at every point of a space.
pub(crate) trait Landscape<const N: usize> {
    /// Whether it rounds a point down to its cell by itself.
    const FINDS_CELLS: bool = false;

    /// The fitness at a point. NaN and −∞ rule the point out.
    fn at(&mut self, point: &Point<N>) -> f64;

    /// Looks up at most [`BLOCK`] points. The loop does nothing else, so that its cache misses overlap.
    #[inline(always)]
    fn at_each(&mut self, points: &[Point<N>], found: &mut [f64]) {
        for (point, fitness) in points.iter().zip(found) {
            *fitness = self.at(point);
        }
    }
}

impl<const N: usize, F: FnMut(&Point<N>) -> f64> Landscape<N> for F {
    #[inline(always)]
    fn at(&mut self, point: &Point<N>) -> f64 {
        self(point)
    }
}

/// Points outside the grid are ruled out.
impl<const N: usize> Landscape<N> for &Grid<f32, N> {
    const FINDS_CELLS: bool = true;

    #[inline]
    fn at(&mut self, point: &Point<N>) -> f64 {
        self.get(cell_at(point)).map_or(f64::NEG_INFINITY, f64::from)
    }

    /// With the indices worked out first, the processor can wait for dozens of cells at once.
    fn at_each(&mut self, points: &[Point<N>], found: &mut [f64]) {
        /// Adding this to a whole number leaves that number in the low bits. Unlike a cast, it vectorises.
        const SHIFT: f64 = (1u64 << 52) as f64;
        let origin = self.region().origin.map(|low| low as f64);
        let size = self.region().size.map(|side| side as f64);
        let mut indices = [0; BLOCK];
        vectorised(
            #[inline(always)]
            || {
                for (point, slot) in points.iter().zip(&mut indices) {
                    let mut index = 0.0;
                    let mut is_inside = true;
                    for axis in (0..N).rev() {
                        let offset = floor(point[axis]) - origin[axis];
                        is_inside &= (offset >= 0.0) & (offset < size[axis]);
                        index = index * size[axis] + offset;
                    }
                    *slot = if is_inside {
                        ((index + SHIFT).to_bits() ^ SHIFT.to_bits()) as usize
                    } else {
                        usize::MAX
                    };
                }
            },
        );
        let values = self.values();
        for (index, fitness) in indices.into_iter().zip(found) {
            *fitness = values.get(index).map_or(f64::NEG_INFINITY, |&value| value.into());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Region;

    #[test]
    fn a_block_of_points_gets_each_one_its_own_cell_or_nothing() {
        let mut grid =
            &Grid::from_cells(Region::new([-2, 7, 0], [3, 2, 2]), |[x, y, z]| (x + 10 * y + 100 * z) as f32);
        let points =
            [[-2.0, 7.0, 0.0], [-0.5, 8.9, 1.5], [-2.1, 8.0, 1.0], [1.0, 7.0, 0.0], [0.0, 1e99, 0.0]];
        let mut found = [0.0; 5];
        grid.at_each(&points, &mut found);
        assert_eq!(found, [68.0, 179.0, f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY]);
        assert_eq!(found, points.map(|point| grid.at(&point)));
    }
}
