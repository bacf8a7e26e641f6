//! A landmass as a coarse graph, on which a layout can be judged in microseconds.

use super::{blocks::best_in_blocks, census::Wealth, measures::LEVEL_FLATNESS};
use crate::{
    grid::{Cell, Grid, squared_gap},
    travel::{StepCosts, Territories, dijkstra::Dijkstra},
    world::World,
};

/// The longest walk from one node is this many units, so that any walk fits in 16 bits.
const UNITS_IN_LONGEST_WALK: f32 = 25_000.0;

/// A place in the middle of a block of land. It stands for the cells that are nearest to it on foot.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub cell: Cell,
    /// How many cells it stands for.
    pub area: f32,
    /// The summed value of their resources.
    pub worth: f32,
    /// How many of them are level enough to build on.
    pub room: f32,
}

/// A node, and the walk to it.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub node: u16,
    pub walk: f32,
}

/// A node for each block of a landmass, linked to the nodes whose cells touch its own.
pub(super) struct Graph {
    /// The side of a block, in cells.
    pub block: usize,
    pub nodes: Vec<Node>,
    /// Each cell's node, and the walk from it.
    pub nearest: Territories,
    links: Vec<Vec<Link>>,
    /// Each pair of nodes whose cells share sides, with the number of those sides.
    pub shared_sides: Vec<([u16; 2], u32)>,
    /// The walk that 1 stands for in [`Graph::walks_from`].
    pub unit: f32,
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

impl Graph {
    /// `land` is one landmass, or a landmass and its twins.
    pub fn new(world: &World, costs: &StepCosts, land: &Grid<bool>) -> Self {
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
        let mut graph = Self { block, nodes, nearest, links, shared_sides, unit: 1.0 };
        // No walk on a landmass is longer than two that meet at the first node.
        let from_first = graph.exact_walks_from(&[Link { node: 0, walk: 0.0 }]);
        let longest = from_first.into_iter().filter(|walk| walk.is_finite()).fold(block as f32, f32::max);
        graph.unit = longest / UNITS_IN_LONGEST_WALK;
        graph
    }

    pub fn neighbours(&self, node: usize) -> impl Iterator<Item = usize> {
        self.links[node].iter().map(|link| link.node.into())
    }

    /// The walk to each node, in the graph's unit, from a place with these links to some of them.
    pub fn walks_from(&self, links: &[Link]) -> Vec<u16> {
        self.exact_walks_from(links).into_iter().map(|walk| (walk / self.unit) as u16).collect()
    }

    fn exact_walks_from(&self, links: &[Link]) -> Vec<f32> {
        let mut walks = vec![f32::INFINITY; self.nodes.len()];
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
