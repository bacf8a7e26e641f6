//! Where the user is looking, and how that moves.

use crate::{
    app::{graphics::Terrain3d, schedule::Busy, simulation::ActiveWorld},
    grid::Region,
};
use bevy::{math::DVec2, prelude::*};

/// The closest view, in logical pixels per cell.
const MAX_ZOOM: f64 = 72.0;
/// How far from the map the view may go, in cells. Further out an `f32` would make the picture shake.
const MAX_EXCURSION: f64 = 200_000.0;
/// The place and zoom that the cameras show, flat from above or orbiting in 3-D.
#[derive(Resource, Clone, Debug, PartialEq)]
pub(in crate::app) struct View {
    /// The world position in the middle of `area`.
    pub centre: DVec2,
    /// Logical pixels per cell at the centre.
    pub zoom: f64,
    /// How far the 3-D view is turned from facing north, in radians.
    pub yaw: f32,
    /// The 3-D view's angle from straight down, in radians.
    pub tilt: f32,
    /// The part of the camera's viewport that shows the map, in logical pixels. That is what the
    /// panels leave free of the window, or in a race the whole of a pane.
    pub area: Rect,
    /// In a race, each swarm's place in the window. They are all of one size.
    pub panes: Vec<Rect>,
    mode: ViewMode,
    /// The map that the view was last settled on.
    map: Option<Region>,
}

/// What moves the view.
#[derive(Clone, Copy, Debug, PartialEq)]
enum ViewMode {
    /// It stays on the whole map as the window or the map changes.
    Fitted,
    /// It eases towards this centre and zoom.
    Flying { centre: DVec2, zoom: f64 },
    /// Only the user moves it.
    Free,
}

impl Default for View {
    fn default() -> Self {
        let area = Rect::new(0.0, 0.0, 640.0, 640.0);
        Self {
            centre: DVec2::ZERO,
            zoom: 1.0,
            yaw: 0.3,
            tilt: 0.85,
            area,
            panes: Vec::new(),
            mode: ViewMode::Fitted,
            map: None,
        }
    }
}

impl View {
    pub fn fit(&mut self) {
        self.mode = ViewMode::Fitted;
    }

    pub fn is_fitted(&self) -> bool {
        self.mode == ViewMode::Fitted
    }

    /// A position in the window, as one in the viewport of the camera that draws there.
    pub fn to_viewport(&self, pixel: Vec2) -> Vec2 {
        // The gap between two panes counts as part of one of them.
        pixel
            - self
                .panes
                .iter()
                .find(|pane| pane.inflate(4.0).contains(pixel))
                .map_or(Vec2::ZERO, |pane| pane.min)
    }

    /// Closes in on a place, so that a circle of `radius` cells fills about a third of the view.
    pub fn fly_to(&mut self, centre: DVec2, radius: u32) {
        let zoom = f64::from(self.area.size().min_element()) / (6.0 * f64::from(radius) + 12.0);
        self.mode = ViewMode::Flying { centre, zoom };
    }

    /// Drags the ground by `pixels`.
    pub fn pan(&mut self, pixels: Vec2, is_3d: bool) {
        let on_ground = if is_3d {
            let foreshortening = Vec2::new(1.0, self.tilt.cos().max(0.3));
            Vec2::from_angle(-self.yaw).rotate(pixels / foreshortening)
        } else {
            pixels
        };
        self.centre -= on_ground.as_dvec2() / self.zoom;
        self.mode = ViewMode::Free;
    }

    pub fn turn(&mut self, pixels: Vec2) {
        const RADIANS_PER_PIXEL: f32 = 0.006;
        self.yaw -= pixels.x * RADIANS_PER_PIXEL;
        self.tilt = (self.tilt - pixels.y * RADIANS_PER_PIXEL).clamp(0.0, 1.35);
    }

    /// Zooms so that the world position `anchor` stays where it is on the screen.
    pub fn zoom_by(&mut self, factor: f64, anchor: DVec2) {
        let zoom = self.allowed(self.zoom * factor);
        self.centre = anchor + (self.centre - anchor) * self.zoom / zoom;
        self.zoom = zoom;
        self.mode = ViewMode::Free;
    }

    fn fitting_zoom(&self) -> f64 {
        let size = self.map.map_or(DVec2::ONE, |map| map.size.map(|side| side as f64).into());
        (0.985 * (self.area.size().max(Vec2::splat(32.0)).as_dvec2() / size).min_element()).min(MAX_ZOOM)
    }

    fn allowed(&self, zoom: f64) -> f64 {
        zoom.clamp(self.fitting_zoom() / 6.0, MAX_ZOOM)
    }
}

/// Moves the view as its mode says, and keeps it within bounds.
pub(super) fn settle_view(
    mut view: ResMut<View>,
    world: Res<ActiveWorld>,
    terrain: Res<Terrain3d>,
    time: Res<Time>,
    mut busy: ResMut<Busy>,
) {
    let map = world.region();
    let middle = DVec2::from(map.centre());
    let before = view.map.replace(map);
    // A map of another size, or one that has moved away, is shown whole at once.
    let is_new = before != Some(map)
        && (before.is_none_or(|before| before.size != map.size)
            || !map.contains(view.centre.floor().as_i64vec2().into()));
    if is_new {
        view.fit();
    }
    // In 3-D the map is turned, so it needs more width than it has height.
    let room_to_turn = (0.68 * view.area.width() / view.area.size().min_element().max(1.0)).min(0.78);
    let (centre, zoom) = match view.mode {
        ViewMode::Fitted => (
            middle,
            view.fitting_zoom() * if terrain.painter().is_some() { room_to_turn.into() } else { 1.0 },
        ),
        ViewMode::Flying { centre, zoom } => (centre, view.allowed(zoom)),
        ViewMode::Free => {
            (view.centre.clamp(middle - MAX_EXCURSION, middle + MAX_EXCURSION), view.allowed(view.zoom))
        }
    };
    let is_there = view.centre.distance(centre) * zoom < 0.5 && (view.zoom / zoom - 1.0).abs() < 0.002;
    if is_there || is_new || view.mode == ViewMode::Free {
        view.centre = centre;
        view.zoom = zoom;
    } else {
        // Easing the span, not the zoom, keeps the target on a straight line across the screen.
        let step = 1.0 - (-9.0 * time.delta_secs_f64()).exp();
        view.centre = view.centre.lerp(centre, step);
        view.zoom = view.zoom.recip().lerp(zoom.recip(), step).recip();
        busy.0 = true;
    }
}
