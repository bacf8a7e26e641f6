//! Finds the thin strip of land in which the cheapest road must lie.
//!
//! A graded step costs several times the least that A* may assume, so A* alone searches nearly all the
//! land within the road's length. Two searches that start at the ends and meet halfway cover about half
//! of that, and can run at the same time. But they may choose another of two equally cheap roads, which
//! would change saved scenarios. So A* still lays the road, inside the corridor, where it chooses as it
//! would on the whole map.

use super::bed::{Heading, PackedBeds, RoadBed, building_costs};
use crate::{
    grid::{Cell, Strides},
    parallel,
    travel::{dijkstra::Dijkstra, walking::Walking},
};

/// A way that costs this much more than the cheapest is still in the corridor. That is more than
/// rounding, in the packed beds and in the sums, can change its cost by.
const TOLERANCE: f32 = 1.001;
/// The cells that each search expands in its first round. After each round they look whether they have met.
const FIRST_ROUND: usize = 2000;
/// Each round is longer than the last by this many cells.
const ROUND_GROWTH: usize = 1000;

/// The cells on the cheapest ways between two ends.
#[derive(Default)]
pub(super) struct Corridor {
    /// For each cell of the beds, the cost of the road from the start to it.
    from_start: Vec<f32>,
    /// For each cell of the beds, the cost of the road from it to the goal.
    to_goal: Vec<f32>,
    /// The most that a way in the corridor costs.
    limit: f32,
}

impl Corridor {
    /// Whether the cell at this index of the beds is in the corridor.
    pub fn contains(&self, index: usize) -> bool {
        self.from_start[index] + self.to_goal[index] <= self.limit
    }

    #[cfg(test)]
    pub fn widen_to_whole_map(&mut self) {
        self.limit = f32::INFINITY;
    }

    /// Becomes the corridor between two cells, in the same memory. It gives `None` if no road can join them.
    pub fn find(&mut self, walking: &Walking, beds: &PackedBeds, start: Cell, goal: Cell) -> Option<()> {
        let [start, goal] = [start, goal].map(|cell| beds.region().index_of(cell));
        let ground = Ground { walking, beds, strides: Strides::new(beds.region()) };
        let (mut forward, mut backward) = parallel::join(
            || ground.search_from(start, &mut self.from_start),
            || ground.search_from(goal, &mut self.to_goal),
        );

        let mut cheapest = f32::INFINITY;
        let mut round = FIRST_ROUND;
        while cheapest.is_infinite() {
            if forward.is_finished() || backward.is_finished() {
                return None;
            }
            parallel::join(
                || forward.advance(round, |search, index, cost| ground.expand_forward(search, index, cost)),
                || backward.advance(round, |search, index, cost| ground.expand_backward(search, index, cost)),
            );
            let by_way_of = |index: usize| forward.costs()[index] + backward.costs()[index];
            // A few cells are enough to show whether the searches have met.
            let ends = [start, goal];
            if forward.frontier().step_by(16).chain(ends).any(|index| by_way_of(index).is_finite()) {
                cheapest = forward.frontier().chain(ends).map(by_way_of).fold(f32::INFINITY, f32::min);
            }
            round += ROUND_GROWTH;
        }
        let limit = cheapest * TOLERANCE;

        // Each search now goes on to the other's end, but only through cells that may be in the corridor.
        let finished_below = forward.finished_below();
        backward.advance(usize::MAX, |search, index, cost| {
            let least_from_start = forward.costs()[index].min(finished_below);
            if least_from_start + cost <= limit {
                ground.expand_backward(search, index, cost);
            }
        });
        forward.run(|search, index, cost| {
            if cost + backward.costs()[index] <= limit {
                ground.expand_forward(search, index, cost);
            }
        });
        self.limit = limit;
        Some(())
    }
}

/// What both searches read.
struct Ground<'a> {
    walking: &'a Walking,
    beds: &'a PackedBeds,
    strides: Strides,
}

impl Ground<'_> {
    fn search_from<'a>(&self, end: usize, costs: &'a mut Vec<f32>) -> Dijkstra<'a> {
        costs.clear();
        costs.resize(self.beds.region().count(), f32::INFINITY);
        let mut search = Dijkstra::new(costs, self.walking.cheapest_pace());
        search.offer(end, 0.0);
        search
    }

    fn expand_forward(&self, search: &mut Dijkstra, index: usize, cost: f32) {
        self.expand(search, index, cost, Heading::ToNeighbours);
    }

    fn expand_backward(&self, search: &mut Dijkstra, index: usize, cost: f32) {
        self.expand(search, index, cost, Heading::FromNeighbours);
    }

    /// Offers a search the steps between the cell at `index` and its neighbours.
    #[inline(always)]
    fn expand(&self, search: &mut Dijkstra, index: usize, cost: f32, heading: Heading) {
        let mut neighbours = [0; 8];
        let mut around = [RoadBed::default(); 8];
        for direction in 0..8 {
            neighbours[direction] = self.strides.follow(index, direction as u8);
            around[direction] = self.beds.get(neighbours[direction]);
        }
        let steps = building_costs(self.walking, &self.beds.get(index), &around, heading);
        // One bit for each step that is an improvement takes the place of branches, which could not be predicted.
        let mut improved = 0u32;
        for direction in 0..8 {
            let is_better = cost + steps[direction] < search.costs()[neighbours[direction]];
            improved |= u32::from(is_better) << direction;
        }
        while improved != 0 {
            let direction = improved.trailing_zeros() as usize % 8;
            improved &= improved - 1;
            search.offer(neighbours[direction], cost + steps[direction]);
        }
    }
}
