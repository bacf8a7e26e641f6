//! Flat, strided grids in any dimension.
//!
//! Stages work a row (a run along x) at a time. That keeps one implementation for every
//! dimension, and gives the compiler slices to vectorise.

mod blend;
mod limits;
mod neighbours;
pub(crate) mod outlines;
mod patches;
mod region;
mod smooth;
mod symmetry;
mod tiling;
mod twin_indices;

pub(crate) use blend::Blend;
pub(crate) use limits::check_size;
pub(crate) use neighbours::{CORNERS, Neighbours, SIDES, STEPS, Strides, octile_distance, step_length};
pub(crate) use patches::{Patch, PatchFinder, patches};
pub use region::{Cell, Region};
pub(crate) use region::{cell_at, centre_of, shifted, squared_gap};
pub use symmetry::Symmetry;
pub(crate) use symmetry::{Meander, Twins};
pub use tiling::BoardShape;
pub(crate) use tiling::{Step, Tiling};
pub(crate) use twin_indices::twin_indices;

use crate::{parallel, simd::vectorised};
use std::ops::Index;

/// Below this many cells, handing work to another thread costs more than it saves.
const CELLS_PER_JOB: usize = 1 << 14;

/// Works on one row, given scratch space, the row's first cell and its values.
/// It is `dyn` so that the loop over the rows is not compiled anew for each function.
type RowFunction<'a, S, T, const N: usize> = dyn Fn(&mut S, Cell<N>, &mut [T]) + Sync + 'a;

/// One value for each cell of a [`Region`], addressed in world coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid<T, const N: usize = 2> {
    region: Region<N>,
    values: Vec<T>,
}

impl<T: Copy, const N: usize> Grid<T, N> {
    /// The cells that have a value.
    pub fn region(&self) -> Region<N> {
        self.region
    }

    /// Every value, with x changing fastest: on a map, the north row first.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// The value at `cell`, or `None` outside the region.
    #[inline]
    pub fn get(&self, cell: Cell<N>) -> Option<T> {
        self.region.contains(cell).then(|| self[cell])
    }

    pub(crate) fn new(region: Region<N>, values: Vec<T>) -> Self {
        debug_assert_eq!(region.count(), values.len());
        Self { region, values }
    }

    /// The same values, with their lowest corner at `origin`.
    pub(crate) fn moved_to(self, origin: Cell<N>) -> Self {
        Self { region: Region::new(origin, self.region.size), ..self }
    }

    /// See [`Region::in_dimension`].
    pub(crate) fn in_dimension<const M: usize>(self) -> Grid<T, M> {
        Grid::new(self.region.in_dimension(), self.values)
    }

    pub(crate) fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }

    #[inline]
    pub(crate) fn set(&mut self, cell: Cell<N>, value: T) {
        self.values[self.region.index_of(cell)] = value;
    }

    /// The values of `length` cells along x, from `start` on.
    #[inline]
    pub(crate) fn row(&self, start: Cell<N>, length: usize) -> &[T] {
        &self.values[self.region.index_of(start)..][..length]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, start: Cell<N>, length: usize) -> &mut [T] {
        &mut self.values[self.region.index_of(start)..][..length]
    }

    /// The rows of a part of the grid.
    pub(crate) fn rows(&self, part: Region<N>) -> impl Iterator<Item = &[T]> {
        part.row_starts().map(move |start| self.row(start, part.size[0]))
    }

    /// The part of a row that lies in the grid, and how far into the row that part begins.
    #[inline]
    pub(crate) fn clipped_row(&self, start: Cell<N>, length: usize) -> Option<(usize, &[T])> {
        let mut first = start;
        first[0] = start[0].max(self.region.origin[0]);
        let end = (start[0] + length as i64).min(self.region.end(0));
        (self.region.contains(first) && first[0] < end)
            .then(|| ((first[0] - start[0]) as usize, self.row(first, (end - first[0]) as usize)))
    }
}

impl<T: Copy + Default + Send, const N: usize> Grid<T, N> {
    /// A grid that holds the default value everywhere.
    pub(crate) fn blank(region: Region<N>) -> Self {
        Self { region, values: vec![T::default(); region.count()] }
    }

    /// Builds a grid in parallel, in bands of whole rows. `fill` gets a band's first row number.
    pub(crate) fn from_bands(region: Region<N>, rows: usize, fill: impl Fn(usize, &mut [T]) + Sync) -> Self {
        let mut grid = Self::blank(region);
        grid.change_bands(rows, &fill);
        grid
    }

    /// Hands each band of `rows` rows to `change`, with its first row number.
    /// The function is `dyn` so that this is compiled once for each type of value.
    fn change_bands(&mut self, rows: usize, change: &(dyn Fn(usize, &mut [T]) + Sync)) {
        let is_small = self.values.len() < CELLS_PER_JOB;
        let band_length = (rows * self.region.size[0]).max(1);
        let bands = self.values.chunks_mut(band_length).enumerate();
        if is_small {
            bands.for_each(|(band, values)| change(band * rows, values));
        } else {
            parallel::for_each(bands, |(band, values)| change(band * rows, values));
        }
    }

    /// Hands each row to `change`, in parallel, with scratch space that rows reuse and the row's first cell.
    fn visit_rows<S: Default>(&mut self, change: &RowFunction<S, T, N>) {
        let region = self.region;
        let width = region.size[0].max(1);
        self.change_bands(CELLS_PER_JOB.div_ceil(width), &|first_row, band| {
            let mut scratch = S::default();
            for (row, values) in band.chunks_mut(width).enumerate() {
                change(&mut scratch, region.cell_of((first_row + row) * width), values);
            }
        });
    }

    /// A new grid, whose rows are handed to `fill` as in [`Self::visit_rows`].
    fn with_filled_rows<S: Default>(region: Region<N>, fill: &RowFunction<S, T, N>) -> Self {
        let mut grid = Self::blank(region);
        grid.visit_rows(&|scratch, start, values| {
            // Memory fresh from the system takes two page faults if it is read before it is written,
            // and the second stalls every core.
            values.fill(T::default());
            fill(scratch, start, values);
        });
        grid
    }

    /// Builds a grid row by row, in parallel. `fill` gets scratch space that rows reuse, and the row's first cell.
    /// Mark it `#[inline(always)]` to have it vectorised for each of the processor's instruction sets.
    pub(crate) fn from_rows_with<S: Default>(
        region: Region<N>,
        fill: impl Fn(&mut S, Cell<N>, &mut [T]) + Sync,
    ) -> Self {
        Self::with_filled_rows(region, &|scratch, start, values| {
            vectorised(
                #[inline(always)]
                || fill(scratch, start, values),
            );
        })
    }

    /// [`Self::from_rows_with`], for a `fill` that needs no scratch space.
    pub(crate) fn from_rows(region: Region<N>, fill: impl Fn(Cell<N>, &mut [T]) + Sync) -> Self {
        Self::from_rows_with(
            region,
            #[inline(always)]
            |(): &mut (), start, row| fill(start, row),
        )
    }

    /// Changes the grid in place, row by row, vectorised if `change` is `#[inline(always)]`.
    pub(crate) fn change_rows<S: Default>(&mut self, change: impl Fn(&mut S, Cell<N>, &mut [T]) + Sync) {
        self.visit_rows(&|scratch, start, values| {
            vectorised(
                #[inline(always)]
                || change(scratch, start, values),
            );
        });
    }

    /// Builds a grid from a function of the cell, in parallel.
    pub(crate) fn from_cells(region: Region<N>, value: impl Fn(Cell<N>) -> T + Sync) -> Self {
        Self::from_rows(
            region,
            #[inline(always)]
            |mut cell, row| {
                for slot in row {
                    *slot = value(cell);
                    cell[0] += 1;
                }
            },
        )
    }

    /// Like [`Self::from_cells`], for a function that SIMD cannot speed up. It is compiled only once.
    pub(crate) fn from_slow_cells(region: Region<N>, value: &(dyn Fn(Cell<N>) -> T + Sync)) -> Self {
        Self::with_filled_rows(region, &|(): &mut (), mut cell, row| {
            for slot in row {
                *slot = value(cell);
                cell[0] += 1;
            }
        })
    }
}

impl<T: Copy + Sync, const N: usize> Grid<T, N> {
    /// Converts each value in a part of the grid.
    pub(crate) fn map<U: Copy + Default + Send>(
        &self,
        part: Region<N>,
        convert: impl Fn(T) -> U + Sync,
    ) -> Grid<U, N> {
        Grid::from_rows(
            part,
            #[inline(always)]
            |start, row| {
                let source = self.row(start, row.len());
                for (slot, &value) in row.iter_mut().zip(source) {
                    *slot = convert(value);
                }
            },
        )
    }
}

impl<const N: usize> Grid<f32, N> {
    /// The lowest and highest finite values in a part of the grid.
    pub(crate) fn range(&self, part: Region<N>) -> [f32; 2] {
        let finite = self.rows(part).flatten().filter(|value| value.is_finite());
        finite
            .fold([f32::INFINITY, f32::NEG_INFINITY], |[low, high], &value| [low.min(value), high.max(value)])
    }
}

impl<T, const N: usize> Index<Cell<N>> for Grid<T, N> {
    type Output = T;

    /// Panics outside the region; [`Grid::get`] does not.
    #[inline]
    fn index(&self, cell: Cell<N>) -> &T {
        assert!(self.region.contains(cell), "the cell is outside the grid");
        &self.values[self.region.index_of(cell)]
    }
}

/// Empties a scratch buffer to `length` zeros.
#[inline(always)]
pub(crate) fn zeroed<T: Copy + Default>(buffer: &mut Vec<T>, length: usize) -> &mut [T] {
    buffer.clear();
    buffer.resize(length, T::default());
    buffer
}

/// Adds each term to the sum at the same index.
#[inline(always)]
pub(crate) fn add_into<T: Copy + std::ops::AddAssign>(sums: &mut [T], terms: &[T]) {
    for (sum, &term) in sums.iter_mut().zip(terms) {
        *sum += term;
    }
}
