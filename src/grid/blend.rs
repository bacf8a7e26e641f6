//! Makes a smooth layer symmetric without a seam.
//!
//! Copying sector 0 would leave a cliff where turned copies meet, and a crease along a mirror.
//! So near a border each cell is a weighted mean of its twins, and elsewhere it is a copy.

use super::{
    Cell, Grid, Twins, cell_at, centre_of,
    symmetry::{MAX_SECTORS, Meander},
};

/// The most by which the detail of blended land is strengthened. Where many sectors meet, their twins
/// are near neighbours whose bumps do not cancel, and a full correction would raise a spike.
const MAX_DETAIL_GAIN: f32 = 1.5;

/// How the twins of each cell are mixed.
pub(crate) struct Blend<'a> {
    pub twins: &'a Twins,
    /// How far the mixing reaches on each side of a border, in cells.
    pub width: f64,
    pub meander: Meander,
}

impl<'a> Blend<'a> {
    /// A blend that is about as wide as the hills of `land`, so that crossing it is no steeper than they are.
    pub fn for_land(twins: &'a Twins, land: &Grid<f32>, key: u64) -> Self {
        let shorter_side = twins.map.size[0].min(twins.map.size[1]) as f64;
        let width = (1.7 * Spread::of(land).hill_size).min(shorter_side / 8.0).max(2.0);
        Self { twins, width, meander: Meander { key, reach: width } }
    }

    /// Where the twins that count for a cell lie, each with its weight. The weights add up to 1.
    pub fn weights(&self, cell: Cell) -> impl Iterator<Item = ([f64; 2], f32)> + Clone {
        let depths = self.twins.depths(cell, self.meander);
        let deepest = depths.into_iter().fold(f64::NEG_INFINITY, f64::max);
        let weights = depths.map(|depth| {
            let nearness = (1.0 - (deepest - depth) / self.width).max(0.0) as f32;
            nearness * nearness * nearness
        });
        let total: f32 = weights.iter().sum();
        let counted = (0..MAX_SECTORS).filter(move |&sector| weights[sector] > 0.0);
        counted.map(move |sector| (self.twins.point(centre_of(cell), sector), weights[sector] / total))
    }

    /// The weighted mean of each cell's twins. Twins may still differ by rounding.
    pub fn mean(&self, grid: &Grid<f32>) -> Grid<f32> {
        let mean = |cell| self.weights(cell).map(|(point, weight)| weight * sample(grid, point)).sum();
        Grid::from_slow_cells(grid.region, &mean)
    }

    /// Like [`Self::mean`], but as rough along the borders as elsewhere, and kept between 0 and 1.
    ///
    /// The small bumps of different twins partly cancel in a mean, by the root of the sum of the
    /// squared weights. So the detail, which is what a blur would remove, is strengthened by as much.
    /// Twins that lie far apart have unrelated hills too, and those are strengthened by half as much:
    /// in full, they would make the way from one twin's land to the other's too steep.
    pub fn land(&self, land: &Grid<f32>) -> Grid<f32> {
        let region = land.region;
        let factor = (self.width / 3.0).ceil() as usize;
        let broad = land.coarsened(region, factor, |height| height).blurred(2).refined(region, factor);
        let usual_height = Spread::of(land).mean;
        Grid::from_slow_cells(region, &|cell| {
            let mut mean = 0.0;
            let mut detail = 0.0;
            let mut squares = 0.0f32;
            for (point, weight) in self.weights(cell) {
                let height = sample(land, point);
                mean += weight * height;
                squares += weight * weight;
                if weight < 1.0 {
                    detail += weight * (height - sample(&broad, point));
                }
            }
            let gain = (1.0 / squares.sqrt()).min(MAX_DETAIL_GAIN);
            let hills = 0.5 * self.independence(cell) * (mean - detail - usual_height);
            (mean + (gain - 1.0) * (detail + hills)).clamp(0.0, 1.0)
        })
    }

    /// How unrelated the hills are that meet at a border near this cell, from 0 to 1.
    /// Along a mirror and near the centre, twins are neighbours on the same hill.
    fn independence(&self, cell: Cell) -> f32 {
        if self.twins.symmetry.has_mirrors() {
            return 0.0;
        }
        let offset = self.twins.offset(cell);
        let twin = self.twins.vector(offset, 1);
        let [x, y] = [twin[0] - offset[0], twin[1] - offset[1]];
        ((x * x + y * y).sqrt() / (2.0 * self.width) - 0.5).clamp(0.0, 1.0) as f32
    }
}

/// How high some land is, and how wide its hills are.
struct Spread {
    mean: f32,
    /// The typical distance over which the land rises or falls, in cells: its standard deviation
    /// divided by that of its slope along one axis. It is 0 on level land.
    hill_size: f64,
}

impl Spread {
    fn of(land: &Grid<f32>) -> Self {
        /// Every so many rows are enough for an estimate.
        const ROW_STEP: usize = 4;
        let mut count = 0.0;
        let mut sum = 0.0;
        let mut squares = 0.0;
        let mut squared_rises = 0.0;
        for &[west, east] in land.rows(land.region).step_by(ROW_STEP).flat_map(<[f32]>::array_windows) {
            let height = f64::from(west);
            let rise = f64::from(east - west);
            count += 1.0;
            sum += height;
            squares += height * height;
            squared_rises += rise * rise;
        }
        let mean = sum / f64::max(count, 1.0);
        let hill_size =
            if squared_rises > 0.0 { ((squares - sum * mean).max(0.0) / squared_rises).sqrt() } else { 0.0 };
        Self { mean: mean as f32, hill_size }
    }
}

/// The grid's value at a point. Between the middles of cells it follows a Catmull-Rom spline,
/// which flattens small bumps much less than a straight line would.
fn sample(grid: &Grid<f32>, point: [f64; 2]) -> f32 {
    let from_middles = point.map(|at| at - 0.5);
    let base = cell_at(&from_middles);
    let shares = [0, 1].map(|axis| (from_middles[axis] - base[axis] as f64) as f32);
    let at = |east: i64, south: i64| grid[grid.region.nearest([base[0] + east, base[1] + south])];
    if shares == [0.0; 2] {
        return at(0, 0);
    }
    let spline = |[a, b, c, d]: [f32; 4], t: f32| {
        b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
    };
    let along_row = |south| spline([-1, 0, 1, 2].map(|east| at(east, south)), shares[0]);
    spline([-1, 0, 1, 2].map(along_row), shares[1])
}
