//! A quick picture of the territories while the search runs.

use super::{NOBODY, balancer::Balancer};
use crate::grid::Cell;

impl Balancer {
    /// A function that gives each cell's flock, or [`NOBODY`], by the graph.
    /// Near a border it blends the walks of the nodes around the cell, which hides the graph's blocks.
    pub fn sketch(&self) -> Option<impl Fn(Cell) -> u8 + Sync> {
        let problem = self.problem()?;
        let graph = &problem.graph;
        let layout = &self.layout;
        let walk = move |start: u8, node: usize| problem.candidates[layout[usize::from(start)]].walks[node];
        let nearest = |node| (0..layout.len() as u8).min_by_key(|&start| walk(start, node)).unwrap_or(NOBODY);
        let owners: Vec<u8> = (0..graph.nodes.len()).map(nearest).collect();
        Some(move |cell: Cell| {
            let node = usize::from(graph.nearest.owner[cell]);
            let Some(&owner) = owners.get(node) else { return NOBODY };
            // A node's weight falls to 0 at the distance of one block.
            let weight = |node: usize| {
                let gaps = [0, 1].map(|axis| (graph.nodes[node].cell[axis] - cell[axis]).abs());
                gaps.into_iter().map(|gap| (graph.block as i64 - gap).max(0)).product::<i64>()
            };
            let blended_walk = |start: u8| {
                let around = graph.neighbours(node).map(|next| weight(next) * i64::from(walk(start, next)));
                around.sum::<i64>() + weight(node).max(1) * i64::from(walk(start, node))
            };
            let others = graph.neighbours(node).map(|next| owners[next]).filter(|&other| other != owner);
            others.fold(
                owner,
                |best, other| if blended_walk(other) < blended_walk(best) { other } else { best },
            )
        })
    }
}
