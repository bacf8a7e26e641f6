//! Land that is being eroded, on one size of cell.

use crate::{
    grid::{Blend, Grid, Meander, Region, Strides, Symmetry, Twins, add_into, shifted},
    seed::{hash_cell, unit, unit_in_row},
    water::{
        descent::{checkpoint_at, downstream, steepest_descent},
        drainage::join_pits,
    },
};
use std::f32::consts::FRAC_1_SQRT_2;

/// Land stays this far above the water.
pub(super) const LOWEST: f32 = 1e-5;
/// A drained cell lies at least this far above the next. Much less would be rounded away at heights near 1.
const LEAST_FALL: f32 = 1e-6;
/// Uplift compares means over squares of this many of the map's cells, blurred to 32 cells.
const UPLIFT_SQUARE: usize = 16;
const UPLIFT_BLUR: usize = 8;

/// Land in the course of erosion. Its heights count from the water level, on a grid whose origin is zero.
pub(super) struct ErodingLand {
    /// The land before erosion. It is 0 on the cells that are outlets, and never change.
    pub target: Grid<f32>,
    /// The land as eroded so far.
    pub height: Grid<f32>,
    /// Scratch space of the same size.
    spare: Grid<f32>,
    /// The cells that are not outlets, each after all that drain through it.
    order: Vec<u32>,
    /// [`UPLIFT_SQUARE`] in the cells of this grid.
    uplift_square: usize,
    /// The target on those squares, blurred.
    broad_target: Grid<f32>,
}

impl ErodingLand {
    /// `land` on cells that are `factor` times as wide. It takes over what has been cut from the `coarser`
    /// land, whose cells are twice as wide again, and adds noise of `roughness` times the slope.
    pub fn new(land: &Grid<f32>, factor: usize, coarser: Option<Self>, key: u64, roughness: f32) -> Self {
        let mut target = land.coarsened(land.region(), factor, |height| height);
        if factor > 1 {
            let dry = land.coarsened(land.region(), factor, |height| f32::from(height > 0.0));
            for (height, &dry) in target.values_mut().iter_mut().zip(dry.values()) {
                *height = if dry > 0.5 { height.max(LOWEST) } else { 0.0 };
            }
        }
        let region = target.region();
        let uplift_square = UPLIFT_SQUARE / factor;
        let is_first = coarser.is_none();
        let smooth = match coarser {
            None => target.clone(),
            Some(coarser) => {
                let mut height = coarser.change().refined(region, 2);
                add_into(height.values_mut(), target.values());
                height
            }
        };
        let mut eroding = Self {
            height: roughened(&smooth, key, roughness),
            spare: smooth,
            order: Vec::with_capacity(region.count()),
            broad_target: target.coarsened(region, uplift_square, |height| height).blurred(UPLIFT_BLUR),
            uplift_square,
            target,
        };
        eroding.keep_shores();
        if is_first {
            eroding.drain(1.0);
        }
        eroding
    }

    /// How far erosion has moved each cell from its target.
    fn change(&self) -> Grid<f32> {
        let mut change = self.height.clone();
        for (height, target) in change.values_mut().iter_mut().zip(self.target.values()) {
            *height -= target;
        }
        change
    }

    /// The twins on this grid.
    pub fn twins(&self, symmetry: Symmetry) -> Twins {
        Twins::new(symmetry, self.height.region())
    }

    /// Gives all twins the valleys that have been cut in sector 0. After every pass, this lets the
    /// valleys grow across the borders. `key` moves those a little each time, so that they leave no line.
    pub fn repeat_valleys(&mut self, symmetry: Symmetry, key: u64) {
        if symmetry == Symmetry::None {
            return;
        }
        let blend = Blend { twins: &self.twins(symmetry), width: 0.7, meander: Meander { key, reach: 6.0 } };
        // A coarse grid's centre can be a little off the map's. Copying only the change then moves no hill.
        self.height = blend.mean(&self.change());
        add_into(self.height.values_mut(), self.target.values());
        self.keep_shores();
    }

    /// How easily each cell erodes. Rock varies around `mean`. `lakes` has the share of each cell
    /// that is lake, which offers no resistance, so that it sinks with its outlet.
    pub fn erodibility(&self, mut lakes: Grid<f32>, mean: f32, key: u64) -> Grid<f32> {
        /// The rock changes over this many cells.
        const PITCH: usize = 4;
        let region = lakes.region();
        let lattice = Region::new([0, 0], region.size.map(|side| side.div_ceil(PITCH)));
        let rock = Grid::from_cells(lattice, |cell| 0.3 + 1.4 * unit(hash_cell(key, &cell)) as f32);
        lakes.change_rows(
            #[inline(always)]
            |scratch, start, row: &mut [f32]| {
                for (lake, rock) in row.iter_mut().zip(rock.refined_row(region, PITCH, start, scratch)) {
                    *lake = mean * (rock + 100.0 * *lake * *lake);
                }
            },
        );
        lakes
    }

    /// Gives back, broadly, what erosion has taken, which holds the large shapes in place.
    pub fn uplift(&mut self) {
        let region = self.height.region();
        let square = self.uplift_square;
        let mut lost = self.height.coarsened(region, square, |height| height).blurred(UPLIFT_BLUR);
        for (left, target) in lost.values_mut().iter_mut().zip(self.broad_target.values()) {
            *left = (1.0 - *left / target.max(LOWEST)).max(0.0);
        }
        self.height.change_rows(
            #[inline(always)]
            |scratch, start, row: &mut [f32]| {
                let target = self.target.row(start, row.len());
                let lost = lost.refined_row(region, square, start, scratch);
                for ((height, target), lost) in row.iter_mut().zip(target).zip(lost) {
                    *height += target * lost;
                }
            },
        );
    }

    /// Cuts the valleys by one implicit step of the stream power law. `jitter` is a key that varies the routes.
    pub fn incise(&mut self, erodibility: &Grid<f32>, jitter: u64) {
        let (directions, mut drained) = self.route(Some(jitter));
        let areas = drained.values_mut();
        areas.fill(1);
        downstream(&directions, |from, to| {
            areas[to] += areas[from];
            self.order.push(from as u32);
        });
        // How far each cell moves towards the one that it drains to.
        self.spare.change_rows(
            #[inline(always)]
            |(): &mut (), start, row: &mut [f32]| {
                let areas = drained.row(start, row.len());
                let rocks = erodibility.row(start, row.len());
                let ways = directions.row(start, row.len());
                for (((share, &area), rock), &way) in row.iter_mut().zip(areas).zip(rocks).zip(ways) {
                    // The power 7/16 by square roots, which every platform rounds alike.
                    let root = (area as i32 as f32).sqrt();
                    let is_straight = (way == 1) | (way == 3) | (way == 4) | (way == 6);
                    let power = rock * root / root.sqrt().sqrt().sqrt()
                        * if is_straight { 1.0 } else { FRAC_1_SQRT_2 };
                    *share = power / (1.0 + power);
                }
            },
        );
        self.upstream(&directions, |height, below, share| height + share * (below - height));
    }

    /// Rounds the slopes off, by moving each cell a `share` of the way to the mean round it.
    pub fn diffuse(&mut self, share: f32) {
        self.height.diffuse(share, &mut self.spare);
        self.keep_shores();
    }

    /// Leaves no hollow. A `cut` of 1 breaches each one's rim, and 0 fills it.
    pub fn drain(&mut self, cut: f32) {
        let (directions, _) = self.route(None);
        let breached = self.spare.values_mut();
        breached.copy_from_slice(self.height.values());
        downstream(&directions, |from, to| {
            breached[to] = breached[to].min(breached[from]);
            self.order.push(from as u32);
        });
        for (height, breached) in self.height.values_mut().iter_mut().zip(&*breached) {
            *height += cut * (breached - *height);
        }
        self.upstream(&directions, |height, below, _| height.max(below + LEAST_FALL));
    }

    /// Puts the outlets back to 0, and keeps all other cells above that.
    pub fn keep_shores(&mut self) {
        self.height.change_rows(
            #[inline(always)]
            |(): &mut (), start, row: &mut [f32]| {
                let target = self.target.row(start, row.len());
                for (height, &target) in row.iter_mut().zip(target) {
                    *height = if target == 0.0 { 0.0 } else { height.max(LOWEST) };
                }
            },
        );
    }

    /// Where each cell drains to, and a scratch grid.
    fn route(&mut self, jitter: Option<u64>) -> (Grid<u8>, Grid<u32>) {
        // The edge is an outlet, and would otherwise stand as a wall around the sinking land.
        let region = self.height.region();
        let inner = region.shrunk(1);
        let [east, south] = region.last();
        let edge = (0..=east)
            .flat_map(|x| [[x, 0], [x, south]])
            .chain((0..=south).flat_map(|y| [[0, y], [east, y]]));
        for cell in edge.filter(|_| inner.count() > 0) {
            let lowered = self.height[cell].min(self.height[inner.nearest(cell)].max(LOWEST));
            self.height.set(cell, lowered);
        }
        self.order.clear();
        let mut directions = steepest_descent(&self.height, region, &self.target, 0.0, jitter);
        let scratch = join_pits(&mut directions, &self.height);
        (directions, scratch)
    }

    /// Works from the outlets up. `new` gives a cell's height from its old height, the new height of
    /// the cell that it drains to, and its value in `spare`.
    #[inline(always)]
    fn upstream(&mut self, directions: &Grid<u8>, new: impl Fn(f32, f32, f32) -> f32) {
        let strides = Strides::new(directions.region());
        let heights = self.height.values_mut();
        let directions = directions.values();
        let spare = self.spare.values();
        for index in self.order.iter().rev().map(|&index| index as usize) {
            checkpoint_at(index);
            heights[index] =
                new(heights[index], heights[strides.follow(index, directions[index])], spare[index]);
        }
    }
}

/// Noise in proportion to the slope gives the water somewhere to start a gully.
fn roughened(height: &Grid<f32>, key: u64, roughness: f32) -> Grid<f32> {
    let region = height.region();
    Grid::from_rows(
        region,
        #[inline(always)]
        |start, row: &mut [f32]| {
            let [above, here, below] =
                [-1, 0, 1].map(|step| height.row(region.nearest(shifted(start, [0, step])), row.len()));
            row.copy_from_slice(here);
            let key = hash_cell(key, &start);
            let columns = above.iter().zip(below).skip(1);
            for (x, ((height, [west, _, east]), (north, south))) in
                row[1..].iter_mut().zip(here.array_windows()).zip(columns).enumerate()
            {
                let slope = 0.5 * ((east - west) * (east - west) + (south - north) * (south - north)).sqrt();
                *height += roughness * slope * (2.0 * unit_in_row(key, x as u32) - 1.0);
            }
        },
    )
}
