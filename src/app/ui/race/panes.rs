//! Shares the map's area out among the swarms of a race, and labels each pane.

use crate::{
    app::{
        simulation::Search,
        ui::theme::{self, faint},
    },
    picture::marks::contender_colour,
    sites::{percent, share_of},
};
use bevy_egui::egui::{Align, Label, Layout, Rect, RichText, Ui, UiBuilder, vec2};

/// The pixels between two panes.
const GAP: f32 = 4.0;
/// The height of the strip above each pane, which holds its label.
const TITLE_HEIGHT: f32 = 26.0;

/// Divides `area` into the grid that shows a map of this size largest. Each pane has room for its title above it.
pub(in crate::app::ui) fn lay_out(area: Rect, count: usize, map: [usize; 2]) -> Vec<Rect> {
    let pitch = |columns: usize| {
        (area.size() + vec2(GAP, 0.0)) / vec2(columns as f32, count.div_ceil(columns) as f32)
    };
    let size = |columns: usize| (pitch(columns) - vec2(GAP, TITLE_HEIGHT)).floor().max(vec2(1.0, 1.0));
    let zoom = |columns: &usize| (size(*columns) / vec2(map[0] as f32, map[1] as f32)).min_elem();
    let columns = (1..=count).max_by(|a, b| zoom(a).total_cmp(&zoom(b))).unwrap_or(1);
    let pane = |index: usize| {
        let place = vec2((index % columns) as f32, (index / columns) as f32);
        Rect::from_min_size(
            (area.min + place * pitch(columns) + vec2(0.0, TITLE_HEIGHT)).round(),
            size(columns),
        )
    };
    (0..count).map(pane).collect()
}

/// Shows each swarm's name and its best so far above its pane.
pub(in crate::app::ui) fn show_titles(ui: &mut Ui, search: &Search, panes: &[Rect]) {
    for (index, (contender, pane)) in search.contenders.iter().zip(panes).enumerate() {
        let strip = pane.with_min_y(pane.top() - TITLE_HEIGHT).with_max_y(pane.top());
        ui.painter().rect_filled(strip, 0.0, theme::PANEL);
        ui.painter().hline(
            strip.x_range(),
            strip.bottom() - 1.0,
            (2.0, theme::colour(contender_colour(index))),
        );
        let mut row = ui.new_child(
            UiBuilder::new()
                .max_rect(strip.shrink2(vec2(8.0, 2.0)))
                .layout(Layout::right_to_left(Align::Center)),
        );
        row.set_clip_rect(strip);
        if let Some(best) = search.swarms[index].director.best() {
            row.label(faint(score(search, best.fitness)));
        }
        row.with_layout(Layout::left_to_right(Align::Center), |ui| {
            theme::dot(ui, contender_colour(index));
            ui.add(Label::new(RichText::new(&contender.label).strong()).truncate());
        });
    }
}

fn score(search: &Search, fitness: f64) -> String {
    match (search.world.scenario().function(), share_of(fitness, search.world.optimum().1.into())) {
        (Some(formula), _) => format!("error {:.1e}", formula.error(fitness)),
        (None, Some(share)) => format!("{} of the optimum", percent(share)),
        (None, None) => format!("best {fitness:.2}"),
    }
}
