//! A chart of the inertias and pulls with which a classic swarm settles, by Poli (2009).

use crate::{
    app::ui::theme,
    schema::Colour,
    swarm::{InertiaMode, SwarmSettings, pull_limit},
};
use bevy_egui::egui::{
    Align2, Color32, FontId, Mesh, Pos2, Rect, Sense, Shape, Ui, WidgetInfo, WidgetType, lerp, pos2,
    remap_clamp, vec2,
};

/// The chart spans the inertias from 0 to this, and the sums of the two pulls from 0 to that.
const MAX_INERTIA: f32 = 1.2;
const MAX_PULLS: f32 = 6.0;
const SETTLES: Color32 = Color32::from_rgb(132, 220, 160);
const HELP: &str = "In the green region a particle's swings die down: the two pulls sum to less than 24 (1 − w²) / (7 − 5w), \
    where w is the inertia. Outside it they grow until the speed limit holds them. Drag the dot to choose a place.";

/// Shows where `swarm` lies, and lets the user drag it. `rivals` are the other swarms of a race.
pub(super) fn show(
    ui: &mut Ui,
    swarm: &mut SwarmSettings,
    colour: Colour,
    rivals: &[(SwarmSettings, Colour)],
) {
    let (whole, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), 112.0), Sense::CLICK | Sense::DRAG);
    let chart = Rect::from_min_max(whole.min + vec2(16.0, 4.0), whole.max - vec2(2.0, 15.0));
    // Constriction works the inertia out from the pulls, so there the dot cannot go where it is dragged.
    if let Some(pointer) =
        response.interact_pointer_pos().filter(|_| swarm.inertia_mode != InertiaMode::Constricted)
    {
        move_to(swarm, chart, pointer);
    }
    draw_region(ui, chart);
    for (rival, colour) in rivals {
        draw_swarm(ui, chart, rival, *colour, 3.5);
    }
    draw_swarm(ui, chart, swarm, colour, 5.0);

    let verdict = match [0.0, 1.0].map(|spent| swarm.coefficients(spent).settles()) {
        [true, true] => "This swarm settles",
        [false, true] => "This swarm settles late",
        [_, false] => "This swarm never settles",
    };
    ui.painter().text(
        chart.right_top() + vec2(-5.0, 3.0),
        Align2::RIGHT_TOP,
        verdict,
        FontId::proportional(11.5),
        theme::TEXT,
    );
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, verdict));
    response.on_hover_text(HELP);
}

/// The place of an inertia and a sum of pulls. Values beyond the chart lie on its edge.
fn place(chart: Rect, inertia: f64, pulls: f64) -> Pos2 {
    pos2(
        remap_clamp(inertia as f32, 0.0..=MAX_INERTIA, chart.left()..=chart.right()),
        remap_clamp(pulls as f32, 0.0..=MAX_PULLS, chart.bottom()..=chart.top()),
    )
}

/// Sets the inertia and the pulls to those under the pointer. The pulls keep their proportion.
fn move_to(swarm: &mut SwarmSettings, chart: Rect, pointer: Pos2) {
    /// The highest valid value of either pull.
    const MAX_PULL: f64 = 5.0;
    let rounded = |value: f64| (value * 100.0).round() / 100.0;
    let pulls = f64::from(remap_clamp(pointer.y, chart.bottom()..=chart.top(), 0.2..=MAX_PULLS));
    let before = swarm.cognitive + swarm.social;
    let cognitive_share = if before > 0.0 { swarm.cognitive / before } else { 0.5 };
    swarm.inertia = rounded(remap_clamp(pointer.x, chart.left()..=chart.right(), 0.0..=MAX_INERTIA).into());
    swarm.cognitive = rounded(pulls * cognitive_share).min(MAX_PULL);
    swarm.social = rounded(pulls * (1.0 - cognitive_share)).min(MAX_PULL);
}

fn draw_region(ui: &Ui, chart: Rect) {
    const STEPS: u32 = 40;
    let painter = ui.painter();
    painter.rect_filled(chart, 2.0, ui.visuals().extreme_bg_color);
    let inertias = (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
    let edge: Vec<Pos2> = inertias.map(|inertia| place(chart, inertia, pull_limit(inertia))).collect();
    let mut region = Mesh::default();
    for point in &edge {
        region.colored_vertex(*point, SETTLES.gamma_multiply(0.22));
        region.colored_vertex(pos2(point.x, chart.bottom()), SETTLES.gamma_multiply(0.22));
    }
    for first in 0..2 * STEPS {
        region.add_triangle(first, first + 1, first + 2);
    }
    painter.add(region);
    painter.add(Shape::line(edge, (1.2, SETTLES)));

    let write = |at: Pos2, anchor: Align2, text: &str| {
        _ = painter.text(at, anchor, text, FontId::proportional(10.5), theme::FAINT)
    };
    for pulls in [0.0, 2.0, 4.0] {
        write(place(chart, 0.0, pulls) - vec2(5.0, 0.0), Align2::RIGHT_CENTER, &pulls.to_string());
    }
    for inertia in [0.5, 1.0] {
        write(place(chart, inertia, 0.0) + vec2(0.0, 2.0), Align2::CENTER_TOP, &inertia.to_string());
    }
    write(chart.left_top() + vec2(5.0, 4.0), Align2::LEFT_TOP, "sum of pulls");
    write(pos2(lerp(chart.x_range(), 0.625), chart.bottom() + 2.0), Align2::CENTER_TOP, "inertia");
}

/// A dot where the swarm starts. If its inertia falls, a line leads to where it ends.
fn draw_swarm(ui: &Ui, chart: Rect, swarm: &SwarmSettings, colour: Colour, radius: f32) {
    let [start, end] = [0.0, 1.0].map(|spent| {
        let coefficients = swarm.coefficients(spent);
        place(chart, coefficients.inertia, coefficients.cognitive + coefficients.social)
    });
    ui.painter().line_segment([start, end], (2.0, theme::colour(colour)));
    ui.painter().circle(start, radius, theme::colour(colour), (1.0, Color32::WHITE));
}
