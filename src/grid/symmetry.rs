//! The mirrors and turns of a symmetric map.
//!
//! They cut the map into equal sectors round its centre. Sector 0 begins due north of the centre,
//! and the others follow clockwise. A cell's *twins* are its images in all sectors, itself first.

use super::{Cell, Region, cell_at, centre_of};
use crate::schema::choice;
use std::f64::consts::TAU;

choice! {
    /// How a map repeats itself about its centre.
    pub Symmetry {
        /// Natural land, which does not repeat.
        None = "none",
        /// The west mirrors the east.
        Mirror = "mirror",
        /// Four quarters, mirrored in both axes.
        Mirror4 = "mirror4",
        /// Eight sectors, mirrored in both axes and both diagonals. The map must be square.
        Mirror8 = "mirror8",
        /// Two halves, half a turn apart.
        Turn2 = "turn2",
        /// Three sectors of a round island.
        Turn3 = "turn3",
        /// Four quarters, a quarter turn apart. The map must be square.
        Turn4 = "turn4",
        /// Five sectors of a round island.
        Turn5 = "turn5",
        /// Six sectors of a round island.
        Turn6 = "turn6",
    }
}

impl Symmetry {
    /// How many twins a cell has, counting itself.
    pub(crate) fn sectors(self) -> usize {
        match self {
            Self::None => 1,
            Self::Mirror | Self::Turn2 => 2,
            Self::Turn3 => 3,
            Self::Mirror4 | Self::Turn4 => 4,
            Self::Turn5 => 5,
            Self::Turn6 => 6,
            Self::Mirror8 => 8,
        }
    }

    /// Whether every second sector is a mirror image.
    pub(crate) fn has_mirrors(self) -> bool {
        matches!(self, Self::Mirror | Self::Mirror4 | Self::Mirror8)
    }

    /// Whether it takes whole cells to whole cells, so that twins can be exactly equal.
    pub(crate) fn is_exact(self) -> bool {
        !matches!(self, Self::Turn3 | Self::Turn5 | Self::Turn6)
    }
}

/// A symmetry on one map. It finds the twins of cells and points.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Twins {
    pub symmetry: Symmetry,
    pub map: Region,
    /// For each sector, the rows of the matrix that takes sector 0 there.
    matrices: Vec<[[f64; 2]; 2]>,
}

impl Twins {
    pub fn new(symmetry: Symmetry, map: Region) -> Self {
        let matrix = |sector: usize| {
            // The mirror image of sector 0 lies one sector back, so it has to turn one further.
            let is_mirrored = symmetry.has_mirrors() && sector % 2 == 1;
            let angle = TAU * (sector + usize::from(is_mirrored)) as f64 / symmetry.sectors() as f64;
            let [sin, cos] = [libm::sin(angle), libm::cos(angle)]
                .map(|value| if symmetry.is_exact() { value.round() } else { value });
            let east = if is_mirrored { -1.0 } else { 1.0 };
            [[east * cos, -sin], [east * sin, cos]]
        };
        Self { symmetry, map, matrices: (0..symmetry.sectors()).map(matrix).collect() }
    }

    /// How many twins a cell has, counting itself.
    pub fn count(&self) -> usize {
        self.matrices.len()
    }

    /// A direction or offset, as the mirror or turn that leads to `sector` changes it.
    pub fn vector(&self, [x, y]: [f64; 2], sector: usize) -> [f64; 2] {
        self.matrices[sector].map(|[from_x, from_y]| from_x * x + from_y * y)
    }

    /// One twin of a position in world coordinates.
    pub fn point(&self, point: [f64; 2], sector: usize) -> [f64; 2] {
        if sector == 0 {
            return point;
        }
        let centre = self.map.centre();
        let offset = self.vector([point[0] - centre[0], point[1] - centre[1]], sector);
        [centre[0] + offset[0], centre[1] + offset[1]]
    }

    /// One twin of a cell. Unless the symmetry is exact, that of a cell near a corner is off the map.
    pub fn cell(&self, cell: Cell, sector: usize) -> Cell {
        cell_at(&self.point(centre_of(cell), sector))
    }

    /// A cell's twins, sector by sector. A cell on a mirror or at the centre comes more than once.
    pub fn of(&self, cell: Cell) -> impl Iterator<Item = Cell> + Clone {
        (0..self.count()).map(move |sector| self.cell(cell, sector))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn twins_follow_each_other_clockwise() {
        let twins =
            |symmetry| Twins::new(symmetry, Region::new([10, 20], [9, 9])).of([15, 20]).collect::<Vec<_>>();
        assert_eq!(twins(Symmetry::Mirror), [[15, 20], [13, 20]]);
        assert_eq!(twins(Symmetry::Turn4), [[15, 20], [18, 25], [13, 28], [10, 23]]);
        assert_eq!(
            twins(Symmetry::Mirror8),
            [[15, 20], [18, 23], [18, 25], [15, 28], [13, 28], [10, 25], [10, 23], [13, 20]]
        );
    }
}
