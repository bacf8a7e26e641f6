//! Chooses the camera that the map is drawn for.

use super::{options::MapTransform, screen_mapping::ScreenMapping, terrain_3d::Terrain3d};
use crate::app::simulation::ActiveWorld;
use bevy::prelude::*;

/// Marks the camera that the map is drawn for. Without one, the first active `Camera2d` is taken.
/// The camera must have no parent entity.
#[derive(Component, Reflect, Clone, Copy, Debug, Default)]
#[reflect(Component, Default)]
// Saved scenes name it by the path that it was released with.
#[type_path = "terraswarm::app::graphics::screen_mapping"]
pub struct MapCamera;

/// Makes this frame's [`ScreenMapping`], or removes it if no camera can show the map.
pub(super) fn update_mapping(
    mut commands: Commands,
    cameras: Query<(&Camera, &Projection, &Transform, Has<MapCamera>), With<Camera2d>>,
    world: Res<ActiveWorld>,
    terrain: Res<Terrain3d>,
    placement: Res<MapTransform>,
) {
    let active = cameras.iter().filter(|(camera, ..)| camera.is_active);
    let chosen = active.min_by_key(|&(.., is_marked)| !is_marked);
    let mapping = chosen.and_then(|(camera, projection, transform, _)| {
        ScreenMapping::new(camera, projection, transform, &placement, world.region(), terrain.landscape())
    });
    match mapping {
        Some(mapping) => commands.insert_resource(mapping),
        None => commands.remove_resource::<ScreenMapping>(),
    }
}
