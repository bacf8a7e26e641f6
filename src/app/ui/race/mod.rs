//! Races: the panes on the map, and the panel with the lesson and the hit rates.

pub(super) mod panes;
pub(super) mod repeat;

use super::{
    model::PanelModel,
    theme::{self, faint, heading, small},
};
use crate::{
    app::simulation::Search,
    picture::marks::contender_colour,
    sites::race::{HIT_ERROR, Standing},
};
use bevy_egui::egui::{Button, DragValue, Label, ProgressBar, Rect, RichText, Sense, Ui, lerp, pos2, vec2};
use repeat::Repetition;

/// Keeps the repetition up to date, even while its panel is folded away.
pub(super) fn update(model: &mut PanelModel) {
    model.memory.repetition.update(model.search);
}

pub(super) fn show(ui: &mut Ui, model: &mut PanelModel) {
    if let Some(lesson) = model.race.lesson_on(&model.scenario) {
        heading(ui, &lesson.title);
        ui.label(lesson.text.trim());
        ui.add_space(8.0);
    }
    let Some(search) = model.search.filter(|search| search.is_race()) else { return };
    let repetition = &mut model.memory.repetition;
    heading(ui, "Over many seeds");
    ui.horizontal(|ui| controls(ui, repetition, search));
    let hit = match search.world.scenario().function() {
        Some(_) => format!("comes within {HIT_ERROR} of the minimum"),
        None => "finds the map's best cell".to_owned(),
    };
    match &repetition.result {
        None => {
            _ = ui
                .label(small(format!("One race proves little. Repeat it to see how often each swarm {hit}.")))
        }
        Some(Err(error)) => _ = ui.colored_label(theme::PROBLEM, format!("Cannot repeat the race: {error}.")),
        Some(Ok(standings)) => {
            for (index, standing) in standings.iter().enumerate() {
                show_standing(ui, index, standing);
            }
            let runs = repetition.runs_started();
            ui.label(small(format!(
                "How often in {runs} runs each swarm {hit}. The whiskers are 95% confidence intervals."
            )));
        }
    }
    ui.add_space(8.0);
}

fn controls(ui: &mut Ui, repetition: &mut Repetition, search: &Search) {
    if repetition.is_running() {
        if ui.button("Cancel").clicked() {
            repetition.clear();
        }
        ui.add(ProgressBar::new(repetition.progress()).desired_height(8.0));
        return;
    }
    let clicked = ui.add(Button::new("Repeat the race").selected(true)).clicked();
    ui.add(DragValue::new(&mut repetition.runs).range(10..=10_000).suffix(" times"));
    if clicked {
        repetition.start(search);
    }
}

/// A contender's hit rate as a bar with whiskers, and its typical result under that.
fn show_standing(ui: &mut Ui, index: usize, standing: &Standing) {
    let colour = theme::colour(contender_colour(index));
    let [low, high] = standing.hit_rate_interval;
    ui.add_space(2.0);
    ui.add(Label::new(RichText::new(&standing.label).strong()).truncate());
    let (bar, _) = ui.allocate_exact_size(vec2(ui.available_width(), 12.0), Sense::hover());
    let x_of = |rate: f64| lerp(bar.left() + 1.0..=bar.right() - 1.0, rate as f32);
    let painter = ui.painter();
    painter.rect_filled(bar, 2.0, ui.visuals().extreme_bg_color);
    painter.rect_filled(
        Rect::from_min_max(bar.min, pos2(x_of(standing.hit_rate), bar.bottom())),
        2.0,
        colour,
    );
    // A dark casing lets the whiskers show on a light bar too.
    for stroke in [(3.5, theme::PANEL), (1.5, theme::TEXT)] {
        painter.hline(x_of(low)..=x_of(high), bar.center().y, stroke);
        painter.vline(x_of(low), bar.y_range().shrink(1.0), stroke);
        painter.vline(x_of(high), bar.y_range().shrink(1.0), stroke);
    }
    ui.horizontal_wrapped(|ui| {
        ui.strong(format!("{:.0}%", 100.0 * standing.hit_rate));
        ui.label(faint(format!("{:.0} to {:.0}", 100.0 * low, 100.0 * high)));
        if let Some(error) = standing.median_error {
            ui.label(small(format!("median error {error:.0e}")));
        } else if let Some(look_ups) = standing.median_evaluations {
            ui.label(small(format!("after {look_ups} look-ups")))
                .on_hover_text("The median of the runs that found it.");
        }
    });
}
