//! Converts between world positions and screen positions, for any camera, flat or in 3-D.

use super::perspective::PerspectiveView;
use crate::{
    grid::{Region, cell_at},
    picture::quadtree::GroundMesh,
    swarm::Point,
};
use bevy::{math::Affine3A, prelude::*};
use std::sync::Arc;

/// This frame's view. Screen positions are logical pixels from the viewport's top left.
///
/// *Map space* has a cell as its unit, the map's north-west corner at the origin, south along −y and
/// altitude along z. *Scene space* is Bevy's world space, which the `MapTransform` takes it to.
#[derive(Resource)]
pub(in crate::app) struct ScreenMapping {
    pub(super) clip_from_map: Mat4,
    scene_from_clip: Mat4,
    map_from_scene: Affine3A,
    /// The viewport's size in logical pixels.
    pub size: Vec2,
    /// Physical pixels to a logical one.
    pub scale_factor: f32,
    /// The world position of map space's origin.
    origin: Point,
    eye: Vec3,
    /// The pixels that a cell covers where clip space has w = 1.
    focal_length: f32,
    /// The ground as it is drawn in 3-D. The flat map has none.
    ground_mesh: Option<Arc<GroundMesh>>,
}

impl ScreenMapping {
    /// Gives `None` if the viewport is empty, or a transform cannot be inverted.
    pub(super) fn new(
        camera: &Camera,
        projection: &Projection,
        transform: &Transform,
        placement: &Transform,
        map: Region,
        ground_mesh: Option<Arc<GroundMesh>>,
    ) -> Option<Self> {
        let clip_from_view = projection.get_clip_from_view();
        let size = camera.logical_viewport_size().filter(|size| size.min_element() >= 1.0)?;
        let magnification = (placement.scale.y / transform.scale.y).abs();
        let mapping = Self {
            clip_from_map: clip_from_view * transform.compute_affine().inverse() * placement.compute_affine(),
            map_from_scene: placement.compute_affine().inverse(),
            scene_from_clip: transform.compute_affine() * clip_from_view.inverse(),
            size,
            eye: transform.translation,
            focal_length: clip_from_view.y_axis.y.abs() * size.y / 2.0 * magnification,
            scale_factor: camera.target_scaling_factor()?,
            origin: map.origin.map(|at| at as f64),
            ground_mesh: ground_mesh.filter(|_| matches!(projection, Projection::Perspective(_))),
        };
        let is_finite = mapping.clip_from_map.is_finite()
            && mapping.scene_from_clip.is_finite()
            && mapping.map_from_scene.is_finite();
        is_finite.then_some(mapping)
    }
    pub fn is_flat(&self) -> bool {
        self.ground_mesh.is_none()
    }

    /// Gives `None` on the flat map.
    pub(super) fn perspective(&self) -> Option<PerspectiveView> {
        self.ground_mesh.as_ref().map(|_| PerspectiveView {
            clip_from_map: self.clip_from_map,
            eye: self.eye,
            focal_length: self.focal_length * self.scale_factor,
            origin: self.origin,
        })
    }

    /// The offset from a particle's place on the ground to where it is drawn, in pixels.
    pub fn particle_lift(&self) -> Vec2 {
        if self.is_flat() { Vec2::ZERO } else { Vec2::new(0.0, -12.0) }
    }

    /// The point of the ground at a world position, in map space.
    #[inline]
    fn on_ground(&self, at: Point) -> Vec3 {
        let altitude = self.ground_mesh.as_ref().map_or(0.0, |ground_mesh| ground_mesh.altitude(at));
        Vec3::new((at[0] - self.origin[0]) as f32, (self.origin[1] - at[1]) as f32, altitude)
    }

    fn world_position(&self, point: Vec3) -> Point {
        [self.origin[0] + f64::from(point.x), self.origin[1] - f64::from(point.y)]
    }

    fn is_underground(&self, point: Vec3) -> bool {
        let at = self.world_position(point);
        self.ground_mesh
            .as_ref()
            .is_some_and(|land| land.map.contains(cell_at(&at)) && point.z <= land.altitude(at))
    }

    pub(super) fn pixels_per_cell(&self, at: Point) -> f32 {
        self.focal_length / self.clip_from_map.row(3).dot(self.on_ground(at).extend(1.0))
    }

    /// Whether a place is on or near the screen, and not behind a hill.
    pub(super) fn shows(&self, at: Point) -> bool {
        let screen = Rect::from_corners(Vec2::ZERO, self.size).inflate(24.0);
        self.project(at).is_some_and(|pixel| screen.contains(pixel)) && !self.is_behind_a_hill(at)
    }

    pub(super) fn is_behind_a_hill(&self, at: Point) -> bool {
        const STEPS: u8 = 32;
        // The line of sight starts at the top of an icon, a few pixels above the ground. Most of what
        // could hide it is close by, so the samples along the line are densest there.
        let top = self.on_ground(at) + Vec3::Z * 6.0 / self.pixels_per_cell(at);
        let mut shares = (1..STEPS).map(|step| f32::from(step) / f32::from(STEPS));
        !self.is_flat() && shares.any(|share| self.is_underground(top.lerp(self.eye, share * share * share)))
    }

    /// The screen position of a place on the ground, or `None` if it is behind the camera.
    #[inline]
    pub fn project(&self, at: Point) -> Option<Vec2> {
        let clip = self.clip_from_map * self.on_ground(at).extend(1.0);
        (clip.w > 0.0).then(|| (Vec2::new(clip.x, -clip.y) / clip.w + 1.0) * self.size / 2.0)
    }

    /// The point in scene space that shows at a screen position, in front of everything else.
    pub fn in_front(&self, pixel: Vec2) -> Vec3 {
        self.at_depth(pixel, 0.95)
    }

    /// The z that sorts a translucent mesh this far under the map's plane, and so under a host's sprites.
    pub fn under_the_plane(&self, depth: f32) -> f32 {
        self.map_from_scene.inverse().transform_point3(Vec3::NEG_Z * depth).z
    }

    fn at_depth(&self, pixel: Vec2, depth: f32) -> Vec3 {
        let [x, y] = (pixel / self.size * 2.0 - 1.0).to_array();
        self.scene_from_clip.project_point3(Vec3::new(x, -y, depth))
    }

    /// The world position at a screen position. In 3-D it marches along the pointer's ray until that is
    /// underground, and then bisects the last step.
    pub fn pick(&self, pixel: Vec2) -> Option<Point> {
        const STEPS: u16 = 2048;
        let [near, far] =
            [1.0, 0.1].map(|depth| self.map_from_scene.transform_point3(self.at_depth(pixel, depth)));
        let ray = (far - near).normalize_or_zero();
        let Some(ground_mesh) = &self.ground_mesh else {
            return Some(self.world_position(near - ray * (near.z / ray.z)));
        };
        let to_floor = (ray.z < 0.0).then(|| -near.z / ray.z);
        // A ray that rises may still meet a mountain, but not beyond the map.
        let beyond = near.length() + (ground_mesh.map.size[0] + ground_mesh.map.size[1]) as f32;
        let stride = to_floor.map_or(beyond, |length| length.min(beyond)) / f32::from(STEPS);
        let is_hit = |length: &f32| self.is_underground(near + ray * *length);
        let hit = (0..=STEPS).map(|step| f32::from(step) * stride).find(is_hit).map(|length| {
            let halves = (1..12).map(|halvings| stride / f32::from(1u16 << halvings));
            halves.fold(length, |length, back| Some(length - back).filter(is_hit).unwrap_or(length))
        });
        hit.or(to_floor).map(|length| self.world_position(near + ray * length))
    }
}
