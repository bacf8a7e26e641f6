//! The ground in 3-D: a quadtree of surfaces, finer where the eye is near.

use super::{
    Layer, Zoom,
    mesh::{ReliefMesh, land_altitude, rise},
};
use crate::{
    grid::{Cell, Grid, Region, cell_at, shifted},
    sort,
    swarm::Point,
    terrain::Biome,
    world::World,
};
use std::sync::Arc;

/// The most squares along a quad's side. A quad's picture is one chunk.
const SQUARES: usize = 48;

/// A node of the quadtree: a square of the map, by its zoom and its place counted from the map's corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Quad(pub Zoom, Cell);

impl Quad {
    pub fn region(self, map: Region) -> Region {
        let side = self.0.chunk_cells();
        Region::new(shifted(map.origin, self.1.map(|index| index * side as i64)), [side; 2]).overlap(&map)
    }

    /// Quads that cover the map once, split for as long as `is_too_coarse`.
    pub fn covering(map: Region, is_too_coarse: impl Fn(Self) -> bool) -> Vec<Self> {
        let mut quads = Vec::new();
        let mut open = vec![Self(Zoom::fitting(map, 256), [0, 0])];
        while let Some(quad @ Self(zoom, place)) = open.pop() {
            if zoom < Zoom::at_most(f64::MAX) && is_too_coarse(quad) {
                let quarters = Region::new(place.map(|at| 2 * at), [2, 2]).cells();
                let quarters = quarters.map(|place| Self(Zoom(zoom.0 + 1), place));
                open.extend(quarters.filter(|quarter| quarter.region(map).count() > 0));
            } else {
                quads.push(quad);
            }
        }
        quads
    }
}

/// How high the ground stands in 3-D, in cells, at any level of detail. It shows the land or the fitness.
pub(crate) struct Altitudes {
    pub world: World,
    /// The range of the fitness, if that stands up and not the land.
    fitness: Option<[f32; 2]>,
    /// Cells of altitude for a unit of height.
    pub(super) rise: f32,
}

impl Altitudes {
    pub fn of_land(world: &World) -> Self {
        // Any steeper, and the picture would smear down the slopes.
        Self { world: world.clone(), fitness: None, rise: 0.62 * rise(world) }
    }

    #[cfg(feature = "app")]
    pub fn of_fitness(world: &World) -> Self {
        let rise = 0.14 * world.region().size[0].max(world.region().size[1]) as f32;
        Self { world: world.clone(), fitness: Some(Layer::Fitness.range(world)), rise }
    }

    /// The mean altitude within `reach` cells. Any water there sets it, so that no water is tilted.
    pub fn around(&self, at: Point, reach: f64) -> f32 {
        let world = &self.world;
        let map = self.world.region();
        let span = |axis: usize| {
            let cells = (at[axis] - reach).floor() as i64..(at[axis] + reach).ceil() as i64;
            let weight =
                move |cell: i64| (1.0 - (cell as f64 + 0.5 - at[axis]).abs() / reach).max(0.0) as f32;
            cells.step_by((reach as usize / 4).max(1)).map(move |cell| (cell, weight(cell)))
        };
        let mut sum = 0.0;
        let mut total = 0.0;
        let mut water = f32::INFINITY;
        for (y, down) in span(1) {
            for (x, across) in span(0) {
                let cell = map.nearest([x, y]);
                let altitude = match self.fitness {
                    Some(range) => {
                        self.rise * Layer::Fitness.share(&world.layers, None, cell, range).max(0.0)
                    }
                    None => land_altitude(world, cell) * self.rise,
                };
                if self.fitness.is_none() && world.layers.terrain.biome[cell] == Biome::Water {
                    water = water.min(if world.is_lake(cell) { altitude } else { 0.0 });
                }
                sum += altitude * down * across;
                total += down * across;
            }
        }
        if water.is_finite() { water } else { sum / total }
    }

    /// A quad's surface, and its slopes to the east and south, which run on smoothly into its neighbours'.
    pub fn surface(&self, quad: Quad) -> (ReliefMesh, Grid<[f32; 2]>) {
        let map = quad.region(self.world.region());
        let reach = (quad.0.chunk_cells() as f64 / SQUARES as f64).max(1.0);
        let squares = map.size.map(|side| (side as f64 / reach - 1e-6).ceil());
        let pitch = [0, 1].map(|axis| map.size[axis] as f64 / squares[axis]);
        let lattice = Region::new([0, 0], squares.map(|count| count as usize + 1));
        let altitudes = Grid::from_cells(lattice.grown(1), |vertex| {
            let along = |axis: usize| (vertex[axis] * map.size[axis] as i64) as f64 / squares[axis];
            self.around([0, 1].map(|axis| map.origin[axis] as f64 + along(axis)), reach)
        });
        let slopes = Grid::from_cells(lattice, |vertex| {
            let near = |step: Cell| altitudes[shifted(vertex, step)];
            let gains = [near([1, 0]) - near([-1, 0]), near([0, 1]) - near([0, -1])];
            [0, 1].map(|axis| gains[axis] / (2.0 * pitch[axis] as f32))
        });
        (ReliefMesh { map, altitudes: altitudes.map(lattice, |altitude| altitude) }, slopes)
    }
}

/// The surfaces that are drawn. Together they cover the map once.
pub(crate) struct GroundMesh {
    pub map: Region,
    /// Along a Z-order curve, on which each quad is one stretch.
    quads: Vec<DrawnQuad>,
}

struct DrawnQuad {
    /// Where it begins on the Z-order curve.
    start: u64,
    #[cfg_attr(not(feature = "app"), expect(dead_code, reason = "only the window asks for it"))]
    zoom: Zoom,
    mesh: Arc<ReliefMesh>,
}

impl GroundMesh {
    pub fn new(map: Region, surfaces: impl Iterator<Item = (Quad, Arc<ReliefMesh>)>) -> Self {
        let mut quads: Vec<_> = surfaces
            .map(|(quad, mesh)| DrawnQuad { start: z_order(map, mesh.map.origin), zoom: quad.0, mesh })
            .collect();
        sort::by_key(&mut quads, |quad| quad.start);
        Self { map, quads }
    }

    fn quad_at(&self, at: Point) -> &DrawnQuad {
        let place = z_order(self.map, self.map.nearest(cell_at(&at)));
        &self.quads[self.quads.partition_point(|quad| quad.start <= place) - 1]
    }

    /// The altitude of what is drawn at a world position, or at the nearest edge.
    pub fn altitude(&self, at: Point) -> f32 {
        self.quad_at(at).mesh.altitude(at)
    }

    #[cfg(feature = "app")]
    pub fn zoom_at(&self, at: Point) -> Zoom {
        self.quad_at(at).zoom
    }
}

/// A cell's place on a Z-order curve: the bits of its column and row, interleaved.
fn z_order(map: Region, cell: Cell) -> u64 {
    let [x, y] = [0, 1].map(|axis| {
        // Spreads the bits apart, by ever smaller steps.
        [16, 8, 4, 2, 1].into_iter().fold((cell[axis] - map.origin[axis]) as u64, |bits, step| {
            (bits | bits << step) & (u64::MAX / ((1 << step) + 1))
        })
    });
    x | y << 1
}
