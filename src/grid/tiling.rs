//! The square or hex tiles of a board, laid over a map: where each lies, and which are neighbours or twins.
//!
//! A tile is known by its index, which counts row by row from the north-west corner.
//! Hexes have flat tops, and those in odd columns lie half a hex lower.

use super::{Cell, SIDES, STEPS, Symmetry, Twins, cell_at, centre_of, shifted};
use crate::{
    error::{Result, bad_input},
    schema::choice,
    sort,
};

/// The distance between two columns of hexes, in tiles: half the root of 3.
const HEX_COLUMN: f64 = 0.866_025_403_784_438_6;
/// The steps to a hex's neighbours, clockwise from north.
const HEX_SIDES: [Step; 6] = [[0, -1], [1, -1], [1, 0], [0, 1], [-1, 1], [-1, 0]];
/// With fewer cells to a column, the cell at a tile's centre might belong to another tile.
const LEAST_CELLS_A_COLUMN: usize = 2;
/// The search for starts numbers the tiles in 16 bits.
const MAX_TILES: usize = u16::MAX as usize;

/// The way from one tile to another. On squares it counts columns and rows. On hexes it is in axial
/// coordinates: so many tiles to the south-east, and then so many to the south.
pub(crate) type Step = [i64; 2];

choice! {
    /// The shape of a board's tiles.
    pub BoardShape {
        /// No board: the starts are searched for on the map's cells.
        None = "none",
        /// Squares.
        Square = "square",
        /// Hexes with flat tops.
        Hex = "hex",
    }
}

impl BoardShape {
    /// Whether a symmetry takes whole tiles of this shape to whole tiles.
    pub(crate) fn can_have(self, symmetry: Symmetry) -> bool {
        match symmetry {
            Symmetry::None | Symmetry::Mirror | Symmetry::Mirror4 | Symmetry::Turn2 => true,
            Symmetry::Mirror8 | Symmetry::Turn4 => self != Self::Hex,
            Symmetry::Turn3 | Symmetry::Turn6 => self != Self::Square,
            Symmetry::Turn5 => self == Self::None,
        }
    }

    pub(crate) fn check_symmetry(self, symmetry: Symmetry) -> Result<()> {
        if self.can_have(symmetry) {
            return Ok(());
        }
        let possible = Symmetry::ALL.iter().filter(|&&other| self.can_have(other));
        Err(bad_input!(
            "a {self} board cannot have map.symmetry = \"{symmetry}\"; it can have {}",
            possible.map(|other| other.name()).collect::<Vec<_>>().join(", ")
        ))
    }
}

/// Where the tiles of a board lie on a map. Its centre is the map's, so the two have the same symmetry.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tiling {
    pub shape: BoardShape,
    pub columns: usize,
    pub rows: usize,
    /// The distance between the centres of two tiles that share a side, in cells.
    pub tile_size: f64,
    /// The world position of the centre of tile 0.
    first_centre: [f64; 2],
    pub twins: Twins,
}

impl Tiling {
    /// The tiles that fill a map. A symmetric hex board may need one column more than was asked for.
    pub fn new(shape: BoardShape, columns: usize, twins: Twins) -> Result<Self> {
        shape.check_symmetry(twins.symmetry)?;
        let is_hex = shape == BoardShape::Hex;
        // Only these symmetries have a hex, and not a side or corner, at their centre.
        let has_middle_hex = is_hex && !matches!(twins.symmetry, Symmetry::None | Symmetry::Turn2);
        let columns = match twins.symmetry {
            _ if has_middle_hex => columns | 1,
            Symmetry::Turn2 if is_hex => columns.next_multiple_of(2),
            _ => columns,
        };
        let least_width = LEAST_CELLS_A_COLUMN * (columns + usize::from(is_hex));
        if twins.map.size[0] < least_width {
            return Err(bad_input!(
                "a board of {columns} columns needs a map at least {least_width} cells wide, and this one has {}: lower board.columns, or raise map.width",
                twins.map.size[0]
            ));
        }

        let [width, height] = twins.map.size.map(|cells| cells as f64);
        // A hex is a third wider than its column.
        let tile_size =
            if is_hex { width / (columns as f64 + 1.0 / 3.0) / HEX_COLUMN } else { width / columns as f64 };
        let rows_that_fit = height / tile_size;
        let rows = if has_middle_hex {
            (rows_that_fit - 2.0) as usize | 1
        } else if is_hex {
            (rows_that_fit - 0.5) as usize
        } else {
            rows_that_fit.round() as usize
        };
        if rows < 3 || rows * columns > MAX_TILES {
            return Err(bad_input!(
                "board.columns = {columns} gives {rows} rows on a map of {width} × {height}, and a board needs at least 3 rows and at most {MAX_TILES} tiles"
            ));
        }

        let mut tiling = Self { shape, columns, rows, tile_size, first_centre: [0.0; 2], twins };
        let middle = if has_middle_hex {
            tiling.centre(rows / 2 * columns + columns / 2)
        } else {
            let [east, _] = tiling.centre(columns - 1);
            let [_, south] = tiling.centre((rows - 1) * columns + 1);
            [east / 2.0, south / 2.0]
        };
        tiling.first_centre = [0, 1].map(|axis| tiling.twins.map.centre()[axis] - middle[axis]);
        Ok(tiling)
    }

    pub fn is_hex(&self) -> bool {
        self.shape == BoardShape::Hex
    }

    /// Every tile's index.
    pub fn tiles(&self) -> std::ops::Range<usize> {
        0..self.columns * self.rows
    }

    /// A tile's column and row.
    pub fn place(&self, tile: usize) -> [usize; 2] {
        [tile % self.columns, tile / self.columns]
    }

    /// The way from tile 0 to a tile.
    fn step_to(&self, tile: usize) -> Step {
        let [column, row] = self.place(tile).map(|at| at as i64);
        [column, if self.is_hex() { row - column / 2 } else { row }]
    }

    /// The tile at the end of a way from tile 0, if that is on the board.
    fn tile_after(&self, [column, south]: Step) -> Option<usize> {
        let row = if self.is_hex() { south + column / 2 } else { south };
        let is_on_board = (0..self.columns as i64).contains(&column) && (0..self.rows as i64).contains(&row);
        is_on_board.then(|| row as usize * self.columns + column as usize)
    }

    /// The tile that a step leads to, if that is on the board.
    pub fn follow(&self, tile: usize, step: Step) -> Option<usize> {
        self.tile_after(shifted(self.step_to(tile), step))
    }

    /// The steps to the tiles that share a side, clockwise from north.
    pub fn sides(&self) -> &'static [Step] {
        if self.is_hex() { &HEX_SIDES } else { &SIDES }
    }

    /// The tiles that share a side with this one.
    pub fn beside(&self, tile: usize) -> impl Iterator<Item = usize> + Clone {
        self.sides().iter().filter_map(move |&step| self.follow(tile, step))
    }

    /// The tiles that share a side or a corner with this one.
    pub fn touching(&self, tile: usize) -> impl Iterator<Item = usize> + Clone {
        let steps: &[Step] = if self.is_hex() { &HEX_SIDES } else { &STEPS };
        steps.iter().filter_map(move |&step| self.follow(tile, step))
    }

    /// How far east and south a step leads, in tiles.
    pub fn vector(&self, step: Step) -> [f64; 2] {
        let [across, down] = step.map(|tiles| tiles as f64);
        if self.is_hex() { [across * HEX_COLUMN, down + across / 2.0] } else { [across, down] }
    }

    /// A step's length in a straight line, in tiles. A step has exactly the same length however it is turned.
    pub fn length(&self, [across, down]: Step) -> f64 {
        let slant = if self.is_hex() { across * down } else { 0 };
        ((across * across + down * down + slant) as f64).sqrt()
    }

    /// The distance between two tiles in a straight line, in tiles.
    pub fn distance(&self, from: usize, to: usize) -> f64 {
        self.length([0, 1].map(|axis| self.step_to(to)[axis] - self.step_to(from)[axis]))
    }

    pub fn share_a_side(&self, one: usize, other: usize) -> bool {
        self.distance(one, other) == 1.0
    }

    /// The distance from a tile to the nearest of its twins, in tiles. It is 0 on a mirror, and infinite without symmetry.
    pub fn gap_to_twins(&self, tile: usize) -> f64 {
        self.twins_of(tile).skip(1).map(|twin| self.distance(tile, twin)).fold(f64::INFINITY, f64::min)
    }

    /// Every step of at most this length, the shortest first.
    pub fn steps_within(&self, radius: f64) -> Vec<Step> {
        let reach = (radius / HEX_COLUMN) as i64;
        let square = (-reach..=reach).flat_map(|down| (-reach..=reach).map(move |across| [across, down]));
        let mut steps: Vec<Step> = square.filter(|&step| self.length(step) <= radius).collect();
        sort::ascending(&mut steps, |&step| self.length(step));
        steps
    }

    /// In how many ways a patch of tiles can be laid: each turn, plain or mirrored.
    pub fn orientations(&self) -> usize {
        2 * self.sides().len()
    }

    /// A step in one of the [`Self::orientations`]. Orientation 0 leaves it as it is.
    pub fn oriented(&self, [across, down]: Step, orientation: usize) -> Step {
        let start = if orientation % 2 == 1 { [down, across] } else { [across, down] };
        let turn = |[across, down]: Step| [-down, if self.is_hex() { across + down } else { across }];
        (0..orientation / 2).fold(start, |step, _| turn(step))
    }

    /// The world position of a tile's centre.
    pub fn centre(&self, tile: usize) -> [f64; 2] {
        let vector = self.vector(self.step_to(tile));
        [0, 1].map(|axis| self.first_centre[axis] + vector[axis] * self.tile_size)
    }

    /// The cell of the map at a tile's centre.
    pub fn cell(&self, tile: usize) -> Cell {
        self.twins.map.nearest(cell_at(&self.centre(tile)))
    }

    /// The tile that covers a world position.
    pub fn tile_at(&self, point: [f64; 2]) -> Option<usize> {
        let [east, south] = [0, 1].map(|axis| (point[axis] - self.first_centre[axis]) / self.tile_size);
        if !self.is_hex() {
            return self.tile_after([east, south].map(|tiles| (tiles + 0.5).floor() as i64));
        }
        // The nearest centre is in one of the two columns that the point lies between.
        let nearest_in = |column: f64| {
            let down = (south - column / 2.0).round();
            let gaps = [east - column * HEX_COLUMN, south - column / 2.0 - down];
            (gaps[0] * gaps[0] + gaps[1] * gaps[1], [column as i64, down as i64])
        };
        let west_column = (east / HEX_COLUMN).floor();
        let (west_gap, west_step) = nearest_in(west_column);
        let (east_gap, east_step) = nearest_in(west_column + 1.0);
        self.tile_after(if west_gap <= east_gap { west_step } else { east_step })
    }

    /// The tile that covers the middle of a cell.
    pub fn tile_of(&self, cell: Cell) -> Option<usize> {
        self.tile_at(centre_of(cell))
    }

    /// A tile's twins that are on the board, sector by sector. A tile on a mirror comes more than once.
    pub fn twins_of(&self, tile: usize) -> impl Iterator<Item = usize> + Clone {
        let centre = self.centre(tile);
        (0..self.twins.count()).filter_map(move |sector| self.tile_at(self.twins.point(centre, sector)))
    }

    /// Whether all of a tile's twins are on the board. Those of a hex in a corner may not be.
    pub fn has_all_twins(&self, tile: usize) -> bool {
        self.twins_of(tile).count() == self.twins.count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Region;

    fn tilings() -> impl Iterator<Item = Tiling> {
        let shapes = [BoardShape::Square, BoardShape::Hex].into_iter();
        let pairs = shapes.flat_map(|shape| Symmetry::ALL.iter().map(move |&symmetry| (shape, symmetry)));
        pairs.filter(|(shape, symmetry)| shape.can_have(*symmetry)).flat_map(|(shape, symmetry)| {
            let twins = Twins::new(symmetry, Region::new([-999_999_000, 70], [41, 41]));
            (15..=18).map(move |columns| Tiling::new(shape, columns, twins.clone()).unwrap())
        })
    }

    #[test]
    fn each_tile_holds_its_own_cell_and_has_its_neighbours_one_tile_away() {
        for tiling in tilings() {
            for tile in tiling.tiles() {
                assert_eq!(tiling.tile_of(tiling.cell(tile)), Some(tile), "{tiling:?}");
                for next in tiling.beside(tile) {
                    let gap = crate::swarm::squared_distance(&tiling.centre(tile), &tiling.centre(next));
                    assert!((gap.sqrt() / tiling.tile_size - 1.0).abs() < 1e-5);
                }
            }
        }
    }

    #[test]
    fn twins_of_centres_are_centres() {
        for tiling in tilings() {
            let fills_the_board = !tiling.is_hex() || tiling.twins.count() <= 2;
            for tile in tiling.tiles() {
                assert!(tiling.has_all_twins(tile) || !fills_the_board, "{tiling:?}");
                for (sector, twin) in tiling.twins_of(tile).enumerate().filter(|_| tiling.has_all_twins(tile))
                {
                    let image = tiling.twins.point(tiling.centre(tile), sector);
                    assert!(crate::swarm::squared_distance(&image, &tiling.centre(twin)) < 1e-9);
                }
            }
        }
    }

    #[test]
    fn every_orientation_is_another_and_keeps_lengths() {
        for tiling in tilings() {
            let mut images: Vec<Step> =
                (0..tiling.orientations()).map(|way| tiling.oriented([3, 1], way)).collect();
            assert!(images.iter().all(|&image| tiling.length(image) == tiling.length([3, 1])));
            images.sort_unstable();
            images.dedup();
            assert_eq!(images.len(), tiling.orientations());
        }
    }
}
