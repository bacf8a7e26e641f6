//! The mirrors and turns of a symmetric map.
//!
//! They cut the map into equal sectors round its centre. Sector 0 begins due north of the centre,
//! and the others follow clockwise. A cell's *twins* are its images in all sectors, itself first.
//! docs/symmetry.md says how each layer is made symmetric.

use super::{Cell, Grid, Patch, Region, cell_at, centre_of};
use crate::{
    error::{Result, bad_input},
    schema::choice,
    seed::{combine, unit},
};
use std::f64::consts::{PI, TAU};

/// The most sectors that any symmetry has.
pub(super) const MAX_SECTORS: usize = 8;

/// The border of the originals bends about as sharply as the outline of a vein of ore.
const BORDER_OF_ORIGINALS: Meander = Meander { key: 0, reach: 9.0 };

/// How the borders between turned sectors wander from side to side. A mirror line cannot.
#[derive(Clone, Copy)]
pub(crate) struct Meander {
    /// Decides the bends.
    pub key: u64,
    /// How far a border strays from its straight line, in cells.
    pub reach: f64,
}

impl Meander {
    /// The tangent of the angle by which a border is turned, at this distance from the centre.
    fn turn_at(self, radius: f64) -> f64 {
        let wave = |octave: u64, wavelength: f64| {
            let along = radius / wavelength;
            let knot = along as u64;
            let [before, after] = [knot, knot + 1].map(|knot| unit(combine(self.key ^ octave, knot)) - 0.5);
            let share = along - knot as f64;
            before + (after - before) * share * share * (3.0 - 2.0 * share)
        };
        let sideways = 1.4 * wave(0, 1.7 * self.reach) + 0.6 * wave(1, 0.6 * self.reach);
        sideways * self.reach / (radius + self.reach)
    }
}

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
    /// Points along the middle of sector 0. See [`Self::depths`] for its length.
    middle: [f64; 2],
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
        let (sin, cos) = libm::sincos(PI / symmetry.sectors().max(2) as f64);
        let middle = [0.5, -0.5 * cos / sin];
        Self { symmetry, map, matrices: (0..symmetry.sectors()).map(matrix).collect(), middle }
    }

    /// Refuses a symmetry that would turn the map off itself.
    pub fn check_shape(&self) -> Result<()> {
        let [width, height] = self.map.size;
        if matches!(self.symmetry, Symmetry::Turn4 | Symmetry::Mirror8) && width != height {
            return Err(bad_input!(
                "map.symmetry = \"{}\" needs a square map, and this one is {width} × {height}; mirror, mirror4 and turn2 fit any shape",
                self.symmetry
            ));
        }
        Ok(())
    }

    /// Whether the map repeats itself at all.
    pub fn is_symmetric(&self) -> bool {
        self.count() > 1
    }

    /// Whether the map repeats itself, and its twins are equal bit for bit.
    pub fn are_equal(&self) -> bool {
        self.is_symmetric() && self.symmetry.is_exact()
    }

    /// How many twins a cell has, counting itself.
    pub fn count(&self) -> usize {
        self.matrices.len()
    }

    /// A direction or offset, as the mirror or turn that leads to `sector` changes it.
    pub fn vector(&self, [x, y]: [f64; 2], sector: usize) -> [f64; 2] {
        self.matrices[sector].map(|[from_x, from_y]| from_x * x + from_y * y)
    }

    /// The opposite of [`Self::vector`].
    pub fn undo_vector(&self, [x, y]: [f64; 2], sector: usize) -> [f64; 2] {
        let [first, second] = self.matrices[sector];
        [0, 1].map(|axis| first[axis] * x + second[axis] * y)
    }

    /// How far a cell's middle lies east and south of the map's centre.
    pub fn offset(&self, cell: Cell) -> [f64; 2] {
        let point = centre_of(cell);
        let centre = self.map.centre();
        [point[0] - centre[0], point[1] - centre[1]]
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

    /// How deep each twin of a cell lies in sector 0, or −∞ past the last twin. The deepest is the one
    /// in that sector, and it leads the next by the cell's distance from the nearest border, in cells.
    pub(super) fn depths(&self, cell: Cell, meander: Meander) -> [f64; MAX_SECTORS] {
        let offset @ [x, y] = self.offset(cell);
        let turn = if self.symmetry.has_mirrors() { 0.0 } else { meander.turn_at((x * x + y * y).sqrt()) };
        let [east, south] = self.middle;
        let inward = [east - turn * south, south + turn * east];
        let mut depths = [f64::NEG_INFINITY; MAX_SECTORS];
        for (sector, depth) in depths[..self.count()].iter_mut().enumerate() {
            let [x, y] = self.vector(offset, sector);
            *depth = x * inward[0] + y * inward[1];
        }
        depths
    }

    /// The twin from which a cell copies its resources and cover. All its twins have the same one.
    /// Originals fill sector 0, but between turned sectors their border wanders, so that it cuts no vein straight.
    pub fn original(&self, cell: Cell) -> Cell {
        if !self.is_symmetric() {
            return cell;
        }
        let depths = self.depths(cell, BORDER_OF_ORIGINALS);
        let deepest = depths.into_iter().fold(f64::NEG_INFINITY, f64::max);
        let tied = (0..self.count()).filter(|&sector| depths[sector] == deepest);
        tied.map(|sector| self.cell(cell, sector)).min().unwrap_or(cell)
    }

    /// Gives every cell the value of its original, if the grid has that.
    pub fn copy<T: Copy + Default + Send + Sync>(&self, grid: &mut Grid<T>) {
        if self.is_symmetric() {
            *grid = Grid::from_slow_cells(grid.region, &|cell| {
                grid.get(self.original(cell)).unwrap_or(grid[cell])
            });
        }
    }

    /// Removes the differences that rounding leaves between twins which should be equal.
    /// Under a turn that is not exact it does nothing, since copying whole cells would make smooth values jagged.
    pub fn equalise<T: Copy + Default + Send + Sync>(&self, grid: &mut Grid<T>) {
        if self.are_equal() {
            self.copy(grid);
        }
    }

    /// Where twins should be equal, gives them all the one value that `pick` prefers.
    pub fn agree_on<T: Copy + Default + Send + Sync>(&self, grid: &mut Grid<T>, pick: fn(T, T) -> T) {
        if self.are_equal() {
            let picked = |cell| self.of(cell).map(|twin| grid[twin]).fold(grid[cell], pick);
            *grid = Grid::from_slow_cells(grid.region, &picked);
        }
    }

    /// Sorts patches into sets of twins, in the order of each set's first patch.
    pub fn sets_of(&self, patches: Vec<Patch>) -> Vec<Vec<Patch>> {
        if !self.is_symmetric() {
            return patches.into_iter().map(|patch| vec![patch]).collect();
        }
        let mut owners: Grid<Option<u32>> = Grid::blank(self.map);
        for (index, patch) in (0..).zip(&patches) {
            patch.cells().for_each(|cell| owners.set(cell, Some(index)));
        }
        let mut unsorted: Vec<_> = patches.into_iter().map(Some).collect();
        let mut sets = Vec::new();
        for index in 0..unsorted.len() {
            let Some(first) = unsorted[index].take() else { continue };
            let mut set = Vec::new();
            for sector in 1..self.count() {
                // Under a turn that is not exact outlines differ a little, so the twin is the patch that holds most of the image.
                let mut held: Vec<u32> =
                    first.cells().filter_map(|cell| owners.get(self.cell(cell, sector))?).collect();
                held.sort_unstable();
                let twin = held.chunk_by(u32::eq).find(|cells| 2 * cells.len() > first.size());
                set.extend(twin.and_then(|cells| unsorted[cells[0] as usize].take()));
            }
            set.insert(0, first);
            sets.push(set);
        }
        sets
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_twins_of_a_cell_have_one_of_them_as_their_original() {
        for &symmetry in Symmetry::ALL.iter().filter(|symmetry| symmetry.is_exact()) {
            for side in [40, 41] {
                let twins = Twins::new(symmetry, Region::new([-999_999_990, 7], [side; 2]));
                for cell in twins.map.cells() {
                    let original = twins.original(cell);
                    assert!(twins.of(cell).any(|twin| twin == original));
                    assert!(
                        twins.of(cell).all(|twin| twins.original(twin) == original),
                        "{symmetry} at {cell:?}"
                    );
                }
            }
        }
    }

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
