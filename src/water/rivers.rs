//! Rivers: the cells that enough land drains through.

use super::{
    descent::{OUTLET, PIT, downstream, steepest_descent, upstream_order},
    drainage::join_pits,
};
use crate::{
    grid::{Cell, Grid, Region, STEPS, Strides, Twins, shifted},
    schema::settings,
    terrain::{Biome, SurfaceType, Terrain},
};

settings! {
    /// Rivers.
    RiverSettings {
        /// Whether the map has rivers.
        enabled: bool = true;
        /// A cell is river once more than this many cells drain through it. Lower gives more rivers.
        threshold: u32 = 160, 1..=100_000_000;
    }
}

/// Where the water of each cell of a map goes, and where there is enough of it for a river.
#[derive(Debug)]
pub(crate) struct Rivers {
    /// An index in [`STEPS`], or [`OUTLET`].
    directions: Grid<u8>,
    /// The number of cells that drain through each river cell, weighed by their rain, and 0 elsewhere.
    pub flow: Grid<u32>,
}

impl Rivers {
    pub fn new(terrain: &Terrain, twins: &Twins, settings: &RiverSettings, rain: Option<&Grid<f32>>) -> Self {
        let map = twins.map;
        let mut directions = steepest_descent(&terrain.height, map, &terrain.biome, Biome::Water, None);
        let lakes = terrain.surface_types.as_ref().map(|surface_types| {
            drain_to_outside(&mut directions, surface_types);
            pool_lakes(&mut directions, surface_types)
        });
        let mut flow = join_pits(&mut directions, &terrain.height);
        if twins.are_equal() {
            directions = drain_twins_alike(&directions, twins);
        }
        accumulate(&directions, flow.values_mut(), rain);
        let mut rivers = Self { directions, flow };
        // However little a lake is fed, a river leaves it.
        for lake in lakes.into_iter().flatten() {
            let mut next = Some(lake);
            while let Some(cell) = next.filter(|&cell| rivers.flow[cell] <= settings.threshold) {
                rivers.flow.set(cell, settings.threshold + 1);
                next = rivers.downstream(cell);
            }
        }
        // A cell on a mirror sends its water to one side only. The other side gets the same river.
        twins.agree_on(&mut rivers.flow, u32::max);
        // Only rivers keep their flow.
        for (flows, biomes) in rivers.flow.values_mut().chunks_mut(map.size[0]).zip(terrain.biome.rows(map)) {
            for (flow, &biome) in flows.iter_mut().zip(biomes) {
                *flow *= u32::from((*flow > settings.threshold) & (biome != Biome::Water));
            }
        }
        rivers
    }

    /// Where the water goes next, unless it leaves the land or the map here.
    pub fn downstream(&self, cell: Cell) -> Option<Cell> {
        STEPS.get(usize::from(self.directions[cell])).map(|&step| shifted(cell, step))
    }
}

/// Directions that are the same for all twins. On symmetric land they differ only where ways tie.
///
/// Each cell follows the twin that is the fewest steps from an outlet. That number then falls
/// with every step, so water cannot go round in a circle.
fn drain_twins_alike(directions: &Grid<u8>, twins: &Twins) -> Grid<u8> {
    let strides = Strides::new(twins.map);
    let mut steps_left: Grid<u32> = Grid::blank(twins.map);
    let steps = steps_left.values_mut();
    for index in upstream_order(directions) {
        steps[index] = steps[strides.follow(index, directions.values()[index])] + 1;
    }
    Grid::from_slow_cells(twins.map, &|cell| {
        let nearest = twins.of(cell).enumerate().min_by_key(|&(_, twin)| (steps_left[twin], twin));
        let (sector, twin) = nearest.unwrap_or((0, cell));
        let Some(step) = STEPS.get(usize::from(directions[twin])) else { return OUTLET };
        let own_step = twins.undo_vector(step.map(|by| by as f64), sector).map(|by| by as i64);
        STEPS.iter().position(|&step| step == own_step).map_or(OUTLET, |direction| direction as u8)
    })
}

/// Counts the cells that drain through each cell, itself included. Rain weighs them.
fn accumulate(directions: &Grid<u8>, flows: &mut [u32], rain: Option<&Grid<f32>>) {
    /// Rain is counted in sixteenths of the usual rainfall, because whole numbers add up alike in any order.
    const PARTS: u32 = 16;
    /// In millimetres a year.
    const USUAL_RAINFALL: f32 = 900.0;
    let Some(rain) = rain else {
        flows.fill(1);
        return downstream(directions, |from, to| flows[to] += flows[from]);
    };
    for (flow, rain) in flows.iter_mut().zip(rain.values()) {
        *flow = (rain * (PARTS as f32 / USUAL_RAINFALL) + 0.5) as u32;
    }
    downstream(directions, |from, to| flows[to] = flows[to].saturating_add(flows[from]));
    flows.iter_mut().for_each(|flow| *flow /= PARTS);
}

/// Land beside a cell outside the map is an outlet, as on the map's edge.
fn drain_to_outside(directions: &mut Grid<u8>, surface_types: &Grid<SurfaceType>) {
    let map = directions.region();
    let kinds = map.cells().zip(surface_types.rows(map).flatten());
    for (outside, _) in kinds.filter(|(_, kind)| **kind == SurfaceType::Outside) {
        Region::around(outside, 1).overlap(&map).cells().for_each(|cell| directions.set(cell, OUTLET));
    }
}

/// Makes each lake drain to one of its cells, as a pit with one way out. Gives those cells.
fn pool_lakes(directions: &mut Grid<u8>, surface_types: &Grid<SurfaceType>) -> Vec<Cell> {
    let map = directions.region();
    let inner = map.shrunk(1);
    let directions = directions.values_mut();
    let mut pits = Vec::new();
    for pit in inner.cells().filter(|&cell| surface_types[cell] == SurfaceType::Lake) {
        let mut frontier = vec![(pit, PIT)];
        let is_new = directions[map.index_of(pit)] == OUTLET;
        pits.extend(is_new.then_some(pit));
        while let Some((cell, direction)) = frontier.pop() {
            if inner.contains(cell)
                && surface_types[cell] == SurfaceType::Lake
                && directions[map.index_of(cell)] == OUTLET
            {
                directions[map.index_of(cell)] = direction;
                frontier.extend((0..).zip(STEPS).map(|(index, step)| (shifted(cell, step), 7 - index)));
            }
        }
    }
    pits
}
