//! Steps between the neighbouring cells of a map.

use super::{Cell, Region};

/// The steps to a cell's eight neighbours. Step `7 - i` undoes step `i`.
pub(crate) const STEPS: [Cell; 8] = [[-1, -1], [0, -1], [1, -1], [-1, 0], [1, 0], [-1, 1], [0, 1], [1, 1]];

/// Each diagonal step's index in [`STEPS`], with those of the two cells that it passes between.
pub(crate) const CORNERS: [(usize, [usize; 2]); 4] = [(0, [1, 3]), (2, [1, 4]), (5, [3, 6]), (7, [4, 6])];

#[inline(always)]
pub(crate) fn step_length([dx, dy]: Cell) -> f32 {
    if dx != 0 && dy != 0 { std::f32::consts::SQRT_2 } else { 1.0 }
}

/// [`STEPS`] as changes of a cell's index.
pub(crate) struct Strides([isize; 8]);

impl Strides {
    pub fn new(map: Region) -> Self {
        Self(STEPS.map(|[dx, dy]| dx as isize + dy as isize * map.size[0] as isize))
    }

    #[inline(always)]
    pub fn follow(&self, index: usize, direction: u8) -> usize {
        index.wrapping_add_signed(self.0[usize::from(direction & 7)])
    }
}
