//! Chooses the camera that the map is drawn for.

use super::{options::MapTransform, screen_mapping::ScreenMapping, terrain_3d::Terrain3d};
use crate::app::simulation::ActiveWorld;
use bevy::{camera::visibility::RenderLayers, prelude::*};

/// Marks the camera that the map is drawn for. Without one, the first active `Camera2d` is taken.
/// The camera must have no parent entity.
#[derive(Component, Reflect, Clone, Copy, Debug, Default)]
#[reflect(Component, Default)]
// Saved scenes name it by the path that it was released with.
#[type_path = "terraswarm::app::graphics::screen_mapping"]
pub struct MapCamera;

/// Marks the camera of one pane of a race, which shows the map and the swarm with this index.
/// All panes have the same size and the same view, so the first serves as the map's camera.
#[derive(Component)]
pub(in crate::app) struct PaneCamera(pub usize);

type CameraRoles = (Option<&'static PaneCamera>, Has<MapCamera>);

/// The render layer of a swarm's marks. In a race each swarm has its own, which only its pane's camera sees.
pub(in crate::app) fn swarm_layer(index: usize, is_race: bool) -> RenderLayers {
    RenderLayers::layer(if is_race { 1 + index } else { 0 })
}

/// Makes this frame's [`ScreenMapping`], or removes it if no camera can show the map.
pub(super) fn update_mapping(
    mut commands: Commands,
    cameras: Query<(&Camera, &Projection, &Transform, CameraRoles), With<Camera2d>>,
    world: Res<ActiveWorld>,
    terrain: Res<Terrain3d>,
    placement: Res<MapTransform>,
) {
    let active = cameras.iter().filter(|(camera, ..)| camera.is_active);
    let chosen =
        active.min_by_key(|&(.., (pane, is_marked))| (pane.map_or(usize::MAX, |pane| pane.0), !is_marked));
    let mapping = chosen.and_then(|(camera, projection, transform, _)| {
        ScreenMapping::new(camera, projection, transform, &placement, world.region(), terrain.ground_mesh())
    });
    match mapping {
        Some(mapping) => commands.insert_resource(mapping),
        None => commands.remove_resource::<ScreenMapping>(),
    }
}
