//! Keeps the resources of a symmetric map symmetric while deposits are added and taken away.

use super::census::Census;
use crate::{
    grid::{Cell, Symmetry, Twins},
    world::World,
};

/// The twins that every change to the resources is copied to.
///
/// Without an exact symmetry there is no copying: each start is looked after by itself.
pub(super) struct Copies(Twins);

impl Copies {
    pub fn new(world: &World) -> Self {
        let symmetry = world.scenario().map.symmetry;
        Self(Twins::new(if symmetry.is_exact() { symmetry } else { Symmetry::None }, world.region()))
    }

    /// A cell, and the cells that must change with it.
    pub fn of(&self, cell: Cell) -> impl Iterator<Item = Cell> + Clone {
        self.0.of(cell)
    }

    /// The images of some cells in each sector, beginning with the cells themselves.
    pub fn of_all(&self, cells: &[Cell]) -> Vec<Vec<Cell>> {
        (0..self.0.count())
            .map(|sector| cells.iter().map(|&cell| self.0.cell(cell, sector)).collect())
            .collect()
    }

    /// Whether a cell lies on a mirror or at the centre. Only one start can own it, so what is put there
    /// cannot be shared equally among twins.
    pub fn is_own_twin(&self, cell: Cell) -> bool {
        self.of(cell).skip(1).any(|twin| twin == cell)
    }

    /// One start of each set of twins. What is done for these is copied to the others.
    pub fn originals(&self, census: &Census) -> Vec<usize> {
        let is_first = |&start: &usize| {
            let cell = census.starts[start].cell;
            self.of(cell).all(|twin| cell <= twin)
        };
        (0..census.starts.len()).filter(is_first).collect()
    }
}
