//! A map as a relief mesh, for the 3-D view and for glTF.

use crate::{
    grid::{Cell, Grid, Region, shifted},
    swarm::Point,
    terrain::SurfaceType,
    world::World,
};

/// A mesh of the ground. It has altitudes in cells, on a lattice of vertices that spans the map from edge to edge.
#[derive(Clone)]
pub(crate) struct ReliefMesh {
    pub map: Region,
    pub altitudes: Grid<f32>,
}

impl ReliefMesh {
    /// Has a vertex for each cell, or at most `max_vertices` a side.
    fn new(map: Region, max_vertices: usize, altitude: impl Fn(Cell) -> f32 + Sync) -> Self {
        let coarseness = map.size[0].max(map.size[1]).div_ceil(max_vertices);
        let lattice = Region::new([0, 0], map.size.map(|side| side.div_ceil(coarseness).max(2)));
        let altitudes = Grid::from_cells(lattice, |vertex| {
            let edge = |axis: usize, index: i64| index * map.size[axis] as i64 / lattice.size[axis] as i64;
            let first = [0, 1].map(|axis| edge(axis, vertex[axis]));
            let size = [0, 1].map(|axis| (edge(axis, vertex[axis] + 1) - first[axis]).max(1) as usize);
            let block = Region::new(shifted(map.origin, first), size);
            block.cells().map(&altitude).sum::<f32>() / block.count() as f32
        });
        Self { map, altitudes }
    }

    /// The land, with the sea as a level floor at altitude 0.
    pub fn of_land(world: &World, max_vertices: usize) -> Self {
        let rise = rise(world);
        Self::new(world.region(), max_vertices, |cell| land_altitude(world, cell) * rise)
    }

    /// A vertex's place on the map, from 0 to 1.
    pub fn uv(&self, vertex: Cell) -> [f32; 2] {
        [0, 1].map(|axis| vertex[axis] as f32 / (self.altitudes.region().size[axis] - 1) as f32)
    }

    /// East, up and south, in cells from the map's north-west corner.
    pub fn position(&self, vertex: Cell) -> [f32; 3] {
        let [u, v] = self.uv(vertex);
        [u * self.map.size[0] as f32, self.altitudes[vertex], v * self.map.size[1] as f32]
    }

    pub fn normal(&self, vertex: Cell) -> [f32; 3] {
        let near = |step: Cell| self.position(self.altitudes.region().nearest(shifted(vertex, step)));
        let west = near([-1, 0]);
        let east = near([1, 0]);
        let north = near([0, -1]);
        let south = near([0, 1]);
        let normal =
            [(west[1] - east[1]) / (east[0] - west[0]), 1.0, (north[1] - south[1]) / (south[2] - north[2])];
        let length = normal.iter().map(|part| part * part).sum::<f32>().sqrt();
        normal.map(|part| part / length)
    }

    /// Vertex numbers, three to a triangle, anticlockwise from above.
    pub fn triangles(&self) -> impl Iterator<Item = u32> + use<> {
        let lattice = self.altitudes.region();
        Region::new([0, 0], lattice.size.map(|side| side - 1)).cells().flat_map(move |corner| {
            [[0, 0], [0, 1], [1, 0], [1, 0], [0, 1], [1, 1]]
                .map(|step| lattice.index_of(shifted(corner, step)) as u32)
        })
    }

    /// The altitude of the triangle at a world position, or at the nearest edge.
    pub fn altitude(&self, at: Point) -> f32 {
        let lattice = self.altitudes.region();
        let [x, y] = [0, 1].map(|axis| {
            let share =
                ((at[axis] - self.map.origin[axis] as f64) / self.map.size[axis] as f64).clamp(0.0, 1.0);
            (share * (lattice.size[axis] - 1) as f64) as f32
        });
        let corner = |step: Cell| self.altitudes[lattice.nearest(shifted([x as i64, y as i64], step))];
        let across = x.fract();
        let down = y.fract();
        let east = corner([1, 0]);
        let south = corner([0, 1]);
        if across + down <= 1.0 {
            let near = corner([0, 0]);
            near + (east - near) * across + (south - near) * down
        } else {
            let far = corner([1, 1]);
            far + (south - far) * (1.0 - across) + (east - far) * (1.0 - down)
        }
    }
}

/// Cells of altitude for a unit of height.
pub(super) fn rise(world: &World) -> f32 {
    let [width, height] = world.region().size;
    // The steepest ground stands at about 60°, unless that would make spires of the map.
    (2.0 / world.layers.terrain.max_slope).min(0.4 * width.max(height) as f32)
}

/// A cell's height above the sea.
#[inline]
pub(super) fn land_altitude(world: &World, cell: Cell) -> f32 {
    let terrain = &world.layers.terrain;
    let water_level = world.scenario().terrain.water_level as f32;
    let is_floor = terrain.is(cell, SurfaceType::Sea) || terrain.is(cell, SurfaceType::Outside);
    if is_floor { 0.0 } else { (terrain.height[cell] - water_level).max(0.0) }
}
