//! Finds the map's veins, and how much room each has for its icon.

use super::{
    ShownKind,
    richness::{EDGE, FINEST_BLOCK, blocks_over, richness},
};
use crate::{
    grid::{Cell, Patch, Region, Twins, patches, squared_gap},
    parallel, sort,
    terrain::Placement,
    world::World,
};

/// The most blocks a side in which veins are sought.
const MAX_BLOCKS: usize = 1024;

/// A patch in which one kind of resource lies thickly.
pub(crate) struct Vein {
    /// A cell near its middle.
    pub heart: Cell,
    /// Its place among the shown kinds.
    pub(super) kind: usize,
    /// Its area as a share of its kind's largest, so that rare kinds get icons too.
    rank: f32,
    /// The distance to the nearest vein of a higher rank, in cells.
    pub(super) clearance: f32,
    /// Its blocks.
    pub(super) field: Vec<Cell>,
}

/// Whether deposits lie in veins. Scattered ones form no fields, and are shown cell by cell.
#[inline]
pub(in crate::picture) fn has_veins(world: &World) -> bool {
    world.scenario().terrain.placement == Placement::Veins
}

/// The side of the blocks in which a map's veins are sought, in cells.
pub(super) fn vein_block(map: Region) -> usize {
    map.size[0].max(map.size[1]).div_ceil(MAX_BLOCKS).next_power_of_two().max(FINEST_BLOCK)
}

/// The veins of all shown kinds, the highest rank first.
pub(in crate::picture) fn find_veins(world: &World, kinds: &[ShownKind]) -> Vec<Vein> {
    let map = world.region();
    let block = vein_block(map);
    let mut veins: Vec<Vein> = parallel::map(0..kinds.len(), |kind| veins_of(world, kinds, kind, block))
        .into_iter()
        .flatten()
        .collect();
    sort::by(&mut veins, |a, b| b.rank.total_cmp(&a.rank).then((a.kind, a.heart).cmp(&(b.kind, b.heart))));
    let twins = world.twins();
    let mut veins: Vec<Vein> = veins
        .iter()
        .flat_map(|vein| (0..twins.count()).map(|sector| vein.twin(twins, sector, block)))
        .collect();
    measure_clearances(&mut veins, map, 16 * block);
    // Twins show their icons together or not at all.
    for set in veins.chunks_mut(twins.count()) {
        let least = set.iter().map(|vein| vein.clearance).fold(f32::INFINITY, f32::min);
        set.iter_mut().for_each(|vein| vein.clearance = least);
    }
    veins
}

impl Vein {
    fn twin(&self, twins: &Twins, sector: usize, block: usize) -> Self {
        let block = block as i64;
        let twin_block =
            |at: &Cell| twins.cell(at.map(|at| at * block), sector).map(|at| at.div_euclid(block));
        Self {
            heart: twins.map.nearest(twins.cell(self.heart, sector)),
            field: self.field.iter().map(twin_block).collect(),
            ..*self
        }
    }
}

/// The veins of one kind. On a symmetric map they are only those among the originals.
fn veins_of(world: &World, kinds: &[ShownKind], kind: usize, block: usize) -> Vec<Vein> {
    let map = world.region();
    let held = &world.layers.resources;
    let blocks = blocks_over(map, block);
    let Some(richness) = richness(held, &kinds[kind], blocks, block) else { return Vec::new() };
    let vein = |field: Patch| {
        let sum = field.cells().fold([0; 2], |sum, at| [sum[0] + at[0], sum[1] + at[1]]);
        let middle = sum.map(|sum| sum / field.size() as i64);
        // A crescent's middle lies outside it.
        let richest = field.cells().map(|at| richness[at]).fold(0.0, f32::max);
        let core = field.cells().filter(|&at| richness[at] >= 0.7 * richest);
        let centre = core.min_by_key(|&at| squared_gap(at, middle))?.map(|at| at * block as i64);
        let deposits = map.ball(centre, 3 * block).filter(|&cell| held[cell] >> kinds[kind].bit & 1 == 1);
        let heart = deposits.min_by_key(|&cell| squared_gap(cell, centre))?;
        Some(Vein {
            heart,
            kind,
            rank: field.size() as f32,
            clearance: f32::INFINITY,
            field: field.cells().collect(),
        })
    };
    let is_original = |cell: Cell| world.twins().original(cell) == cell;
    let is_in_vein = |at: Cell| richness[at] > EDGE && is_original(at.map(|at| at * block as i64));
    let mut veins: Vec<Vein> = patches(blocks, is_in_vein).filter_map(vein).collect();
    let largest = veins.iter().map(|vein| vein.rank).fold(1.0, f32::max);
    veins.iter_mut().for_each(|vein| vein.rank /= largest);
    veins
}

/// Gives each vein its distance to the nearest earlier one. Hearts are kept in square buckets of this `side`.
fn measure_clearances(veins: &mut [Vein], map: Region, side: usize) {
    let buckets = blocks_over(map, side);
    let mut earlier: Vec<Vec<Cell>> = vec![Vec::new(); buckets.count()];
    for vein in veins {
        let home = vein.heart.map(|at| at.div_euclid(side as i64));
        for reach in (0..).map(|doublings| 1 << doublings) {
            let near = Region::around(home, reach).overlap(&buckets);
            let hearts = near.cells().flat_map(|bucket| &earlier[buckets.index_of(bucket)]);
            let gap = hearts.map(|&heart| squared_gap(heart, vein.heart)).min();
            vein.clearance = gap.map_or(f32::INFINITY, |gap| (gap as f32).sqrt());
            if vein.clearance <= (reach * side) as f32 || near == buckets {
                break;
            }
        }
        earlier[buckets.index_of(home)].push(vein.heart);
    }
}
