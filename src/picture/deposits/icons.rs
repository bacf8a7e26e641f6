//! Which veins have an icon at which scale.

use super::{Vein, richness::blocks_over, veins::vein_block};
use crate::{
    grid::{Grid, Region, centre_of},
    picture::{Painter, shapes::Shapes, tileset::Tile},
};

impl Painter {
    /// Whether a vein's icon keeps clear of all others at this scale.
    pub fn has_room(&self, vein: &Vein, pixels_per_cell: f32) -> bool {
        let pixels_needed = if self.shows_one_kind() {
            24.0
        } else if self.is_subdued() {
            48.0
        } else {
            27.0
        };
        vein.clearance * pixels_per_cell >= pixels_needed
    }

    /// For each block, a bit for each shown kind that has a vein there with room for its icon.
    pub(super) fn marked_blocks(&self, blocks: Region, block: usize, pixels_per_cell: f32) -> Grid<u32> {
        let side = vein_block(self.world.region());
        let mut marked = Grid::new(blocks, vec![0; blocks.count()]);
        let cells =
            Region::new(blocks.origin.map(|at| at * block as i64), blocks.size.map(|count| count * block));
        let may_reach = |vein: &&Vein| cells.grown((vein.field.len() + 4) * side).contains(vein.heart);
        for vein in self.veins.iter().filter(may_reach).filter(|vein| self.has_room(vein, pixels_per_cell)) {
            let parts = vein.field.iter().map(|at| Region::new(at.map(|at| at * side as i64), [side; 2]));
            for at in parts.flat_map(|part| blocks_over(part, block).overlap(&blocks).cells()) {
                marked.set(at, marked[at] | 1 << self.kinds[vein.kind].bit);
            }
        }
        marked
    }

    pub fn mark_vein(&self, vein: &Vein, shapes: &mut Shapes) {
        let at = centre_of(vein.heart);
        let kind = &self.kinds[vein.kind];
        if self.shows_one_kind() {
            shapes.sprite(at, 22.0, Tile::DISC, [255, 255, 255, 215]);
        }
        shapes.sprite(at, if self.is_subdued() { 14.0 } else { 16.5 }, kind.tile, kind.tint);
    }
}
