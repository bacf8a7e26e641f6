//! Territories as polygons.

use crate::{
    grid::{
        Cell, Grid, Neighbours, PatchFinder,
        outlines::{Edge, rings},
    },
    sites::balance::NOBODY,
};
use std::collections::BTreeMap;

/// A closed outer ring of corners, and then its holes.
pub(super) type Polygon = Vec<Vec<Cell>>;

/// Each owner's polygons. Cells that share only a corner are in different ones, as GIS programs demand.
pub(super) fn trace(owners: &Grid<u8>) -> BTreeMap<u8, Vec<Polygon>> {
    let map = owners.region();
    let mut finder = PatchFinder::new(map, Neighbours::Sides, |cell| owners[cell] != NOBODY);
    let mut polygon_at: Grid<Option<u32>> = Grid::blank(map);
    let mut polygons: Vec<(u8, Polygon)> = Vec::new();
    for first in map.cells() {
        if let Some(patch) = finder.flood(first, |cell| owners[cell] == owners[first]) {
            patch.cells().for_each(|cell| polygon_at.set(cell, Some(polygons.len() as u32)));
            polygons.push((owners[first], Polygon::new()));
        }
    }
    for ring in rings(&polygon_at, None) {
        if let Some(index) = polygon_at[ring[0].cell] {
            polygons[index as usize].1.push(corners(&ring));
        }
    }
    let mut by_owner = BTreeMap::<u8, Vec<Polygon>>::new();
    for (owner, polygon) in polygons {
        by_owner.entry(owner).or_default().push(polygon);
    }
    by_owner
}

/// The corners at which a ring turns, with the first one again at the end.
fn corners(ring: &[Edge]) -> Vec<Cell> {
    let turns = ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(edge, next)| edge.side != next.side);
    turns.clone().chain(turns.take(1)).map(|(edge, _)| edge.end()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{grid::Region, seed::hash_cell};
    use std::collections::HashSet;

    fn doubled_area(ring: &[Cell]) -> i64 {
        ring.array_windows().map(|[a, b]| a[0] * b[1] - b[0] * a[1]).sum()
    }

    #[test]
    fn rings_are_closed_and_simple_and_enclose_exactly_the_owners_cells() {
        let owner = |cell: Cell| [0, 0, 0, 0, 1, NOBODY][(hash_cell(1, &cell) % 6) as usize];
        let owners = Grid::from_cells(Region::new([-7, 3], [40, 30]), owner);
        let outlines = trace(&owners);
        assert_eq!(outlines.keys().collect::<Vec<_>>(), [&0, &1]);
        assert!(outlines[&0].iter().any(|polygon| polygon.len() > 1));
        for (owner, polygons) in outlines {
            for (index, ring) in polygons.iter().flat_map(|polygon| polygon.iter().enumerate()) {
                assert_eq!((ring.first(), doubled_area(ring) > 0), (ring.last(), index == 0));
                assert_eq!(ring.iter().collect::<HashSet<_>>().len(), ring.len() - 1);
            }
            let area: i64 = polygons.iter().flatten().map(|ring| doubled_area(ring)).sum();
            assert_eq!(area as usize / 2, owners.values().iter().filter(|&&found| found == owner).count());
        }
    }
}
