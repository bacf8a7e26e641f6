//! A quick picture of the territories while the search runs.

use super::{Balancer, NOBODY};
use crate::grid::Cell;

impl Balancer {
    /// Gives each cell's flock, or [`NOBODY`]. Near a border it blends the walks of the nodes around the cell.
    pub fn sketch(&self) -> Option<impl Fn(Cell) -> u8 + Sync> {
        // Before the first iteration the problem may not exist yet.
        let problem = (!self.layout.is_empty()).then(|| self.cache.problem())??;
        let (graph, layout) = (&problem.graph, &self.layout);
        let walk = move |start: u8, node: usize| problem.candidates[layout[usize::from(start)]].walks[node];
        let nearest = |node| (0..layout.len() as u8).min_by_key(|&start| walk(start, node)).unwrap_or(NOBODY);
        let owners: Vec<u8> = (0..graph.cells.len()).map(nearest).collect();
        Some(move |cell: Cell| {
            let node = usize::from(graph.nearest.owner[cell]);
            let Some(&owner) = owners.get(node) else { return NOBODY };
            let blended = |start: u8| {
                let weight = |node: usize| {
                    let nearness = |axis: usize| {
                        (graph.block as i64 - (graph.cells[node][axis] - cell[axis]).abs()).max(0)
                    };
                    nearness(0) * nearness(1)
                };
                let around = graph.neighbours(node).map(|next| weight(next) * i64::from(walk(start, next)));
                around.sum::<i64>() + weight(node).max(1) * i64::from(walk(start, node))
            };
            let rivals = graph.neighbours(node).map(|next| owners[next]).filter(|&rival| rival != owner);
            rivals.fold(owner, |best, rival| if blended(rival) < blended(best) { rival } else { best })
        })
    }
}
