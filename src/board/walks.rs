//! Walks on a board, with the game's moves and costs.

use super::model::Board;
use crate::travel::dijkstra::Dijkstra;
use pathfinding::prelude::bfs_reach;

/// The cheapest ways from some tiles to all others.
pub(super) struct Ways {
    /// It is infinite where there is no way.
    pub costs: Vec<f32>,
    /// The tile before each on its way. A source has none.
    came_from: Vec<Option<usize>>,
}

impl Ways {
    /// `step_cost` gets two tiles that touch, and gives `None` if one cannot step from the first to the second.
    pub fn new(board: &Board, sources: &[usize], step_cost: &dyn Fn(usize, usize) -> Option<f32>) -> Self {
        let mut costs = vec![f32::INFINITY; board.tiling.tiles().len()];
        let mut came_from = vec![None; costs.len()];
        let mut search = Dijkstra::new(&mut costs, 1.0);
        for &source in sources {
            search.offer(source, 0.0);
        }
        search.run(|search, tile, so_far| {
            for next in board.tiling.touching(tile) {
                if step_cost(tile, next).is_some_and(|cost| search.offer(next, so_far + cost)) {
                    came_from[next] = Some(tile);
                }
            }
        });
        Self { costs, came_from }
    }

    /// The tiles from this one back to its source, with both ends.
    pub fn back_from(&self, tile: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(tile), |&tile| self.came_from[tile])
    }
}

impl Board {
    pub fn is_walkable(&self, tile: usize) -> bool {
        self.terrain(tile).move_cost.is_some()
    }

    /// Whether the game lets a unit move between two tiles that touch, whatever their terrain.
    pub(super) fn is_move(&self, from: usize, to: usize) -> bool {
        self.rules.diagonal_moves || self.tiling.is_hex() || self.tiling.share_a_side(from, to)
    }

    /// The moves that it takes to reach each tile from `start`. They are infinite where there is no way.
    pub fn walks_from(&self, start: usize) -> Vec<f32> {
        let costs: Vec<_> = self.tiling.tiles().map(|tile| self.terrain(tile).move_cost).collect();
        Ways::new(self, &[start], &|from, to| costs[to].filter(|_| self.is_move(from, to))).costs
    }

    /// The groups of members that moves join, in the order of their first tiles.
    pub fn patches(&self, is_member: &dyn Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let mut is_taken = vec![false; self.tiling.tiles().len()];
        let mut patches = Vec::new();
        for first in self.tiling.tiles().filter(|&tile| is_member(tile)) {
            if is_taken[first] {
                continue;
            }
            let joined = |&tile: &usize| {
                self.tiling.touching(tile).filter(move |&next| is_member(next) && self.is_move(tile, next))
            };
            let patch: Vec<usize> = bfs_reach(first, joined).collect();
            patch.iter().for_each(|&tile| is_taken[tile] = true);
            patches.push(patch);
        }
        patches
    }

    /// One owner for each tile that a start can reach, as an index into `starts`.
    /// Of starts that reach it equally soon, the one that is nearest in a straight line gets it.
    pub fn owners(&self, starts: &[usize]) -> Vec<Option<usize>> {
        let territories = self.territories(starts);
        let owner = |tile: usize| {
            let distance = |start: usize| self.tiling.distance(starts[start], tile);
            territories.owners(tile).min_by(|&one, &other| distance(one).total_cmp(&distance(other)))
        };
        self.tiling.tiles().map(owner).collect()
    }

    pub fn territories(&self, starts: &[usize]) -> BoardTerritories {
        let walks: Vec<Vec<f32>> = starts.iter().map(|&start| self.walks_from(start)).collect();
        let shortest = |tile: usize| walks.iter().map(|walks| walks[tile]).fold(f32::INFINITY, f32::min);
        BoardTerritories { shortest: self.tiling.tiles().map(shortest).collect(), walks }
    }
}

/// A board divided among its starts.
pub(crate) struct BoardTerritories {
    /// For each start, the moves to every tile.
    pub walks: Vec<Vec<f32>>,
    /// For each tile, the moves from the nearest start.
    pub shortest: Vec<f32>,
}

impl BoardTerritories {
    /// The starts that are nearest to a tile. Moves are mostly whole numbers, so several often are.
    pub fn owners(&self, tile: usize) -> impl Iterator<Item = usize> + Clone {
        let shortest = self.shortest[tile];
        (0..self.walks.len())
            .filter(move |&start| shortest.is_finite() && self.walks[start][tile] == shortest)
    }
}
