//! The land as a graph of a few thousand nodes, on which a layout can be judged in microseconds.

use crate::grid::Cell;

/// The longest walk from one node is this many units, so that any walk fits in 16 bits.
pub(super) const UNITS_IN_LONGEST_WALK: f32 = 25_000.0;

/// A piece of land: a tile of a board, or the cells that are nearest to the middle of a block.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The cell in its middle.
    pub cell: Cell,
    /// How many cells or tiles it stands for.
    pub area: f32,
    /// The summed value of their resources.
    pub worth: f32,
    /// How many of them can be built on.
    pub room: f32,
}

/// A node, and the walk to it.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub node: u16,
    pub walk: f32,
}

pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// Each pair of nodes that share sides, with the number of those sides.
    pub shared_sides: Vec<([u16; 2], u32)>,
    /// Walks to all nodes are kept as 16-bit multiples of this, "the graph's unit".
    pub unit: f32,
}

impl Graph {
    /// The sum of a figure over the nodes within `reach`. `walks` are in the graph's unit.
    pub fn sum_within(&self, walks: &[u16], reach: f32, figure: fn(&Node) -> f32) -> f32 {
        let reach_in_units = (reach / self.unit) as u16;
        let within = self.nodes.iter().zip(walks).filter(|(_, walk)| **walk <= reach_in_units);
        within.map(|(node, _)| figure(node)).sum()
    }
}
