//! Which cells of a map neighbour which, and how far apart they are.

use super::{Cell, Region, shifted};

/// The steps to a cell's eight neighbours. Step `7 - i` undoes step `i`.
pub(crate) const STEPS: [Cell; 8] = [[-1, -1], [0, -1], [1, -1], [-1, 0], [1, 0], [-1, 1], [0, 1], [1, 1]];

/// The steps to the four cells that share a side: north, east, south and west, each a right turn from the last.
pub(crate) const SIDES: [Cell; 4] = [[0, -1], [1, 0], [0, 1], [-1, 0]];

/// Which of the cells round a cell count as its neighbours.
#[derive(Clone, Copy)]
pub(crate) enum Neighbours {
    /// The four that share a side with it.
    Sides,
    /// Those, and the four that share only a corner.
    SidesAndCorners,
}

impl Neighbours {
    /// The indices in [`STEPS`] of the steps that lead to them.
    pub fn directions(self) -> &'static [u8] {
        match self {
            Self::Sides => &[1, 3, 4, 6],
            Self::SidesAndCorners => &[0, 1, 2, 3, 4, 5, 6, 7],
        }
    }

    /// The neighbours of `cell` that lie in `map`, in the order of [`STEPS`].
    pub fn of(self, cell: Cell, map: Region) -> impl Iterator<Item = Cell> + Clone {
        let around =
            self.directions().iter().map(move |&direction| shifted(cell, STEPS[usize::from(direction)]));
        around.filter(move |&next| map.contains(next))
    }
}

/// Each diagonal step's index in [`STEPS`], with those of the two cells that it passes between.
pub(crate) const CORNERS: [(usize, [usize; 2]); 4] = [(0, [1, 3]), (2, [1, 4]), (5, [3, 6]), (7, [4, 6])];

/// The length of one of the [`STEPS`].
#[inline(always)]
pub(crate) fn step_length([dx, dy]: Cell) -> f32 {
    if dx != 0 && dy != 0 { std::f32::consts::SQRT_2 } else { 1.0 }
}

/// The length of the shortest way between two cells in steps to neighbours, if nothing is in the way.
#[inline]
pub(crate) fn octile_distance(from: Cell, to: Cell) -> f32 {
    let [dx, dy] = [0, 1].map(|axis| (from[axis] - to[axis]).abs());
    dx.max(dy) as f32 + (std::f32::consts::SQRT_2 - 1.0) * dx.min(dy) as f32
}

/// [`STEPS`] as changes of a cell's index.
pub(crate) struct Strides([isize; 8]);

impl Strides {
    pub fn new(map: Region) -> Self {
        Self(STEPS.map(|[dx, dy]| dx as isize + dy as isize * map.size[0] as isize))
    }

    /// The index of the neighbour in a direction. The cell must not be on the grid's edge.
    #[inline(always)]
    pub fn follow(&self, index: usize, direction: u8) -> usize {
        index.wrapping_add_signed(self.0[usize::from(direction & 7)])
    }
}
