//! Changes the number of cells in a grid of elevations, while it covers the same ground.
//!
//! An axis is reduced by averaging, and enlarged along a curve that never overshoots. Both give back
//! exactly the value of a level surface, so seas and lakes stay level. Saved scenarios depend on every bit.

use super::bit_grid::BitGrid;
use crate::grid::{Cell, Grid, Region};

/// Takes the samples of a grid in runs, in any order, and keeps only as much as the resampled grid needs.
pub(super) struct Resampler {
    input: Region,
    output_size: [usize; 2],
    store: Store,
}

enum Store {
    /// No axis is reduced, so every sample is kept. The list is empty until the first one comes.
    Samples(Vec<f32>),
    Averages(Averages),
}

impl Resampler {
    /// `may_overlap` says whether a cell can come more than once. Its first value that is no void counts.
    pub fn new(input_size: [usize; 2], output_size: [usize; 2], may_overlap: bool) -> Self {
        let input = Region::new([0, 0], input_size);
        let reduced_size = [0, 1].map(|axis| input_size[axis].min(output_size[axis]));
        let store = if reduced_size == input_size {
            Store::Samples(Vec::new())
        } else {
            Store::Averages(Averages::new(input, reduced_size, may_overlap))
        };
        Self { input, output_size, store }
    }

    /// Adds a run of samples along a row. Those that are not finite are voids.
    pub fn add(&mut self, start: Cell, samples: &mut [f32]) {
        match &mut self.store {
            Store::Averages(averages) => averages.add(start, samples),
            Store::Samples(kept) => {
                kept.resize(self.input.count(), f32::NAN);
                for (slot, &sample) in kept[self.input.index_of(start)..].iter_mut().zip(&*samples) {
                    if !slot.is_finite() {
                        *slot = sample;
                    }
                }
            }
        }
    }

    /// The resampled grid, with NaN for voids.
    pub fn finish(self) -> Grid<f32> {
        let reduced = match self.store {
            Store::Averages(averages) => averages.finish(),
            Store::Samples(mut kept) => {
                kept.resize(self.input.count(), f32::NAN);
                Grid::new(self.input, kept)
            }
        };
        let widened = enlarged(reduced, 0, self.output_size[0]);
        enlarged(widened, 1, self.output_size[1])
    }
}

/// How one input cell is shared between two output cells, along one axis.
#[derive(Clone, Copy)]
struct Overlap {
    /// The first output cell that it lies in.
    first: usize,
    /// How much of it lies in that cell and in the next. They are whole numbers, and sum to the number of output cells.
    weights: [f64; 2],
}

/// The overlap of each of `inputs` cells with `outputs` cells that cover the same length.
fn overlaps(inputs: usize, outputs: usize) -> Vec<Overlap> {
    // On a line of `inputs * outputs` units, every cell of both kinds starts at a whole number.
    let [inputs, outputs] = [inputs, outputs].map(|count| count as u64);
    let overlap = |input: u64| {
        let start = input * outputs;
        let first = start / inputs;
        let in_first = ((first + 1) * inputs - start).min(outputs);
        Overlap { first: first as usize, weights: [in_first as f64, (outputs - in_first) as f64] }
    };
    (0..inputs).map(overlap).collect()
}

/// The mean of the samples in each output cell, weighted by the area that they share with it.
struct Averages {
    input: Region,
    output: Region,
    columns: Vec<Overlap>,
    rows: Vec<Overlap>,
    /// For each output cell, the sum of its weighted samples and the sum of their weights.
    sums: Vec<[f64; 2]>,
    /// The input cells that have been added, if any can come twice.
    added: Option<BitGrid>,
}

impl Averages {
    fn new(input: Region, output_size: [usize; 2], may_overlap: bool) -> Self {
        Self {
            input,
            output: Region::new([0, 0], output_size),
            columns: overlaps(input.size[0], output_size[0]),
            rows: overlaps(input.size[1], output_size[1]),
            sums: Vec::new(),
            added: may_overlap.then(|| BitGrid::empty(input)),
        }
    }

    fn add(&mut self, [left, y]: Cell, samples: &mut [f32]) {
        if let Some(added) = &mut self.added {
            for (x, sample) in (left..).zip(samples.iter_mut()).filter(|(_, sample)| sample.is_finite()) {
                if added.contains([x, y]) {
                    *sample = f32::NAN;
                }
                added.insert([x, y]);
            }
        }
        self.sums.resize(self.output.count(), [0.0; 2]);
        let width = self.output.size[0];
        let Overlap { first: first_row, weights: row_weights } = self.rows[y as usize];
        for (row, row_weight) in (first_row..).zip(row_weights).filter(|&(_, weight)| weight > 0.0) {
            let sums = &mut self.sums[row * width..][..width];
            for (&sample, column) in samples.iter().zip(&self.columns[left as usize..]) {
                let mut add = |index: usize, weight: f64| {
                    if weight > 0.0 && sample.is_finite() {
                        sums[index][0] += weight * f64::from(sample);
                        sums[index][1] += weight;
                    }
                };
                add(column.first, row_weight * column.weights[0]);
                add(column.first + 1, row_weight * column.weights[1]);
            }
        }
    }

    /// An output cell is a void if more than half of it is.
    fn finish(mut self) -> Grid<f32> {
        self.sums.resize(self.output.count(), [0.0; 2]);
        let full_weight = self.input.count() as f64;
        let mean = |&[sum, weight]: &[f64; 2]| {
            if 2.0 * weight >= full_weight { (sum / weight) as f32 } else { f32::NAN }
        };
        Grid::new(self.output, self.sums.iter().map(mean).collect())
    }
}

/// The grid with `count` cells along an axis, which must be at least as many as it has.
fn enlarged(grid: Grid<f32>, axis: usize, count: usize) -> Grid<f32> {
    let mut size = grid.region().size;
    if size[axis] == count {
        return grid;
    }
    size[axis] = count;
    Grid::from_cells(Region::new([0, 0], size), |cell| interpolate(&grid, axis, count, cell))
}

/// The value of one cell of an enlarged grid. It is a void if the nearest sample is.
#[inline(never)]
fn interpolate(grid: &Grid<f32>, axis: usize, count: usize, cell: Cell) -> f32 {
    let samples = grid.region().size[axis] as f64;
    // The position of the cell's centre, counted from the centre of the first sample.
    let position = ((cell[axis] as f64 + 0.5) * samples / count as f64 - 0.5).clamp(0.0, samples - 1.0);
    let before = position.floor();
    let share = position - before;
    let [earlier, from, to, later] = [-1, 0, 1, 2].map(|step| {
        let mut neighbour = cell;
        neighbour[axis] = before as i64 + step;
        grid.get(neighbour).filter(|sample| sample.is_finite()).map(f64::from)
    });
    let (Some(from), Some(to)) = (from, to) else {
        return if share < 0.5 { from } else { to }.map_or(f32::NAN, |nearest| nearest as f32);
    };
    // This is Fritsch and Butland's monotone cubic. The slope at a sample is the harmonic mean of
    // the rises on its two sides, or 0 where the ground turns or is level.
    let rise = to - from;
    let slope = |other_rise: f64| {
        if rise * other_rise > 0.0 { 2.0 * rise * other_rise / (rise + other_rise) } else { 0.0 }
    };
    let start_slope = earlier.map_or(rise, |earlier| slope(from - earlier));
    let end_slope = later.map_or(rise, |later| slope(later - to));
    let bend = (start_slope - rise) * (1.0 - share) + (rise - end_slope) * share;
    (from + share * (rise + (1.0 - share) * bend)) as f32
}
