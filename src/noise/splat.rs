//! OpenSimplex2S over a grid by splatting, which needs no hash for each cell.
//!
//! Each lattice vertex is visited once for each tile, and adds its kernel to the cells that it
//! covers. A cell's offset is measured from the vertex, and vertices come in lattice order, so a
//! cell gets the same bits whichever tile it falls in.

use super::{
    octave::Octave,
    open_simplex_2s::{REACH_SQUARED, SKEW, UNSKEW, gradient},
    tile_row::{LANES, TILE_COLUMNS, TILE_ROWS, TileRow, at_least_zero},
};
use crate::grid::Region;
use fearless_simd::{f32x16, i32x16, prelude::*};

/// Past this frequency there are so many vertices that sampling each cell is quicker.
pub(super) const MAX_FREQUENCY: f64 = 0.5;
/// The kernel's radius, rounded up so that rounding never cuts a cell off.
const REACH: f64 = 0.8166;
/// The number of each lane.
const LANE_NUMBERS: [f32; LANES] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];

/// What is known along one axis about a batch of sixteen vertices. A batch is prepared with vector
/// instructions before any of it is added, so that the adding loops never wait.
#[derive(Default)]
struct BatchAxis {
    /// The number of cells from the vertex's own cell to the first one that it is added to.
    /// It is kept apart from `fraction`, so that it is exact.
    whole: [f32; LANES],
    /// Where in its own cell the vertex lies, from 0 to 1.
    fraction: [f32; LANES],
    /// The vertex's gradient along this axis, times the octave's amplitude.
    gradient: [f32; LANES],
    /// The range of the tile's rows, or of its columns, that the vertex is added to.
    start: [i32; LANES],
    end: [i32; LANES],
}

impl BatchAxis {
    /// The distances from a vertex to some cells, in wavelengths. `cells` count from the first that it is added to.
    #[inline(always)]
    fn offsets<S: Simd>(&self, vertex: usize, cells: f32x16<S>, frequency: f32) -> f32x16<S> {
        (cells + self.whole[vertex] - self.fraction[vertex]) * frequency
    }
}

/// The parts of a vertex's kernel that depend only on the row, for each row that it covers.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct RowTerms {
    /// The squared distance from the vertex to the row.
    squares: [[f32; LANES]; TILE_ROWS / LANES],
    /// That distance times the vertex's gradient along y.
    slopes: [[f32; LANES]; TILE_ROWS / LANES],
}

/// Adds an octave to the `sums` of a tile. `terms` is scratch space.
#[inline(always)]
pub(super) fn add_octave<S: Simd>(
    simd: S,
    octave: &Octave,
    tile: Region,
    sums: &mut [TileRow],
    terms: &mut [RowTerms; LANES],
) {
    let wavelength = 1.0 / octave.frequency;
    let frequency = octave.frequency as f32;
    let reach = (REACH * wavelength) as f32;
    // The most blocks of sixteen rows that one kernel can cover.
    let blocks = ((2.0 * reach) as usize + 1).min(tile.size[1]).div_ceil(LANES);
    let mut axes = <[BatchAxis; 2]>::default();
    let mut vertices = vertices(octave, tile);
    loop {
        let mut count = 0;
        let mut lattice = [[0; LANES]; 2];
        for [i, j] in vertices.by_ref().take(LANES) {
            // The remainder changes nothing, but spares a bounds check.
            let at = count % LANES;
            [axes[0].gradient[at], axes[1].gradient[at]] = gradient(octave.seed, i, j);
            lattice[0][at] = i;
            lattice[1][at] = j;
            count += 1;
        }
        locate(simd, octave, &lattice, tile, &mut axes);
        find_spans(simd, &mut axes, reach, tile.size);
        let [x, y] = &axes;
        for (vertex, RowTerms { squares, slopes }) in terms.iter_mut().enumerate().take(count) {
            let mut rows = f32x16::from_slice(simd, &LANE_NUMBERS);
            for (squares, slopes) in squares.iter_mut().zip(slopes).take(blocks) {
                let dy = y.offsets(vertex, rows, frequency);
                (dy * dy).store_slice(squares);
                (dy * y.gradient[vertex]).store_slice(slopes);
                rows += LANES as f32;
            }
        }
        for (vertex, terms) in terms.iter().enumerate().take(count) {
            let rows = &mut sums[y.start[vertex] as usize..y.end[vertex] as usize];
            let mut column = x.start[vertex] as usize;
            let end = x.end[vertex] as usize;
            let mut kernel =
                Kernel { x, vertex, frequency, terms, cells: f32x16::from_slice(simd, &LANE_NUMBERS) };
            while column < end {
                column += match (end - column) / LANES {
                    // Narrow vectors would not fit several strips in their registers.
                    _ if const { S::f32s::LEN < 8 } => kernel.add::<1>(column, rows),
                    1 => kernel.add::<1>(column, rows),
                    2 => kernel.add::<2>(column, rows),
                    3 => kernel.add::<3>(column, rows),
                    _ => kernel.add::<4>(column, rows),
                };
            }
        }
        if count < LANES {
            return;
        }
    }
}

/// The vertices that may reach the tile, in lattice order.
#[inline(always)]
fn vertices(octave: &Octave, tile: Region) -> impl Iterator<Item = [i64; 2]> {
    let in_noise = |axis: usize, cell: i64| cell as f64 * octave.frequency + octave.offset(axis);
    let west = in_noise(0, tile.origin[0]) - REACH;
    let east = in_noise(0, tile.end(0) - 1) + REACH;
    let north = in_noise(1, tile.origin[1]) - REACH;
    let south = in_noise(1, tile.end(1) - 1) + REACH;
    // `SKEW` turns noise coordinates into those of the lattice, and `UNSKEW` turns them back.
    let last_row = (south + SKEW * (east + south)).floor() as i64;
    // The current lattice row, and the values of i that are left in it.
    let mut j = (north + SKEW * (west + north)).ceil() as i64 - 1;
    let mut row = 0..0;
    std::iter::from_fn(
        #[inline(always)]
        move || {
            while row.is_empty() && j < last_row {
                j += 1;
                // Along this lattice row, x = i·(1 + UNSKEW) + x0 and y = i·UNSKEW + y0.
                let x0 = j as f64 * UNSKEW;
                let y0 = j as f64 * (1.0 + UNSKEW);
                let first = ((west - x0) / (1.0 + UNSKEW)).max((south - y0) / UNSKEW);
                let last = ((east - x0) / (1.0 + UNSKEW)).min((north - y0) / UNSKEW);
                row = first.ceil() as i64..last.floor() as i64 + 1;
            }
            row.next().map(|i| [i, j])
        },
    )
}

/// Finds where on the map the vertices with these lattice coordinates lie. For now, `whole` counts
/// to the tile's origin.
#[inline(always)]
fn locate<S: Simd>(
    simd: S,
    octave: &Octave,
    [i, j]: &[[i64; LANES]; 2],
    tile: Region,
    axes: &mut [BatchAxis; 2],
) {
    let weights = [[1.0 + UNSKEW, UNSKEW], [UNSKEW, 1.0 + UNSKEW]];
    for (index, (axis, [of_i, of_j])) in axes.iter_mut().zip(weights).enumerate() {
        for vertex in 0..LANES {
            let in_noise = i[vertex] as f64 * of_i + j[vertex] as f64 * of_j;
            let place = (in_noise - octave.offset(index)) * (1.0 / octave.frequency);
            axis.whole[vertex] = (tile.origin[index] as f64 - place.floor()) as f32;
            axis.fraction[vertex] = (place - place.floor()) as f32;
        }
        (f32x16::from_slice(simd, &axis.gradient) * octave.amplitude).store_slice(&mut axis.gradient);
    }
}

/// Finds the box around each kernel's part of the tile, and makes `whole` count to that box's first cell.
#[inline(always)]
fn find_spans<S: Simd>(simd: S, axes: &mut [BatchAxis; 2], reach: f32, size: [usize; 2]) {
    let mut places = [f32x16::splat(simd, 0.0); 2];
    for (place, axis) in places.iter_mut().zip(&*axes) {
        *place = f32x16::from_slice(simd, &axis.fraction) - f32x16::from_slice(simd, &axis.whole);
    }
    for (index, axis) in axes.iter_mut().enumerate() {
        let along = places[index];
        let across = places[1 - index];
        let length = size[index] as f32;
        // A vertex that lies beside the tile reaches it with only a chord of its circle.
        let gap = (-across).max(across - (size[1 - index] - 1) as f32).max(0.0);
        let chord = (f32x16::splat(simd, reach * reach) - gap * gap).max(0.0).sqrt();
        let first = (along - chord).ceil();
        // Whole kernels all get the same number of rows, so that the loop's end can be predicted.
        let end = if index == 0 { (along + chord).floor() } else { first + (chord * 2.0).floor() } + 1.0;
        let mut span = [first.max(0.0).min(length), end.max(0.0).min(length)];
        if index == 0 {
            span = in_whole_strips(span, reach);
        }
        let [start, end] = span;
        start.to_int::<i32x16<S>>().store_slice(&mut axis.start);
        end.to_int::<i32x16<S>>().store_slice(&mut axis.end);
        (f32x16::from_slice(simd, &axis.whole) + start).store_slice(&mut axis.whole);
    }
}

/// Widens spans of columns to multiples of sixteen, within the tile.
///
/// A wide kernel keeps to the tile's own strips, which are the quickest to read and write. A narrow one
/// would mostly lie across two of them, so its strips begin at its own first column.
#[inline(always)]
fn in_whole_strips<S: Simd>([start, end]: [f32x16<S>; 2], reach: f32) -> [f32x16<S>; 2] {
    const STRIP: f32 = LANES as f32;
    if reach > STRIP {
        return [(start / STRIP).floor() * STRIP, (end / STRIP).ceil() * STRIP];
    }
    let width = ((end - start) / STRIP).ceil() * STRIP;
    let start = start.min(-width + TILE_COLUMNS as f32);
    [start, start + width]
}

/// One vertex's kernel, as it is added to a tile's strips from west to east.
struct Kernel<'a, S: Simd> {
    x: &'a BatchAxis,
    vertex: usize,
    frequency: f32,
    terms: &'a RowTerms,
    /// The next strip's columns, counted from the vertex's first.
    cells: f32x16<S>,
}

impl<S: Simd> Kernel<'_, S> {
    /// Adds the kernel to `STRIPS` strips from the column `first` on, in these rows. It returns their width.
    #[inline(always)]
    fn add<const STRIPS: usize>(&mut self, first: usize, rows: &mut [TileRow]) -> usize {
        let simd = self.cells.simd;
        // For each strip: what dx² leaves of the squared reach, and dx times the gradient.
        let mut columns = [[self.cells; 2]; STRIPS];
        for column in &mut columns {
            let dx = self.x.offsets(self.vertex, self.cells, self.frequency);
            *column = [f32x16::splat(simd, REACH_SQUARED) - dx * dx, dx * self.x.gradient[self.vertex]];
            self.cells += LANES as f32;
        }
        let RowTerms { squares, slopes } = self.terms;
        // The limit changes nothing, but spares the bounds checks below.
        let first = first.min(TILE_COLUMNS - STRIPS * LANES);
        for ((row, &dy_squared), &dy_slope) in
            rows.iter_mut().zip(squares.as_flattened()).zip(slopes.as_flattened())
        {
            let (sums, _) = row.0.as_flattened_mut()[first..first + STRIPS * LANES].as_chunks_mut::<LANES>();
            for (sum, &[room, dx_slope]) in sums.iter_mut().zip(&columns) {
                let falloff = at_least_zero(room - dy_squared);
                let squared = falloff * falloff;
                let kernel = (squared * squared) * (dx_slope + dy_slope);
                (f32x16::from_slice(simd, sum) + kernel).store_slice(sum);
            }
        }
        STRIPS * LANES
    }
}
