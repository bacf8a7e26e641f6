//! Makes a landmass into a graph, with a node for each block of cells.

use super::{
    blocks::best_in_blocks,
    census::Wealth,
    graph::{Graph, Link, Node, UNITS_IN_LONGEST_WALK},
    measures::LEVEL_FLATNESS,
};
use crate::{
    grid::{Grid, squared_gap},
    travel::{StepCosts, Territories, dijkstra::Dijkstra},
    world::World,
};

/// How the cells of a landmass relate to the nodes of its graph.
pub(super) struct CoarseLand {
    pub step_costs: StepCosts,
    /// The side of a block, in cells.
    pub block: usize,
    /// Each cell's node, and the walk from it.
    pub nearest: Territories,
    /// For each node, the nodes whose cells touch its own.
    links: Vec<Vec<Link>>,
}

/// The side of the blocks that give each of `starts` some hundreds of nodes.
pub(super) fn block_side(land: &Grid<bool>, starts: usize) -> usize {
    (cell_count(land) as f64 / nodes_for(starts) as f64).sqrt().round().max(1.0) as usize
}

pub(super) fn cell_count(land: &Grid<bool>) -> usize {
    land.values().iter().filter(|&&is_land| is_land).count()
}

fn nodes_for(starts: usize) -> usize {
    (440 * starts).clamp(3500, 10_000)
}

impl CoarseLand {
    /// `land` is one landmass, or a landmass and its twins.
    pub fn with_graph(world: &World, land: &Grid<bool>) -> (Self, Graph) {
        let costs = StepCosts::new(&world.walking);
        let starts = world.scenario().sites.count as usize;
        let mut block = block_side(land, starts);
        let cells = loop {
            let cells = best_in_blocks(land.region(), block, |cell, block| {
                let middle = block.origin.map(|low| low + block.size[0] as i64 / 2);
                land[cell].then(|| -squared_gap(cell, middle) as f32)
            });
            // Thin land touches more blocks than its area suggests.
            if cells.len() <= 3 * nodes_for(starts) {
                break cells;
            }
            block *= 2;
        };
        let nearest = costs.territories(&cells, f32::INFINITY);
        let wealth = Wealth::of(world);
        let mut nodes: Vec<_> =
            cells.iter().map(|&cell| Node { cell, area: 0.0, worth: 0.0, room: 0.0 }).collect();
        for (cell, node, _) in nearest.claims() {
            nodes[node].area += 1.0;
            nodes[node].worth += wealth.at(cell) as f32;
            nodes[node].room += f32::from(world.layers.terrain.flatness(cell) >= LEVEL_FLATNESS);
        }
        let mut links = vec![Vec::new(); nodes.len()];
        let mut shared_sides = Vec::new();
        for ([one, other], border) in costs.borders(&nearest) {
            links[usize::from(one)].push(Link { node: other, walk: border.walk });
            links[usize::from(other)].push(Link { node: one, walk: border.walk });
            shared_sides.extend((border.sides > 0).then_some(([one, other], border.sides)));
        }
        let coarse = Self { step_costs: costs, block, nearest, links };
        // No walk on a landmass is longer than two that meet at the first node.
        let from_first = coarse.exact_walks_from(&[Link { node: 0, walk: 0.0 }]);
        let longest = from_first.into_iter().filter(|walk| walk.is_finite()).fold(block as f32, f32::max);
        (coarse, Graph { nodes, shared_sides, unit: longest / UNITS_IN_LONGEST_WALK })
    }

    pub fn neighbours(&self, node: usize) -> impl Iterator<Item = usize> {
        self.links[node].iter().map(|link| link.node.into())
    }

    /// The walk to each node, in the graph's `unit`, from a place with these links to some of them.
    pub fn walks_from(&self, links: &[Link], unit: f32) -> Vec<u16> {
        self.exact_walks_from(links).into_iter().map(|walk| (walk / unit) as u16).collect()
    }

    fn exact_walks_from(&self, links: &[Link]) -> Vec<f32> {
        let mut walks = vec![f32::INFINITY; self.links.len()];
        let mut search = Dijkstra::new(&mut walks, self.block as f32);
        for link in links {
            search.offer(link.node.into(), link.walk);
        }
        search.run(|search, node, so_far| {
            for link in &self.links[node] {
                search.offer(link.node.into(), so_far + link.walk);
            }
        });
        walks
    }
}
