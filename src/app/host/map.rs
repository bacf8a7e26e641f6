//! What a host can ask about the map and its cells.

use super::territories::TerritoryOwners;
use crate::{
    Cell, Place, Vegetation,
    app::{
        graphics::{MapTransform, terrain_image},
        simulation::{ActiveWorld, Search},
    },
    grid::{cell_at, centre_of},
    picture::mesh::ReliefMesh,
    sites::balance::NOBODY,
};
use bevy::{
    asset::RenderAssetUsages,
    ecs::system::SystemParam,
    mesh::{Indices, PrimitiveTopology},
    prelude::*,
};

const MAX_MESH_VERTICES: usize = 1025;

/// Answers questions about the active world. There is none at first, so take it as `If<Map>`.
#[derive(SystemParam)]
pub struct Map<'w> {
    world: Res<'w, ActiveWorld>,
    transform: Res<'w, MapTransform>,
    search: Option<Res<'w, Search>>,
    territories: Option<Res<'w, TerritoryOwners>>,
}

impl Map<'_> {
    /// The world. Once the search has ended, it has the resources that were topped up, dealt or placed as prizes.
    pub fn world(&self) -> &crate::World {
        self.search
            .as_deref()
            .filter(|search| search.is_for(&self.world))
            .map_or(&self.world, Search::shown_world)
    }

    /// Where the middle of a cell lies in the scene.
    pub fn to_scene(&self, cell: Cell) -> Vec3 {
        self.transform.transform_point(self.world.to_bevy(centre_of(cell)).extend(0.0))
    }

    /// The cell at a point of the scene, or `None` off the map.
    pub fn to_cell(&self, point: Vec3) -> Option<Cell> {
        let local = self.transform.compute_affine().inverse().transform_point3(point);
        let [west, north] = self.world.region().origin;
        let cell = cell_at(&[west as f64 + f64::from(local.x), north as f64 - f64::from(local.y)]);
        (local.is_finite() && self.world.region().contains(cell)).then_some(cell)
    }

    /// The cell where a ray meets the flat map. `Camera::viewport_to_world` gives the pointer's ray.
    pub fn pick(&self, ray: Ray3d) -> Option<Cell> {
        let normal = Dir3::new(self.transform.rotation * Vec3::Z).ok()?;
        self.to_cell(
            ray.get_point(ray.intersect_plane(self.transform.translation, InfinitePlane3d { normal })?),
        )
    }

    /// A cell's height, biome, resources and more, or `None` off the map. If the fitness has no water
    /// term, the first call before the search has ended works out the distances to water.
    pub fn place(&self, cell: Cell) -> Option<Place> {
        self.world().place(cell)
    }

    /// What grows on a cell, if the map has a climate.
    pub fn vegetation(&self, cell: Cell) -> Option<Vegetation> {
        self.world.vegetation(cell)
    }

    /// The [index](crate::app::FoundSite::index) of the balanced start that a cell belongs to, once the search has ended.
    /// The first question walks the whole map.
    pub fn territory(&self, cell: Cell) -> Option<usize> {
        self.territories.as_ref()?.get()?.get(cell).filter(|&owner| owner != NOBODY).map(usize::from)
    }

    /// Whether a cell is land on the map, in a biome that `walking.biome_costs` does not block.
    pub fn is_walkable(&self, cell: Cell) -> bool {
        self.world.walking.is_walkable(cell)
    }

    /// The cells of the cheapest walk, both ends included, if there is one. It searches at once, so
    /// a long walk on a large map can take more than a frame.
    pub fn path(&self, from: Cell, to: Cell) -> Option<Vec<Cell>> {
        self.world.walking.walk_between(from, to).map(|path| path.cells)
    }

    /// The land as a mesh with normals and UVs, of at most 1025 vertices a side. As in `terrain.glb`,
    /// x is east, y is up and z is south, a unit is a cell, and the sea is level at 0.
    pub fn mesh(&self) -> Mesh {
        let surface = ReliefMesh::of_land(&self.world, MAX_MESH_VERTICES);
        let vertices = || surface.altitudes.region().cells();
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_attribute(
                Mesh::ATTRIBUTE_POSITION,
                vertices().map(|vertex| surface.position(vertex)).collect::<Vec<_>>(),
            )
            .with_inserted_attribute(
                Mesh::ATTRIBUTE_NORMAL,
                vertices().map(|vertex| surface.normal(vertex)).collect::<Vec<_>>(),
            )
            .with_inserted_attribute(
                Mesh::ATTRIBUTE_UV_0,
                vertices().map(|vertex| surface.uv(vertex)).collect::<Vec<_>>(),
            )
            .with_inserted_indices(Indices::U32(surface.triangles().collect()))
    }

    /// The shaded land and its rivers, without marks, for [`Map::mesh`] or a minimap. It has at most 2048 pixels a side.
    pub fn image(&self) -> Image {
        terrain_image(&self.world)
    }
}
