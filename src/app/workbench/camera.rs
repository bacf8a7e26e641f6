//! The workbench's cameras, which show the [`View`]: one for the whole window, or one for each pane of a race.

use super::view::{View, settle_view};
use crate::{
    app::{
        graphics::{MapCamera, PaneCamera, Terrain3d, swarm_layer},
        schedule::{Busy, TerraswarmSet},
        simulation::ActiveWorld,
    },
    picture::BACKDROP,
};
use bevy::{
    camera::{CameraOutputMode, Viewport, visibility::RenderLayers},
    prelude::*,
};

/// The 3-D view's angle from the top of the viewport to its bottom, in radians.
const FIELD_OF_VIEW: f32 = 0.55;

pub(in crate::app) fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn_camera).add_systems(
        Update,
        (settle_view, arrange_panes, aim_cameras)
            .chain()
            .in_set(TerraswarmSet::Aim)
            .run_if(resource_exists::<ActiveWorld>),
    );
}

fn backdrop() -> ClearColorConfig {
    let [red, green, blue] = BACKDROP;
    Color::srgb_u8(red, green, blue).into()
}

fn spawn_camera(mut commands: Commands) {
    // The overlay has soft edges of its own, and MSAA costs a quarter of a software-rendered frame.
    commands.spawn((Camera2d, Camera { clear_color: backdrop(), ..default() }, MapCamera, Msaa::Off));
}

/// Keeps a camera for each pane. They draw first, and the window's camera then adds only the interface.
fn arrange_panes(
    mut commands: Commands,
    view: Res<View>,
    window_camera: Single<(Entity, &mut Camera), With<MapCamera>>,
    mut panes: Query<(Entity, &PaneCamera, &mut Camera), Without<MapCamera>>,
    mut busy: ResMut<Busy>,
) {
    let (entity, mut window_camera) = window_camera.into_inner();
    let pane_count = panes.iter().count();
    if pane_count != view.panes.len() {
        let has_panes = !view.panes.is_empty();
        window_camera.clear_color = if has_panes { ClearColorConfig::None } else { backdrop() };
        commands.entity(entity).insert(if has_panes {
            RenderLayers::none()
        } else {
            RenderLayers::default()
        });
        // A new camera learns its size only at the end of the frame.
        busy.0 = true;
    }
    let scale = window_camera.target_scaling_factor().unwrap_or(1.0);
    let window = window_camera.physical_target_size().unwrap_or(UVec2::ONE);
    let viewport = |pane: &Rect| {
        let physical_size = (pane.size() * scale).round().as_uvec2().max(UVec2::ONE);
        let mut viewport =
            Viewport { physical_position: (pane.min * scale).round().as_uvec2(), physical_size, ..default() };
        // The window may have shrunk since the panes were laid out.
        viewport.clamp_to_size(window);
        viewport
    };
    for (entity, &PaneCamera(index), mut camera) in &mut panes {
        match view.panes.get(index) {
            Some(pane) => camera.viewport = Some(viewport(pane)),
            None => commands.entity(entity).despawn(),
        }
    }
    for (index, pane) in view.panes.iter().enumerate().skip(pane_count) {
        let camera = Camera {
            order: -10 + index as isize,
            viewport: Some(viewport(pane)),
            // Clearing covers the whole window, so only the first pane does it.
            clear_color: if index == 0 { backdrop() } else { ClearColorConfig::None },
            output_mode: CameraOutputMode::Skip,
            ..default()
        };
        commands.spawn((Camera2d, camera, PaneCamera(index), swarm_layer(index, true).with(0), Msaa::Off));
    }
}

type IsOurCamera = Or<(With<MapCamera>, With<PaneCamera>)>;

fn aim_cameras(
    mut cameras: Query<(&Camera, &mut Transform, &mut Projection), IsOurCamera>,
    view: Res<View>,
    world: Res<ActiveWorld>,
    terrain: Res<Terrain3d>,
) {
    for (camera, mut transform, mut projection) in &mut cameras {
        let Some(size) = camera.logical_viewport_size().filter(|size| size.min_element() >= 1.0) else {
            continue;
        };
        let cells_per_pixel = view.zoom.recip() as f32;
        // A camera that covers the whole window steps aside, to centre the view between the panels.
        let aside = ((size / 2.0 - view.area.center()) * Vec2::new(1.0, -1.0) * cells_per_pixel).extend(0.0);
        let target = world.to_bevy(view.centre.into());
        let Some(altitude) = terrain.steady_altitude(view.centre.into()) else {
            *transform = Transform::from_translation(target.extend(0.0) + aside)
                .with_scale(Vec2::splat(cells_per_pixel).extend(1.0));
            let area = Rect::from_center_size(Vec2::ZERO, size);
            *projection = Projection::Orthographic(OrthographicProjection {
                area,
                ..OrthographicProjection::default_2d()
            });
            continue;
        };
        let distance = size.y / 2.0 * cells_per_pixel / (FIELD_OF_VIEW / 2.0).tan();
        let rotation = Quat::from_rotation_z(view.yaw) * Quat::from_rotation_x(view.tilt);
        let target = target.extend(if view.is_fitted() { 0.0 } else { altitude });
        let eye = target + rotation * (aside + Vec3::Z * distance);
        // The eye rises over a hill that it would otherwise be inside.
        let under_eye = view.centre + ((eye - target).truncate() * Vec2::new(1.0, -1.0)).as_dvec2();
        let lowest = terrain.steady_altitude(under_eye.into()).unwrap_or(0.0) + distance / 12.0;
        *transform = Transform::from_translation(eye.with_z(eye.z.max(lowest))).with_rotation(rotation);
        *projection = Projection::Perspective(PerspectiveProjection {
            fov: FIELD_OF_VIEW,
            aspect_ratio: size.x / size.y,
            near: distance / 10.0,
            far: 1e6,
            ..default()
        });
    }
}
