//! What painting shows over the map: the keep-outs, the latest stroke and the brush's ring.

use super::{state::KeepOutInputs, stroke_mesh::StrokeMesh};
use crate::{
    Scenario,
    app::{
        graphics::ScreenMapping,
        ui::{
            model::PanelModel,
            theme::{self, to_pixel, to_position},
        },
    },
    swarm::Point,
    terrain::strokes::{Stroke, Tool},
};
use bevy_egui::egui::{Color32, CursorIcon, Painter, Response, Shape, Ui};

const KEEP_OUT: Color32 = Color32::from_rgb(235, 50, 70);

fn colour(stroke: &Stroke, scenario: &Scenario) -> Color32 {
    let kind = scenario.resources.iter().find(|(name, _)| Some(*name) == stroke.resource.as_deref());
    match (stroke.tool, kind) {
        (Tool::KeepOut, _) => KEEP_OUT,
        (Tool::Deposit, Some((_, kind))) => theme::colour(kind.colour),
        (Tool::Raise, _) => Color32::from_rgb(255, 150, 60),
        (Tool::Lower, _) => Color32::from_rgb(120, 200, 255),
        _ => Color32::WHITE,
    }
}

pub(super) fn show(ui: &Ui, model: &mut PanelModel, map: &Response, has_ring: bool) {
    let Some(twins) = model.search.map(|search| search.world.twins()) else { return };
    let region = twins.map;
    let is_land_on_screen = is_land_on_screen(model);
    let scenario = &model.scenario;
    let brush = &mut model.memory.brush;
    let stroke =
        brush.drawing.as_ref().map_or_else(|| brush.stroke(scenario), |drawing| drawing.stroke.clone());
    let colour = colour(&stroke, scenario);
    let changes_heights = stroke.tool.changes_heights();
    let preview = &mut brush.preview;

    let finished = brush.drawing.as_ref().map_or(&scenario.strokes, |drawing| &drawing.before);
    // The detail is one or two pixels. It changes in steps, so that zooming seldom remakes a mesh.
    let detail = (-model.view.zoom.log2()).ceil().exp2();
    let keep_outs =
        Some(finished.filtered(|stroke| stroke.tool == Tool::KeepOut)).filter(|strokes| !strokes.is_empty());
    let inputs = keep_outs.map(|strokes| KeepOutInputs { strokes, twins: twins.clone(), detail });
    if inputs != preview.keep_out_inputs {
        preview.keep_outs = inputs
            .as_ref()
            .map(|inputs| StrokeMesh::new(&inputs.strokes.with_twins(twins), region, detail, KEEP_OUT, None));
        preview.keep_out_inputs = inputs;
        preview.latest = None;
        preview.changed_stroke = None;
    }
    if let Some(stroke) = preview.changed_stroke.take() {
        let land = preview.world_before.as_ref().filter(|_| changes_heights);
        preview.latest = Some(StrokeMesh::new(&stroke, region, detail, colour, land));
    } else if brush.drawing.is_none() && is_land_on_screen {
        preview.world_before = None;
        preview.latest = None;
    }

    let Some(screen) = model.screen else { return };
    let painter = ui.painter_at(map.rect);
    for mesh in preview.keep_outs.iter().chain(&preview.latest) {
        mesh.draw(&painter, screen);
    }
    if let Some(at) = map.hover_pos().filter(|_| has_ring).and_then(|pointer| screen.pick(to_pixel(pointer)))
    {
        ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        for sector in 0..twins.count() {
            ring(&painter, screen, twins.point(at, sector), stroke.radius, colour);
        }
    }
}

/// Whether the newest land has been both generated and painted.
fn is_land_on_screen(model: &PanelModel) -> bool {
    let painted = model.painter.map(|painter| &painter.world.layers.terrain);
    let newest = model.search.map(|search| &search.world.layers.terrain);
    !model.generation.is_running() && painted.zip(newest).is_none_or(|(painted, newest)| painted == newest)
}

/// Draws a circle that lies on the ground, with a dark casing so that it shows on any colour.
fn ring(painter: &Painter, screen: &ScreenMapping, [x, y]: Point, radius: f64, colour: Color32) {
    const CORNERS: u8 = 72;
    let corner = |index: u8| {
        let (sin, cos) = (f64::from(index) / f64::from(CORNERS) * std::f64::consts::TAU).sin_cos();
        screen.project([x + radius * cos, y + radius * sin]).map(to_position)
    };
    let corners: Vec<_> = (0..CORNERS).filter_map(corner).collect();
    painter.add(Shape::closed_line(corners.clone(), (3.5, Color32::from_black_alpha(150))));
    painter.add(Shape::closed_line(corners, (1.5, colour)));
}
