//! Places resources on the land.

use super::{
    kind::{Catalogue, ResourceSettings},
    rule::{GroundRow, Rule, clear_outside},
    veins::{VeinScratch, Veins},
};
use crate::{
    climate::Vegetation,
    grid::{Cell, Grid, Region},
    parallel,
    seed::{Seed, hash_cell, unit_in_row},
    terrain::{Placement, SurfaceType, Terrain},
};

/// Below this many cells, the kinds' noise is not worth handing to other threads.
const PARALLEL_CELLS: usize = 1 << 16;

/// One kind's rule and randomness over a region.
struct Placer<const N: usize> {
    rule: Rule,
    veins: Veins<N>,
    /// The key of each cell's own random number.
    key: u64,
}

impl<const N: usize> Placer<N> {
    /// The keys come from the kind's name, so adding or changing one kind never moves another.
    fn new(
        seed: &Seed,
        name: &str,
        kind: &ResourceSettings,
        placement: Placement,
        region: Region<N>,
    ) -> Self {
        Self {
            rule: Rule::new(kind, placement),
            veins: Veins::new(seed.key(&format!("veins of {name}")), kind.vein_scale, region),
            key: seed.key(&format!("deposits of {name}")),
        }
    }

    /// Calls `update` for each cell of a row, with whether its ground admits the kind, and its prospect.
    #[inline(always)]
    fn visit_row<T>(
        &self,
        start: Cell<N>,
        ground: &GroundRow,
        scratch: &mut VeinScratch,
        row: &mut [T],
        update: impl Fn(&mut T, bool, Prospect),
    ) {
        let rule = self.rule;
        let row_key = hash_cell(self.key, &start[1..]);
        let veins = self.veins.row(start, row.len(), scratch);
        let cells = row.iter_mut().zip(&ground.bits).zip(&ground.flatness).zip(veins);
        for (x, (((value, &bits), &flatness), &vein)) in cells.enumerate() {
            let limits = rule.limits(bits, flatness);
            let draw = unit_in_row(row_key, (start[0] as u32).wrapping_add(x as u32));
            let prospect = Prospect { margin: vein - limits.threshold, is_gap: draw >= limits.density };
            update(value, rule.admits(bits, flatness), prospect);
        }
    }
}

/// How near a cell comes to holding a kind, if its ground admits that.
#[derive(Clone, Copy, Default)]
pub(crate) struct Prospect {
    /// How far the vein noise is above the kind's threshold there. It is negative outside a vein.
    pub margin: f32,
    /// Whether the cell is one of the random gaps that fray a vein.
    pub is_gap: bool,
}

impl Prospect {
    #[inline(always)]
    pub fn is_placed(self) -> bool {
        (self.margin > 0.0) & !self.is_gap
    }
}

/// For each cell of the terrain, one bit for each kind that it holds, in catalogue order.
pub(crate) fn place<const N: usize>(
    seed: &Seed,
    catalogue: &Catalogue,
    placement: Placement,
    terrain: &Terrain<N>,
    vegetation: Option<&Grid<Vegetation, N>>,
) -> Grid<u32, N> {
    let region = terrain.region();
    let kinds = catalogue.iter().enumerate().filter(|(_, (_, kind))| kind.abundance > 0.0);
    let with_bit = |(index, (name, kind))| (1u32 << index, Placer::new(seed, name, kind, placement, region));
    let placers: Vec<_> = if region.count() < PARALLEL_CELLS {
        kinds.map(with_bit).collect()
    } else {
        parallel::map(kinds, with_bit)
    };
    Grid::from_rows_with(
        region,
        #[inline(always)]
        |(ground, scratch): &mut (GroundRow, VeinScratch), start, row: &mut [u32]| {
            ground.fill(terrain, vegetation, start, row.len());
            for &(bit, ref placer) in &placers {
                placer.visit_row(
                    start,
                    ground,
                    scratch,
                    row,
                    #[inline(always)]
                    |held, is_admitted, prospect| {
                        *held |= if is_admitted & prospect.is_placed() { bit } else { 0 }
                    },
                );
            }
            clear_outside(row, terrain, start);
        },
    )
}

/// Every cell's prospect of one kind, by which [`place`] decides.
pub(crate) fn prospects(
    seed: &Seed,
    name: &str,
    kind: &ResourceSettings,
    placement: Placement,
    terrain: &Terrain,
    vegetation: Option<&Grid<Vegetation>>,
) -> Grid<Prospect> {
    let region = terrain.region();
    let placer = Placer::new(seed, name, kind, placement, region);
    let mut prospects = Grid::blank(region);
    let mut ground = GroundRow::default();
    let mut scratch = VeinScratch::default();
    for start in region.row_starts() {
        ground.fill(terrain, vegetation, start, region.size[0]);
        let row = prospects.row_mut(start, region.size[0]);
        placer.visit_row(start, &ground, &mut scratch, row, |slot, _, prospect| *slot = prospect);
    }
    prospects
}

/// Whether a kind may lie on a cell at all, whatever its veins and its random number.
pub(crate) fn may_hold(
    kind: &ResourceSettings,
    terrain: &Terrain,
    vegetation: Option<Vegetation>,
    cell: Cell,
) -> bool {
    let ground_bits = terrain.biome[cell].bit() | vegetation.map_or(0, Vegetation::bit);
    !terrain.is(cell, SurfaceType::Outside)
        && Rule::new(kind, Placement::Veins).admits(ground_bits, terrain.flatness(cell))
}
