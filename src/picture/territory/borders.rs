//! The lines between territories.

use crate::{
    grid::{
        Cell, Grid,
        outlines::{Edge, rings},
    },
    sites::balance::NOBODY,
    swarm::Point,
};

/// Smooth lines along the sides that two owners share. A cell's north-west corner has its coordinates.
pub(super) fn trace(owners: &Grid<u8>) -> Vec<Vec<Point>> {
    let neighbour = |edge: &Edge| owners.get(edge.outside()).unwrap_or(NOBODY);
    let mut lines = Vec::new();
    for mut ring in rings(owners, NOBODY) {
        // A ring may begin in the middle of a border, which would then be cut in two.
        let first_change = ring.iter().position(|edge| neighbour(edge) != neighbour(&ring[0]));
        ring.rotate_left(first_change.unwrap_or(0));
        for border in ring.chunk_by(|one, next| neighbour(one) == neighbour(next)) {
            // Both owners have each border in their rings, and the lower one draws it.
            if (owners[border[0].cell]..NOBODY).contains(&neighbour(&border[0])) {
                let ends = border.iter().map(|edge| edge.end());
                lines.push(smoothed(&std::iter::once(border[0].start()).chain(ends).collect::<Vec<_>>()));
            }
        }
    }
    lines
}

/// Every third corner, averaged with those around it. The ends stay, so that lines still meet.
fn smoothed(corners: &[Cell]) -> Vec<Point> {
    let last = corners.len() - 1;
    let mean = |index: usize| {
        let reach = index.min(last - index).min(3);
        let around = &corners[index - reach..=index + reach];
        [0, 1].map(|axis| around.iter().map(|corner| corner[axis] as f64).sum::<f64>() / around.len() as f64)
    };
    (0..last).step_by(3).chain([last]).map(mean).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Region;

    #[test]
    fn three_borders_meet_at_a_fork_and_a_shore_is_none() {
        let owners =
            Grid::new(Region::new([0, 0], [4, 3]), vec![0, 0, 1, 1, 2, 2, 2, 2, NOBODY, NOBODY, 2, 2]);
        let ends: Vec<_> = trace(&owners).iter().map(|line| [line[0], line[line.len() - 1]]).collect();
        assert_eq!(ends, [[[2.0, 0.0], [2.0, 1.0]], [[2.0, 1.0], [0.0, 1.0]], [[4.0, 1.0], [2.0, 1.0]]]);
    }
}
