//! Finds patches: groups of cells that are joined to each other (connected components).

use super::{Cell, Grid, Neighbours, Region, Strides};
use crate::cancel::checkpoint;

/// The cells of one patch, in the order in which a breadth-first flood reached them.
pub(crate) struct Patch {
    /// The map with its rim, which `indices` count in.
    region: Region,
    indices: Vec<u32>,
}

impl Patch {
    pub fn size(&self) -> usize {
        self.indices.len()
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> + Clone {
        self.indices.iter().map(|&index| self.region.cell_of(index as usize))
    }
}

/// Floods a map patch by patch, and hands out each cell only once.
pub(crate) struct PatchFinder {
    /// Whether a cell can still join a patch. A rim of `false` keeps steps from leaving the map.
    is_free: Grid<bool>,
    neighbours: Neighbours,
}

impl PatchFinder {
    /// Only the cells for which `is_member` holds can be in a patch.
    pub fn new(map: Region, neighbours: Neighbours, is_member: impl Fn(Cell) -> bool + Sync) -> Self {
        let is_free = Grid::from_cells(map.grown(1), |cell| map.contains(cell) && is_member(cell));
        Self { is_free, neighbours }
    }

    /// The patch that spreads from `start` over the members for which `joins` holds.
    /// It is `None` if `start` is no member, or is in an earlier patch.
    pub fn flood(&mut self, start: Cell, joins: impl Fn(Cell) -> bool) -> Option<Patch> {
        let region = self.is_free.region;
        self.is_free
            .get(start)?
            .then(|| self.flood_indices(region.index_of(start), |index| joins(region.cell_of(index))))
    }

    fn flood_indices(&mut self, start: usize, joins: impl Fn(usize) -> bool) -> Patch {
        let Grid { region, values: is_free } = &mut self.is_free;
        let strides = Strides::new(*region);
        is_free[start] = false;
        let mut indices = vec![start as u32];
        let mut visited = 0;
        while let Some(&index) = indices.get(visited) {
            if visited.is_multiple_of(1 << 16) {
                checkpoint();
            }
            for &direction in self.neighbours.directions() {
                let next = strides.follow(index as usize, direction);
                if is_free[next] && joins(next) {
                    is_free[next] = false;
                    indices.push(next as u32);
                }
            }
            visited += 1;
        }
        Patch { region: *region, indices }
    }

    /// All patches that are left, in the order of their first cells.
    pub fn into_patches(mut self) -> impl Iterator<Item = Patch> {
        let mut first = 0;
        std::iter::from_fn(move || {
            first += self.is_free.values[first..].iter().position(|&is_free| is_free)?;
            Some(self.flood_indices(first, |_| true))
        })
    }
}

/// The patches of members that touch by a side or a corner, in the order of their first cells.
pub(crate) fn patches(map: Region, is_member: impl Fn(Cell) -> bool + Sync) -> impl Iterator<Item = Patch> {
    PatchFinder::new(map, Neighbours::SidesAndCorners, is_member).into_patches()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_marked([x, y]: Cell) -> bool {
        ["#..#", "#.#.", "....", ".###"][y as usize].as_bytes()[x as usize] == b'#'
    }

    #[test]
    fn patches_join_at_corners_but_not_round_the_edge() {
        let found = patches(Region::new([0, 0], [4, 4]), is_marked);
        let found: Vec<Vec<Cell>> = found.map(|patch| patch.cells().collect()).collect();
        assert_eq!(found, [vec![[0, 0], [0, 1]], vec![[3, 0], [2, 1]], vec![[1, 3], [2, 3], [3, 3]]]);
    }

    #[test]
    fn a_flood_by_sides_stops_at_corners_and_takes_each_cell_once() {
        let mut finder = PatchFinder::new(Region::new([0, 0], [4, 4]), Neighbours::Sides, is_marked);
        let mut size = |start| finder.flood(start, |[x, _]| x != 3).map(|patch| patch.size());
        assert_eq!(
            [[3, 0], [1, 3], [2, 3], [1, 1], [9, 9]].map(&mut size),
            [Some(1), Some(2), None, None, None]
        );
    }
}
