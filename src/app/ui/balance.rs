//! How level the starts are: a bar for each start and measure.

use super::{model::PanelModel, theme};
use crate::{Measures, picture::marks::flock_colour};
use bevy_egui::egui::{Align, Layout, Rect, RichText, Sense, Ui, pos2, vec2};

const BAR_HEIGHT: f32 = 26.0;
const MEANINGS: [&str; 4] = [
    "The land that is nearer on foot to a start than to any other.",
    "The value of the resources on that land.",
    "The value of those within a short walk.",
    "The walk to the nearest other start.",
];

pub(super) fn show(ui: &mut Ui, model: &mut PanelModel) {
    let Some(search) = model.search.filter(|search| search.balancer().is_some()) else {
        return;
    };
    ui.horizontal(|ui| {
        theme::heading(ui, "Balance");
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.checkbox(&mut model.display.territories, "Territories")
                .on_hover_text("Tints each start's land in its colour.");
        });
    });
    let starts = search.figures().unwrap_or_default();
    let ratios = Measures::ratios(&starts).to_array();
    let tolerance = search.world.scenario().balance.tolerance;
    for pair in [[0, 1], [2, 3]] {
        ui.columns(2, |columns| {
            for (ui, measure) in columns.iter_mut().zip(pair) {
                let figures: Vec<f64> = starts.iter().map(|start| start.to_array()[measure]).collect();
                let tooltip =
                    format!("{}\nThe number is the best start's figure over the worst's.", MEANINGS[measure]);
                ui.scope(|ui| chart(ui, Measures::NAMES[measure], &figures, ratios[measure], tolerance))
                    .response
                    .on_hover_text(tooltip);
            }
        });
    }
    ui.add_space(6.0);
}

fn chart(ui: &mut Ui, name: &str, figures: &[f64], ratio: f64, tolerance: f64) {
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().interact_size.y = 14.0;
    ui.horizontal(|ui| {
        ui.label(theme::faint(theme::in_words(name)).size(11.5));
        if !figures.is_empty() {
            let text = RichText::new(theme::ratio_in_words(ratio)).size(11.5);
            let text = if ratio > tolerance { text.color(theme::PROBLEM) } else { text.strong() };
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.label(text));
        }
    });
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), BAR_HEIGHT), Sense::hover());
    ui.painter().rect_filled(rect, 2.0, ui.visuals().extreme_bg_color);
    let best = figures.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let pitch = rect.width() / figures.len() as f32;
    for (flock, &figure) in figures.iter().enumerate() {
        let share = if figure == best { 1.0 } else { (figure / best).max(0.03) as f32 };
        let left = rect.left() + pitch * (flock as f32 + 0.1);
        let bar = Rect::from_min_max(
            pos2(left, rect.bottom() - share * BAR_HEIGHT),
            pos2(left + 0.8 * pitch, rect.bottom()),
        );
        ui.painter().rect_filled(bar, 1.0, theme::colour(flock_colour(flock)));
    }
}
