//! The resources' icons as sprites, which stay sharp and upright at any zoom and in 3-D.

use super::{
    chunks::Chunks,
    params::DrawAssets,
    screen_mapping::ScreenMapping,
    sprite_batch::{SpriteBatch, TilesetMaterial},
    terrain_3d::Terrain3d,
};
use crate::{
    grid::centre_of,
    picture::{
        Painter, Zoom,
        marks::{Shape, Shapes},
        quadtree::GroundMesh,
    },
    shared::Shared,
    sort,
    swarm::Point,
};
use bevy::prelude::*;

/// In 3-D, cells crowd together towards the horizon, so single icons begin closer than on the flat map.
const SINGLE_ICONS_IN_3D: Zoom = Zoom(5);

#[derive(Component)]
pub(super) struct Icons;

/// Everything that the icons' mesh depends on. It is made again only when one of these changes.
#[derive(PartialEq)]
pub(super) struct IconInputs {
    clip_from_map: Mat4,
    viewport: Vec2,
    painter: Option<Shared<Painter>>,
    ground_mesh: Option<Shared<GroundMesh>>,
}

pub(super) fn spawn(mut assets: DrawAssets, material: Res<TilesetMaterial>) {
    assets.commands.spawn((Icons, material.empty_mesh(&mut assets.meshes)));
}

pub(super) fn draw(
    icons: Single<(&Mesh2d, &mut Transform), With<Icons>>,
    chunks: Res<Chunks>,
    terrain: Res<Terrain3d>,
    screen: Res<ScreenMapping>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut placed: Local<Option<IconInputs>>,
) {
    let now = IconInputs {
        clip_from_map: screen.clip_from_map,
        viewport: screen.size,
        painter: chunks.painter.clone().map(Shared),
        ground_mesh: terrain.ground_mesh().map(Shared),
    };
    if placed.as_ref() == Some(&now) {
        return;
    }
    *placed = Some(now);
    let mut batch = SpriteBatch::default();
    let shapes = if screen.is_flat() { on_flat_map(&chunks, &screen) } else { in_3d(&terrain, &screen) };
    batch.add_shapes(shapes.unwrap_or_default(), &screen, Vec2::ZERO);
    // Translucent meshes are sorted by their entities' z, and this one goes under the swarm.
    let (mesh, mut transform) = icons.into_inner();
    transform.translation = screen.in_front(screen.size / 2.0) * Vec3::new(1.0, 1.0, 0.9);
    if screen.is_flat() {
        transform.translation.z = screen.under_the_plane(0.3);
    }
    batch.write_to(mesh, transform.translation, &screen, &mut meshes);
}

/// The veins' icons. Closer up each deposit has its own, and those are painted into the chunks.
fn on_flat_map(chunks: &Chunks, screen: &ScreenMapping) -> Option<Shapes> {
    let painter =
        chunks.painter.as_ref().filter(|_| chunks.zoom.is_some_and(|zoom| !zoom.has_single_icons()))?;
    Some(veins(painter, screen, |_| true))
}

/// The icons of far veins and of near deposits, sorted from far to near.
fn in_3d(terrain: &Terrain3d, screen: &ScreenMapping) -> Option<Shapes> {
    let painter = terrain.painter()?;
    let ground_mesh = terrain.ground_mesh()?;
    let view = screen.perspective()?;
    let mut shapes = veins(painter, screen, |at| ground_mesh.zoom_at(at) < SINGLE_ICONS_IN_3D);
    for cell in terrain.regions_in_view(&view, SINGLE_ICONS_IN_3D).flat_map(|region| region.cells()) {
        let Some((tile, tint)) = painter.icon_at(cell).filter(|_| screen.shows(centre_of(cell))) else {
            continue;
        };
        let at = centre_of(cell);
        let size = (0.7 * screen.pixels_per_cell(at)).min(40.0);
        shapes.0.push(Shape::Sprite { at, nudge: [0.0, -0.35 * size], size, tile, tint });
    }
    let nearness = |shape: &Shape| match shape {
        Shape::Sprite { at, .. } => screen.pixels_per_cell(*at),
        Shape::Line { .. } => 0.0,
    };
    sort::ascending(&mut shapes.0, nearness);
    Some(shapes)
}

fn veins(painter: &Painter, screen: &ScreenMapping, is_far: impl Fn(Point) -> bool) -> Shapes {
    // Seen at a slant, the ground has less room on the screen.
    let slant = if screen.is_flat() { 1.0 } else { 0.65 };
    let mut shapes = Shapes::default();
    for vein in &painter.veins {
        let at = centre_of(vein.heart);
        if painter.has_room(vein, slant * screen.pixels_per_cell(at)) && is_far(at) && screen.shows(at) {
            painter.mark_vein(vein, &mut shapes);
        }
    }
    shapes
}
