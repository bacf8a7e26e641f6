//! A*, for the way to one goal.
//!
//! Dijkstra's search cannot stand in for it, and nor can a library's A*: saved routes depend on
//! exactly how it settles ties between ways of equal cost.

mod cost_model;
mod frontier;
mod visited;

pub(super) use cost_model::CostModel;

use super::walking::Walking;
use crate::grid::{CORNERS, Cell, STEPS, octile_distance, shifted, step_length};
use cost_model::IgnoringRivers;
use frontier::{Entry, Frontier};
use visited::{Node, Offset, Visited, stepped};

/// A way across the map.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Path {
    /// The cells walked, both ends included.
    pub cells: Vec<Cell>,
    pub cost: f32,
}

impl Walking {
    /// The cheapest walk between two cells, if there is one.
    pub fn walk_between(&self, from: Cell, to: Cell) -> Option<Path> {
        if !self.is_walkable(from) || !self.is_walkable(to) {
            return None;
        }
        let cheapest_pace = self.cheapest_pace();
        let heuristic = |cell| cheapest_pace * octile_distance(cell, to);
        if self.river_cost > 0.0 {
            self.a_star(from, heuristic, self)
        } else {
            self.a_star(from, heuristic, &IgnoringRivers)
        }
    }

    /// The cheapest walk to a river or shore, if there is one. It ends there, and so crosses no river.
    pub fn walk_to_water(&self, start: Cell) -> Option<Path> {
        let distance = self.water_distance();
        distance[start].is_finite().then(|| self.a_star(start, |cell| distance[cell], &IgnoringRivers))?
    }

    /// The cheapest way from `start` to a goal. `heuristic` gives a lower bound on the cost that is
    /// left from a cell, and the goals are the cells where that is 0.
    pub(super) fn a_star(
        &self,
        start: Cell,
        heuristic: impl Fn(Cell) -> f32,
        model: &impl CostModel,
    ) -> Option<Path> {
        let cell_at = |[x, y]: Offset| shifted(self.map.origin, [x.into(), y.into()]);
        let first: Offset = [0, 1].map(|axis| (start[axis] - self.map.origin[axis]) as u16);
        let mut visited = Visited::new(self, model);
        let slot = visited.slot(first);
        visited.nodes[slot as usize].cost = 0.0;
        let mut frontier = Frontier::new(Entry::new(heuristic(start), first, slot, 0.0));
        loop {
            // An entry is outdated once a cheaper way to its cell has been found.
            let is_current =
                |entry: &Entry| visited.nodes[entry.slot as usize].cost.to_bits() == entry.cost_bits;
            let entry = frontier.pop(|entry| {
                visited.prefetch(entry.slot);
                is_current(entry)
            })?;
            if !is_current(&entry) {
                continue;
            }
            let offset = entry.offset();
            let here = visited.nodes[entry.slot as usize];
            if heuristic(cell_at(offset)) == 0.0 {
                let came_from = |&offset: &Offset| {
                    let slot = visited.slot(offset) as usize;
                    (offset != first).then(|| stepped(offset, 7 - usize::from(visited.came_by[slot])))
                };
                let mut cells: Vec<Cell> =
                    std::iter::successors(Some(offset), came_from).map(cell_at).collect();
                cells.reverse();
                return Some(Path { cells, cost: here.cost });
            }
            let slots = visited.neighbour_slots(offset, entry.slot);
            let (costs, mut improved) = relax(here, &slots, &visited.nodes, model);
            while improved != 0 {
                let direction = improved.trailing_zeros() as usize % 8;
                improved &= improved - 1;
                let next = stepped(offset, direction);
                let slot = slots[direction];
                let cost = costs[direction];
                visited.nodes[slot as usize].cost = cost;
                visited.came_by[slot as usize] = direction as u8;
                frontier.push(Entry::new(cost + heuristic(cell_at(next)), next, slot, cost));
            }
        }
    }
}

/// The cost of reaching each neighbour by way of `here`, and a bit for each direction in which that is
/// the lowest so far. Bits take the place of branches, which could not be predicted.
#[inline(always)]
fn relax<Model: CostModel>(
    here: Node<Model::CellData>,
    slots: &[u32; 8],
    nodes: &[Node<Model::CellData>],
    model: &Model,
) -> ([f32; 8], u32) {
    let mut on_land = [0.0; 8];
    let mut known = [0.0; 8];
    let mut around = [here.data; 8];
    let mut walkable = 0;
    for direction in 0..8 {
        let there = nodes[slots[direction] as usize];
        on_land[direction] = step_length(STEPS[direction]) * (here.half_pace + there.half_pace);
        known[direction] = there.cost;
        around[direction] = there.data;
        walkable |= u32::from(there.half_pace < f32::INFINITY) << direction;
    }
    let mut costs = model.step_costs(&here.data, &around, on_land);
    let mut improved = 0;
    for direction in 0..8 {
        costs[direction] += here.cost;
        improved |= u32::from(costs[direction] < known[direction]) << direction;
    }
    // A walker cannot slip between two barred cells that touch at a corner.
    for (corner, sides) in CORNERS {
        let is_barred = walkable & (1 << sides[0] | 1 << sides[1]) == 0;
        improved &= !(u32::from(is_barred) << corner);
    }
    (costs, improved)
}
