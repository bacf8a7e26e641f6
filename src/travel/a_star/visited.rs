//! The cells that A* has reached. They are stored in square pages, each of which is filled in when the
//! search first gets there, so a short search on a large map touches little memory.

use super::cost_model::CostModel;
use crate::{
    grid::{Region, STEPS, shifted},
    travel::walking::Walking,
};

/// The side of a page, in cells.
const SIDE: usize = 64;
/// The slot that stands for every cell off the map. Nobody can walk there.
const OFF_THE_MAP: u32 = 0;

/// A cell, counted from the map's north-west corner.
pub(super) type Offset = [u16; 2];

/// What the search knows of one cell.
#[derive(Clone, Copy)]
pub(super) struct Node<CellData> {
    /// The cost of the cheapest way here so far.
    pub cost: f32,
    /// Half the cost of a step of length 1 here. It is infinite where nobody can walk.
    pub half_pace: f32,
    pub data: CellData,
}

impl<CellData: Default> Node<CellData> {
    fn barred() -> Self {
        Self { cost: f32::INFINITY, half_pace: f32::INFINITY, data: CellData::default() }
    }
}

/// The pages so far. A cell's *slot* is its index in `nodes` and `came_by`.
pub(super) struct Visited<'a, Model: CostModel> {
    walking: &'a Walking,
    model: &'a Model,
    /// Each page's first slot, or [`OFF_THE_MAP`] until it is filled in.
    pages: Vec<u32>,
    pub nodes: Vec<Node<Model::CellData>>,
    /// The direction in [`STEPS`] of the last step of the cheapest way to each cell.
    pub came_by: Vec<u8>,
}

impl<'a, Model: CostModel> Visited<'a, Model> {
    pub fn new(walking: &'a Walking, model: &'a Model) -> Self {
        let pages = vec![OFF_THE_MAP; walking.map.size.iter().map(|side| side.div_ceil(SIDE)).product()];
        Self { walking, model, pages, nodes: vec![Node::barred()], came_by: vec![0] }
    }

    #[inline]
    pub fn slot(&mut self, offset: Offset) -> u32 {
        let [x, y] = offset.map(usize::from);
        let [width, height] = self.walking.map.size;
        if x >= width || y >= height {
            return OFF_THE_MAP;
        }
        let page = y / SIDE * width.div_ceil(SIDE) + x / SIDE;
        if self.pages[page] == OFF_THE_MAP {
            self.pages[page] = self.add_page([x / SIDE * SIDE, y / SIDE * SIDE]);
        }
        self.pages[page] + (y % SIDE * SIDE + x % SIDE) as u32
    }

    /// The slots of a cell's neighbours, in the order of [`STEPS`].
    #[inline(always)]
    pub fn neighbour_slots(&mut self, offset: Offset, slot: u32) -> [u32; 8] {
        let is_clear_of_page_edge = |at: u16| (usize::from(at) + 1) % SIDE > 1;
        let mut slots = [OFF_THE_MAP; 8];
        if is_clear_of_page_edge(offset[0]) & is_clear_of_page_edge(offset[1]) {
            for (next, [dx, dy]) in slots.iter_mut().zip(STEPS) {
                *next = slot.wrapping_add((dx + dy * SIDE as i64) as u32);
            }
        } else {
            for (direction, next) in slots.iter_mut().enumerate() {
                *next = self.slot(stepped(offset, direction));
            }
        }
        slots
    }

    /// Reads the rows above and below a slot, so that they are in the cache when they are wanted.
    #[inline(always)]
    pub fn prefetch(&self, slot: u32) {
        for slot in [(slot as usize).wrapping_sub(SIDE), slot as usize + SIDE] {
            std::hint::black_box(self.nodes.get(slot).map(|node| node.cost.to_bits()));
        }
    }

    /// Fills in the page with this north-west corner, and gives its first slot.
    #[cold]
    fn add_page(&mut self, corner: [usize; 2]) -> u32 {
        let Walking { terrain, map, .. } = self.walking;
        let first = self.nodes.len();
        self.nodes.resize(first + SIDE * SIDE, Node::barred());
        self.came_by.resize(first + SIDE * SIDE, 0);
        let page = Region::new(shifted(map.origin, corner.map(|at| at as i64)), [SIDE; 2]).overlap(map);
        for (nodes, start) in self.nodes[first..].chunks_mut(SIDE).zip(page.row_starts()) {
            let biomes = terrain.biome.row(start, page.size[0]);
            let slopes = terrain.slope.row(start, page.size[0]);
            for (((node, &biome), &slope), x) in nodes.iter_mut().zip(biomes).zip(slopes).zip(start[0]..) {
                node.half_pace = self.walking.half_pace(biome, slope);
                node.data = self.model.cell_data([x, start[1]]);
            }
        }
        first as u32
    }
}

/// The neighbour in a direction. A step off the north or west edge wraps round to an offset past every map.
#[inline(always)]
pub(super) fn stepped([x, y]: Offset, direction: usize) -> Offset {
    let [dx, dy] = STEPS[direction % 8];
    [x.wrapping_add(dx as u16), y.wrapping_add(dy as u16)]
}
