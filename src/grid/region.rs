//! A box of cells in world coordinates.

use std::array::from_fn;

/// A cell's world coordinates. x grows east and y grows south.
pub type Cell<const N: usize = 2> = [i64; N];

/// The cell that holds a continuous position.
#[inline]
pub(crate) fn cell_at<const N: usize>(position: &[f64; N]) -> Cell<N> {
    position.map(|value| value.floor() as i64)
}

pub(crate) fn centre_of<const N: usize>(cell: Cell<N>) -> [f64; N] {
    cell.map(|coordinate| coordinate as f64 + 0.5)
}

/// A box of cells, in any dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region<const N: usize = 2> {
    pub(crate) origin: Cell<N>,
    pub(crate) size: [usize; N],
}

impl<const N: usize> Region<N> {
    /// The box whose lowest corner is `origin`, with `size` cells along each axis.
    pub fn new(origin: Cell<N>, size: [usize; N]) -> Self {
        Self { origin, size }
    }

    /// The cell with the lowest coordinates: a map's north-west corner.
    pub fn origin(&self) -> Cell<N> {
        self.origin
    }

    /// The number of cells along each axis.
    pub fn size(&self) -> [usize; N] {
        self.size
    }

    /// Whether `cell` is inside.
    #[inline]
    pub fn contains(&self, cell: Cell<N>) -> bool {
        (0..N).all(|axis| (cell[axis].wrapping_sub(self.origin[axis]) as u64) < self.size[axis] as u64)
    }

    /// Every cell, with x changing fastest.
    pub fn cells(&self) -> impl Iterator<Item = Cell<N>> + Clone + use<N> {
        let region = *self;
        let mut next = self.origin;
        (0..self.count()).map(move |_| {
            let cell = next;
            for (axis, coordinate) in next.iter_mut().enumerate() {
                *coordinate += 1;
                if *coordinate < region.end(axis) {
                    break;
                }
                *coordinate = region.origin[axis];
            }
            cell
        })
    }

    /// The box from `low` to `high`, both included.
    pub(crate) fn spanning(low: Cell<N>, high: Cell<N>) -> Self {
        Self::new(low, from_fn(|axis| (high[axis] - low[axis] + 1).max(0) as usize))
    }

    /// The square, or cube, that reaches `radius` cells from `cell` on every side.
    pub(crate) fn around(cell: Cell<N>, radius: usize) -> Self {
        Self::new(cell, [1; N]).grown(radius)
    }

    /// The number of cells.
    pub(crate) fn count(&self) -> usize {
        self.size.iter().fold(1, |count: usize, &side| count.saturating_mul(side))
    }

    /// The first coordinate past the box.
    pub(crate) fn end(&self, axis: usize) -> i64 {
        self.origin[axis] + self.size[axis] as i64
    }

    /// The cell with the highest coordinates.
    pub(crate) fn last(&self) -> Cell<N> {
        from_fn(|axis| self.end(axis) - 1)
    }

    pub(crate) fn centre(&self) -> [f64; N] {
        from_fn(|axis| self.origin[axis] as f64 + self.size[axis] as f64 / 2.0)
    }

    /// This box with `margin` more cells on every side.
    pub(crate) fn grown(&self, margin: usize) -> Self {
        Self::new(self.origin.map(|low| low - margin as i64), self.size.map(|side| side + 2 * margin))
    }

    /// This box with `margin` fewer cells on every side. It may be empty.
    pub(crate) fn shrunk(&self, margin: usize) -> Self {
        Self::new(
            self.origin.map(|low| low + margin as i64),
            self.size.map(|side| side.saturating_sub(2 * margin)),
        )
    }

    /// The cells that are in both boxes.
    pub(crate) fn overlap(&self, other: &Self) -> Self {
        Self::spanning(
            from_fn(|axis| self.origin[axis].max(other.origin[axis])),
            from_fn(|axis| self.end(axis).min(other.end(axis)) - 1),
        )
    }

    /// The smallest box that holds both.
    pub(crate) fn joined(&self, other: &Self) -> Self {
        Self::spanning(
            from_fn(|axis| self.origin[axis].min(other.origin[axis])),
            from_fn(|axis| self.end(axis).max(other.end(axis)) - 1),
        )
    }

    /// Drops axes, or adds some that are one cell long. It lets code for any dimension call code for maps.
    pub(crate) fn in_dimension<const M: usize>(&self) -> Region<M> {
        Region::new(
            from_fn(|axis| self.origin.get(axis).copied().unwrap_or(0)),
            from_fn(|axis| self.size.get(axis).copied().unwrap_or(1)),
        )
    }

    /// The cell of this box that is nearest to `cell`.
    #[inline]
    pub(crate) fn nearest(&self, cell: Cell<N>) -> Cell<N> {
        from_fn(|axis| cell[axis].min(self.end(axis) - 1).max(self.origin[axis]))
    }

    /// The first cell of each row.
    pub(crate) fn row_starts(&self) -> impl Iterator<Item = Cell<N>> + Clone + use<N> {
        let mut column = *self;
        column.size[0] = column.size[0].min(1);
        column.cells()
    }

    /// A cell's place in the order of [`Self::cells`].
    #[inline]
    pub(crate) fn index_of(&self, cell: Cell<N>) -> usize {
        debug_assert!(self.contains(cell), "{cell:?} is outside {self:?}");
        (0..N)
            .rev()
            .fold(0, |index, axis| index * self.size[axis] + (cell[axis] - self.origin[axis]) as usize)
    }

    pub(crate) fn cell_of(&self, mut index: usize) -> Cell<N> {
        from_fn(|axis| {
            let offset = index % self.size[axis];
            index /= self.size[axis];
            self.origin[axis] + offset as i64
        })
    }

    /// The cells of this box within Euclidean distance `radius` of `centre`.
    pub(crate) fn ball(&self, centre: Cell<N>, radius: usize) -> impl Iterator<Item = Cell<N>> + use<N> {
        let cells = Self::around(centre, radius).overlap(self).cells();
        cells.filter(move |&cell| squared_gap(cell, centre) <= (radius * radius) as i64)
    }
}

/// The square of the straight-line distance between two cells.
pub(crate) fn squared_gap<const N: usize>(a: Cell<N>, b: Cell<N>) -> i64 {
    (0..N).map(|axis| (a[axis] - b[axis]).pow(2)).sum()
}

#[inline]
pub(crate) fn shifted<const N: usize>(cell: Cell<N>, step: Cell<N>) -> Cell<N> {
    from_fn(|axis| cell[axis] + step[axis])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn indices_follow_the_order_of_cells() {
        let region = Region::new([-2, 5, -1], [3, 2, 4]);
        assert_eq!(region.cells().count(), 24);
        for (index, cell) in region.cells().enumerate() {
            assert_eq!((region.index_of(cell), region.cell_of(index)), (index, cell));
        }
    }

    #[test]
    fn positions_floor_to_cells_on_both_sides_of_zero() {
        assert_eq!(cell_at(&[-0.25, -1.0, 0.0, 0.99, 7.0]), [-1, -1, 0, 0, 7]);
    }
}
