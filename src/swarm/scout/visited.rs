//! The cells that the swarm has looked at, so that no look-up is spent twice.

use crate::{
    grid::{Cell, Region, cell_at, centre_of, shifted, squared_gap},
    sort,
    swarm::Point,
};
use std::{array::from_fn, collections::HashSet};

/// At this many cells the set is emptied, which bounds its memory.
const MAX_CELLS: usize = 1 << 22;
/// The most cells that are tried in place of a visited one.
const MAX_NEARBY: usize = 400;

/// The cells that a particle has looked at, or is on its way to.
pub(super) struct VisitedCells<const N: usize> {
    region: Region<N>,
    cells: HashSet<Cell<N>>,
    /// The steps from a cell to those near it, shortest first. The first step is no step at all.
    steps: Vec<Cell<N>>,
}

impl<const N: usize> VisitedCells<N> {
    pub fn new(region: Region<N>) -> Self {
        let mut cubes = (1..=8).rev().map(|radius| Region::around([0; N], radius));
        let mut steps: Vec<Cell<N>> = match cubes.find(|cube| cube.count() <= MAX_NEARBY) {
            Some(cube) => cube.cells().collect(),
            // In many dimensions even the smallest cube is too large, so the steps follow the axes.
            None => (0..=2 * N)
                .map(|index| from_fn(|axis| i64::from(index == axis) - i64::from(index == N + axis)))
                .collect(),
        };
        sort::by_key(&mut steps, |&step| squared_gap(step, [0; N]));
        Self { region, cells: HashSet::new(), steps }
    }

    /// Marks the cell at `point` as visited. If it already was, this marks the nearest unvisited
    /// cell in its place, and returns that cell's centre.
    pub fn divert(&mut self, point: &Point<N>) -> Option<Point<N>> {
        if self.cells.len() >= MAX_CELLS {
            self.cells.clear();
        }
        if self.cells.len() == self.region.count() {
            return None;
        }
        let cell = cell_at(point);
        let mut nearby = self.steps.iter().map(|&step| shifted(cell, step));
        let marked = nearby.find(|&near| self.region.contains(near) && self.cells.insert(near))?;
        (marked != cell).then(|| centre_of(marked))
    }
}
