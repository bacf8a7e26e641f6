//! Traces the outlines of the regions in a grid of labels, along the sides of their cells.

use super::{Cell, Grid, SIDES, shifted};

/// For each of a cell's [`SIDES`], the corner at which it begins, going clockwise round the cell.
const FIRST_CORNERS: [Cell; 4] = [[0, 0], [1, 0], [1, 1], [0, 1]];

/// One side of a cell, as a part of the outline of that cell's region.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub cell: Cell,
    /// Which side, as an index into [`SIDES`].
    pub side: usize,
}

impl Edge {
    /// The cell on the other side.
    pub fn outside(self) -> Cell {
        shifted(self.cell, SIDES[self.side])
    }

    /// The corner where it begins. A cell's north-west corner has the cell's own coordinates.
    pub fn start(self) -> Cell {
        shifted(self.cell, FIRST_CORNERS[self.side])
    }

    /// The corner where it ends.
    pub fn end(self) -> Cell {
        shifted(self.cell, FIRST_CORNERS[(self.side + 1) % 4])
    }

    /// The edge that follows. It turns left wherever it can, so that a ring never touches itself.
    fn next(self, is_inside: impl Fn(Cell) -> bool) -> Self {
        let [right_turn, left_turn] = [1, 3].map(|turns| (self.side + turns) % 4);
        let ahead = Self { cell: shifted(self.cell, SIDES[right_turn]), side: self.side };
        let ways = [Self { cell: ahead.outside(), side: left_turn }, ahead];
        ways.into_iter().find(|edge| is_inside(edge.cell)).unwrap_or(Self { side: right_turn, ..self })
    }
}

/// Every ring round the cells of one label, for all labels but `background`.
///
/// A ring keeps its cells on its right, so it runs clockwise round a region and the other way round a
/// hole. Rings come in the order of their first cells, so a region's outer ring comes before its holes.
pub(crate) fn rings<Label: Copy + PartialEq>(labels: &Grid<Label>, background: Label) -> Vec<Vec<Edge>> {
    let map = labels.region();
    let mut is_traced = vec![[false; 4]; map.count()];
    let mut rings = Vec::new();
    for (cell, &label) in map.cells().zip(labels.values()).filter(|(_, label)| **label != background) {
        let is_inside = |cell: Cell| labels.get(cell) == Some(label);
        for mut edge in (0..4).map(|side| Edge { cell, side }).filter(|edge| !is_inside(edge.outside())) {
            let mut ring = Vec::new();
            while !std::mem::replace(&mut is_traced[map.index_of(edge.cell)][edge.side], true) {
                ring.push(edge);
                edge = edge.next(is_inside);
            }
            rings.extend((!ring.is_empty()).then_some(ring));
        }
    }
    rings
}
