//! What a step of a graded road costs to build.

use crate::{
    grid::{CORNERS, Cell, Grid, Region, STEPS, shifted, step_length},
    seed::{hash_cell, unit},
    travel::walking::Walking,
};

/// The extra cost of a step that climbs or falls at `terrain.max_slope`. It grows with the square of the grade.
const GRADE_COST: f32 = 12.0;
/// The extra cost of a step in each biome, from water up to mountains. It sends a road to the lowest pass.
const ALTITUDE_COST: [f32; 7] = [0.0, 0.0, 0.0, 0.4, 1.2, 4.0, 40.0];
/// The extra cost of a step into a river, so that a road keeps to one bank.
const BRIDGE_COST: f32 = 5.0;
/// The most that boggy or stony patches add to a step. They keep a road on a plain off the grid's axes.
const ROUGHNESS_COST: f32 = 1.2;
/// The side of such a patch, in cells.
const PATCH_SIDE: i64 = 3;
/// The share of a step's cost that is left on a road that is already there.
pub(super) const PAVED_SHARE: f32 = 0.35;

/// What decides the cost of building on a cell.
#[derive(Clone, Copy, Default)]
pub(super) struct RoadBed {
    /// See [`Walking::half_pace`].
    half_pace: f32,
    height: f32,
    roughness_cost: f32,
    biome: u8,
    is_river: bool,
    is_paved: bool,
}

impl RoadBed {
    /// The bed of a cell of the map.
    #[inline(always)]
    pub fn new(walking: &Walking, cell: Cell, is_paved: bool) -> Self {
        let terrain = &walking.terrain;
        let biome = terrain.biome[cell];
        let patch = cell.map(|at| at.div_euclid(PATCH_SIDE));
        Self {
            half_pace: walking.half_pace(biome, terrain.slope[cell]),
            height: terrain.height[cell],
            roughness_cost: ROUGHNESS_COST * unit(hash_cell(0, &patch)) as f32,
            biome: biome as u8,
            is_river: walking.is_river(cell),
            is_paved,
        }
    }
}

/// The beds of a whole map, with a rim that nobody can walk on.
///
/// Each is packed into three words, which makes a large map quicker to set up and to search. That rounds
/// the roughness down by up to 1/50,000.
pub(super) struct PackedBeds(Grid<[u32; 3]>);

impl PackedBeds {
    /// A bed's last word has its biome in the lowest byte, then these two bits, and its roughness in the upper half.
    const RIVER: u32 = 1 << 8;
    const PAVED: u32 = 1 << 9;
    const ROUGHNESS_STEP: f32 = 1.0 / 50_000.0;

    pub fn new(walking: &Walking) -> Self {
        let pack = |bed: RoadBed| {
            let roughness = (bed.roughness_cost * (1.0 / Self::ROUGHNESS_STEP)) as u32;
            let river = if bed.is_river { Self::RIVER } else { 0 };
            [bed.half_pace.to_bits(), bed.height.to_bits(), roughness << 16 | river | u32::from(bed.biome)]
        };
        let map = walking.map;
        Self(Grid::from_rows(map.grown(1), |start, row: &mut [[u32; 3]]| {
            row.fill(pack(RoadBed { half_pace: f32::INFINITY, ..RoadBed::default() }));
            if map.contains(shifted(start, [1, 0])) {
                for (packed, x) in row[1..].iter_mut().zip(map.origin[0]..map.end(0)) {
                    *packed = pack(RoadBed::new(walking, [x, start[1]], false));
                }
            }
        }))
    }

    /// The map with its rim. Indices count in this.
    pub fn region(&self) -> Region {
        self.0.region()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> RoadBed {
        let [half_pace, height, rest] = self.0.values()[index];
        RoadBed {
            half_pace: f32::from_bits(half_pace),
            height: f32::from_bits(height),
            roughness_cost: (rest >> 16) as f32 * Self::ROUGHNESS_STEP,
            biome: rest as u8,
            is_river: rest & Self::RIVER != 0,
            is_paved: rest & Self::PAVED != 0,
        }
    }

    pub fn is_paved(&self, cell: Cell) -> bool {
        self.0[cell][2] & Self::PAVED != 0
    }

    pub fn pave(&mut self, cell: Cell) {
        self.0.row_mut(cell, 1)[0][2] |= Self::PAVED;
    }
}

/// Which way the steps between a cell and its neighbours go.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Heading {
    ToNeighbours,
    FromNeighbours,
}

/// The costs of building the eight steps between a cell and those round it, in the order of [`STEPS`].
/// A step that cannot be walked costs infinity.
#[inline(always)]
pub(super) fn building_costs(
    walking: &Walking,
    here: &RoadBed,
    around: &[RoadBed; 8],
    heading: Heading,
) -> [f32; 8] {
    // A diagonal step passes between two cells. They may hold a river, or both bar the way.
    let mut crosses_river = [false; 8];
    let mut is_barred = [false; 8];
    for (corner, [one, other]) in CORNERS {
        crosses_river[corner] = around[one].is_river & around[other].is_river;
        is_barred[corner] = around[one].half_pace.is_infinite() & around[other].half_pace.is_infinite();
    }
    let bridge_cost = BRIDGE_COST + walking.river_cost;
    let mut costs = [0.0; 8];
    for (direction, cost) in costs.iter_mut().enumerate() {
        let there = &around[direction];
        let end = if heading == Heading::ToNeighbours { there } else { here };
        let length = step_length(STEPS[direction]);
        let to_walk = length * (here.half_pace + there.half_pace);
        let grade = (there.height - here.height) / (length * walking.terrain.max_slope);
        let earthworks = GRADE_COST * (grade * grade).min(25.0)
            + ALTITUDE_COST[usize::from(end.biome).min(ALTITUDE_COST.len() - 1)]
            + end.roughness_cost;
        let bridge = if end.is_river | crosses_river[direction] { bridge_cost } else { 0.0 };
        let open = if end.is_paved { PAVED_SHARE * to_walk } else { to_walk + length * earthworks + bridge };
        *cost = if is_barred[direction] { f32::INFINITY } else { open };
    }
    costs
}
