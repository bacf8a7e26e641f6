//! A tile's meshes, in the flat map's axes with z up.

use crate::{
    World,
    grid::{Cell, Grid, Region, shifted},
    picture::mesh::ReliefMesh,
};
use bevy::{
    asset::RenderAssetUsages,
    mesh::{Indices, PrimitiveTopology},
    prelude::*,
};

/// The altitude of the block's underside.
pub(super) fn floor(map: Region) -> f32 {
    -0.035 * map.size[0].max(map.size[1]) as f32
}

/// Where a part lies in the map, which spans 0 to 1 along each axis.
pub(super) fn share_of_map(part: Region, map: Region) -> Rect {
    let size = |region: Region| Vec2::from(region.size.map(|side| side as f32));
    let corner = offset(part, map);
    Rect { min: corner / size(map), max: (corner + size(part)) / size(map) }
}

/// The cells from the map's north-west corner to the part's.
fn offset(part: Region, map: Region) -> Vec2 {
    [0, 1].map(|axis| (part.origin[axis] - map.origin[axis]) as f32).into()
}

fn position(surface: &ReliefMesh, vertex: Cell, map: Region) -> Vec3 {
    let [east, up, south] = surface.position(vertex);
    let corner = offset(surface.map, map);
    Vec3::new(corner.x + east, -corner.y - south, up)
}

fn sunlight(normal: Vec3) -> f32 {
    const SUN: Vec3 = Vec3::new(-0.48, 0.36, 0.8);
    0.5 + 0.62 * normal.dot(SUN).max(0.0)
}

/// The pairs of neighbouring vertices along each side, with the step that leads out of the tile.
fn rim(surface: &ReliefMesh) -> impl Iterator<Item = ([Cell; 2], Cell)> {
    let [east, south] = surface.altitudes.region().last();
    // Each side has its first and last pair's first vertex, the step along it, and the step out.
    let sides = [
        ([0, 0], [east - 1, 0], [1, 0], [0, -1]),
        ([0, south], [east - 1, south], [1, 0], [0, 1]),
        ([0, 0], [0, south - 1], [0, 1], [-1, 0]),
        ([east, 0], [east, south - 1], [0, 1], [1, 0]),
    ];
    sides.into_iter().flat_map(|(first, last, step, outward)| {
        Region::spanning(first, last).cells().map(move |from| ([from, shifted(from, step)], outward))
    })
}

/// Whether the side of a tile that faces `outward` lies on the map's edge.
fn is_map_edge(tile: Region, outward: Cell, map: Region) -> bool {
    ![tile.origin, tile.last()].into_iter().all(|corner| map.contains(shifted(corner, outward)))
}

/// The ground, with texture coordinates that span the whole map.
pub(super) fn top(surface: &ReliefMesh, slopes: &Grid<[f32; 2]>, map: Region) -> Mesh {
    let lattice = surface.altitudes.region();
    // Each vertex comes with how far it hangs below the ground.
    let mut vertices: Vec<(Cell, f32)> = lattice.cells().map(|vertex| (vertex, 0.0)).collect();
    let mut indices: Vec<u32> = surface.triangles().collect();
    // A skirt hides the crack beside a tile of another level of detail.
    let drop = 4.0 + 0.08 * surface.map.size[0].max(surface.map.size[1]) as f32;
    for (pair, _) in rim(surface).filter(|&(_, outward)| !is_map_edge(surface.map, outward, map)) {
        let [from, to] = pair.map(|vertex| lattice.index_of(vertex) as u32);
        let below = vertices.len() as u32;
        vertices.extend(pair.map(|vertex| (vertex, drop)));
        indices.extend([from, below, to, to, below, below + 1]);
    }
    let share = share_of_map(surface.map, map);
    let place = |&(vertex, drop): &(Cell, f32)| {
        let at = position(surface, vertex, map);
        at.with_z((at.z - drop).max(0.0))
    };
    let uv = |&(vertex, _): &(Cell, f32)| share.min + share.size() * Vec2::from(surface.uv(vertex));
    let light = |&(vertex, _): &(Cell, f32)| {
        let [east, south] = slopes[vertex];
        Vec3::splat(sunlight(Vec3::new(-east, south, 1.0).normalize())).extend(1.0)
    };
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, vertices.iter().map(place).collect::<Vec<_>>())
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, vertices.iter().map(uv).collect::<Vec<_>>())
        .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, vertices.iter().map(light).collect::<Vec<_>>())
        .with_inserted_indices(Indices::U32(indices))
}

/// The tile's share of the block's four walls: earth under land, and water under the sea.
pub(super) fn walls(surface: &ReliefMesh, world: &World) -> Option<Mesh> {
    const EARTH: Vec3 = Vec3::new(0.26, 0.17, 0.1);
    const WATER: Vec3 = Vec3::new(0.03, 0.17, 0.36);
    const BEDROCK: Vec3 = Vec3::new(0.035, 0.032, 0.036);
    let map = world.region();
    let mut positions = Vec::new();
    let mut colours = Vec::new();
    for ([from, to], outward) in rim(surface).filter(|&(_, outward)| is_map_edge(surface.map, outward, map)) {
        let light = 0.22 + sunlight(Vec3::new(outward[0] as f32, -outward[1] as f32, 0.0));
        for (vertex, is_top) in
            [(from, true), (from, false), (to, true), (to, true), (from, false), (to, false)]
        {
            let rim = position(surface, vertex, map);
            let cell = shifted(map.origin, [rim.x as i64, -rim.y as i64]);
            let colour = if !is_top || world.is_outside(map.nearest(cell)) {
                BEDROCK
            } else if rim.z > 0.0 {
                EARTH
            } else {
                WATER
            };
            positions.push(if is_top { rim } else { rim.with_z(floor(map)) });
            colours.push((colour * light).extend(1.0));
        }
    }
    (!positions.is_empty()).then(|| {
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, colours)
    })
}
