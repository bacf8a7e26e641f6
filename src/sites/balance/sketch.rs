//! A quick picture of the territories while the search runs.

use super::{NOBODY, balancer::Balancer, coarse_land::CoarseLand, problem::Problem, setup::Ground};
use crate::grid::Cell;

/// A function that gives each cell's flock, or [`NOBODY`].
type Sketch<'a> = Box<dyn Fn(Cell) -> u8 + Sync + 'a>;

impl Balancer {
    /// The territories of the starts where they stand now, as the graph has them.
    pub fn sketch(&self) -> Option<Sketch<'_>> {
        let problem = self.problem()?;
        let nearest =
            |node| (0..self.layout.len() as u8).min_by_key(|&start| self.walk(problem, start, node));
        let owners: Vec<u8> =
            (0..problem.graph.nodes.len()).map(|node| nearest(node).unwrap_or(NOBODY)).collect();
        Some(match &problem.ground {
            Ground::Cells(land) => Box::new(move |cell| self.blended_owner(problem, land, &owners, cell)),
            Ground::Tiles { board, tiles } => Box::new(move |cell| {
                let node = board.tiling.tile_of(cell).and_then(|tile| tiles.binary_search(&tile).ok());
                node.map_or(NOBODY, |node| owners[node])
            }),
        })
    }

    fn walk(&self, problem: &Problem, start: u8, node: usize) -> u16 {
        problem.candidates[self.layout[usize::from(start)]].walks[node]
    }

    /// Near a border this blends the walks of the nodes around the cell, which hides the graph's blocks.
    fn blended_owner(&self, problem: &Problem, land: &CoarseLand, owners: &[u8], cell: Cell) -> u8 {
        let node = usize::from(land.nearest.owner[cell]);
        let Some(&owner) = owners.get(node) else { return NOBODY };
        let walk = |start: u8, node: usize| i64::from(self.walk(problem, start, node));
        // A node's weight falls to 0 at the distance of one block.
        let weight = |node: usize| {
            let gaps = [0, 1].map(|axis| (problem.graph.nodes[node].cell[axis] - cell[axis]).abs());
            gaps.into_iter().map(|gap| (land.block as i64 - gap).max(0)).product::<i64>()
        };
        let blended_walk = |start: u8| {
            let around = land.neighbours(node).map(|next| weight(next) * walk(start, next));
            around.sum::<i64>() + weight(node).max(1) * walk(start, node)
        };
        let others = land.neighbours(node).map(|next| owners[next]).filter(|&other| other != owner);
        others.fold(owner, |best, other| if blended_walk(other) < blended_walk(best) { other } else { best })
    }
}
