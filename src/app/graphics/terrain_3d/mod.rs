//! The map in 3-D: a lit block of land in square tiles, which are rebuilt in the background as the camera moves.
//!
//! Each tile is an opaque 2-D mesh with real depth. Light is baked into its vertices, which spares
//! the build Bevy's PBR renderer and keeps the view smooth without a graphics card.

mod builder;
mod meshes;

use super::{
    paint_job::{PaintContext, PaintJob},
    params::{DrawAssets, visible_if},
    perspective::PerspectiveView,
    screen_mapping::ScreenMapping,
    territories::DrapedTint,
    textures::opaque,
};
use crate::{
    grid::Region,
    parallel,
    picture::{
        Painter, Zoom,
        mesh::ReliefMesh,
        quadtree::{GroundMesh, Quad},
    },
    swarm::Point,
};
use bevy::{camera::visibility::NoFrustumCulling, math::Affine2, platform::collections::HashMap, prelude::*};
use builder::{BuiltTile, TileBuilder};
use std::sync::Arc;

/// The tiles of the 3-D view. It is empty while the map is flat.
#[derive(Resource, Default)]
pub(in crate::app) struct Terrain3d {
    /// What built the spawned tiles.
    builder: Option<TileBuilder>,
    /// The surfaces of the spawned tiles, for looking up altitudes.
    ground_mesh: Option<Arc<GroundMesh>>,
    spawned: HashMap<Quad, SpawnedTile>,
    job: PaintJob<Rebuild>,
}

/// A change of tiles that is ready to be shown.
struct Rebuild {
    builder: TileBuilder,
    /// All the tiles that are to be shown.
    wanted: Vec<Quad>,
    /// Those among them that are not spawned yet.
    built: Vec<BuiltTile>,
}

struct SpawnedTile {
    surface: Arc<ReliefMesh>,
    /// The lowest and highest altitude of its meshes, in cells.
    altitudes: [f32; 2],
    ground: Entity,
    /// A child of `ground`, with the same mesh, that shows the territories.
    tint: Entity,
}

impl Terrain3d {
    pub(super) fn ground_mesh(&self) -> Option<Arc<GroundMesh>> {
        self.ground_mesh.clone()
    }

    pub fn painter(&self) -> Option<&Painter> {
        self.builder.as_ref().map(|builder| &*builder.painter)
    }

    /// The ground's altitude, whatever the level of detail. The camera follows this one, because the
    /// detail depends on the camera and must not move it in turn.
    pub fn steady_altitude(&self, at: Point) -> Option<f32> {
        self.builder.as_ref().map(|builder| builder.altitudes.around(at, 3.0))
    }

    /// The cells of the tiles on the screen that have at least this zoom.
    pub(super) fn regions_in_view(&self, view: &PerspectiveView, zoom: Zoom) -> impl Iterator<Item = Region> {
        let close = self.spawned.iter().filter(move |(key, _)| key.0 >= zoom).map(|(_, tile)| tile);
        close.filter(|tile| view.sees(tile.surface.map, tile.altitudes)).map(|tile| tile.surface.map)
    }

    fn keep_only(&mut self, commands: &mut Commands, kept: &[Quad]) {
        for (_, tile) in self.spawned.extract_if(|key, _| !kept.contains(key)) {
            commands.entity(tile.ground).despawn();
        }
    }
}

/// Swaps in the finished tiles all at once, so that the ground never has a gap or an overlap.
pub(super) fn spawn_built_tiles(
    mut terrain: ResMut<Terrain3d>,
    mut assets: DrawAssets,
    tint: Res<DrapedTint>,
    mut context: PaintContext,
) {
    if context.display.relief.is_none() {
        return std::mem::take(&mut *terrain).keep_only(&mut assets.commands, &[]);
    }
    let Some(Rebuild { builder, wanted, built }) = terrain.job.poll(&mut context) else { return };
    let is_same_picture = terrain.painter().is_some_and(|painter| std::ptr::eq(painter, &*builder.painter));
    terrain.keep_only(&mut assets.commands, if is_same_picture { &wanted } else { &[] });
    let map = builder.painter.world.region();
    for tile in built {
        terrain.spawned.insert(tile.key, spawn_tile(tile, map, &tint, &mut assets));
    }
    let surfaces = terrain.spawned.iter().map(|(&key, tile)| (key, tile.surface.clone()));
    terrain.ground_mesh = Some(GroundMesh::new(map, surfaces).into());
    terrain.builder = Some(builder);
    // The camera has yet to see the new ground.
    context.busy.0 = true;
}

fn spawn_tile(tile: BuiltTile, map: Region, tint: &DrapedTint, assets: &mut DrawAssets) -> SpawnedTile {
    let BuiltTile { surface, top, walls, picture, .. } = tile;
    // The mesh's texture coordinates span the whole map, and its picture only the tile.
    let share = meshes::share_of_map(surface.map, map);
    let uv_transform =
        Affine2::from_scale_angle_translation(share.size().recip(), 0.0, -share.min / share.size());
    let picture = assets.images.add(picture);
    let material = assets.materials.add(ColorMaterial { uv_transform, ..opaque(Some(picture)) });
    let top = assets.meshes.add(top);
    let mut spawn = |mesh: Handle<Mesh>, material: Handle<ColorMaterial>| {
        assets.commands.spawn((Mesh2d(mesh), MeshMaterial2d(material), NoFrustumCulling)).id()
    };
    let ground = spawn(top.clone(), material);
    let tint = spawn(top, tint.material.clone());
    let walls = walls.map(|walls| spawn(assets.meshes.add(walls), assets.materials.add(opaque(None))));
    for child in walls.into_iter().chain([tint]) {
        assets.commands.entity(child).insert(ChildOf(ground));
    }
    let [_, highest] = surface.altitudes.range(surface.altitudes.region());
    SpawnedTile { surface: surface.into(), altitudes: [meshes::floor(map), highest], ground, tint }
}

/// Hides the tiles that are off the screen, and starts on those that the view lacks.
pub(super) fn build_missing_tiles(
    mut terrain: ResMut<Terrain3d>,
    mut commands: Commands,
    mut context: PaintContext,
    tint: Res<DrapedTint>,
    screen: Option<Res<ScreenMapping>>,
) {
    let Some(heights) = context.display.relief else { return };
    let view = screen.and_then(|screen| screen.perspective());
    for tile in terrain.spawned.values() {
        let is_seen = view.is_none_or(|view| view.sees(tile.surface.map, tile.altitudes));
        commands.entity(tile.ground).insert_if_neq(visible_if(is_seen));
        commands.entity(tile.tint).insert_if_neq(visible_if(tint.is_shown));
    }
    if terrain.job.can_start() {
        let builder = terrain
            .builder
            .clone()
            .filter(|builder| builder.matches(context.world.get(), &context.style(), heights));
        let reusable: Vec<Quad> = terrain.spawned.keys().copied().filter(|_| builder.is_some()).collect();
        let is_complete = builder
            .as_ref()
            .is_some_and(|builder| builder.tiles_for(view).iter().all(|key| reusable.contains(key)));
        if !is_complete {
            terrain.job.start(&mut context, move |world, style| {
                let builder = builder.unwrap_or_else(|| TileBuilder::new(world, style, heights));
                let wanted = builder.tiles_for(view);
                let missing = wanted.iter().filter(|key| !reusable.contains(key));
                let built = parallel::map(missing, |&key| builder.build(key));
                Rebuild { builder, wanted, built }
            });
        }
    }
}
