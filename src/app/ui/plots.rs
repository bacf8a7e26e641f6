//! The dock of live plots.

use super::{model::PanelModel, theme};
use crate::{
    app::simulation::Search,
    picture::marks,
    sites::trace::{Trace, TraceRow},
    swarm::Landscape,
};
use bevy_egui::egui::{Color32, Label, RichText, Ui};
use egui_plot::{AxisHints, Bar, BarChart, GridInput, GridMark, HLine, Line, LineStyle, Plot, VLine};

const MEAN: Color32 = Color32::from_rgb(126, 178, 255);
const DIVERSITY: Color32 = Color32::from_rgb(132, 220, 160);
const BINS: usize = 16;

pub(super) fn show(ui: &mut Ui, model: &PanelModel) {
    let Some(search) = model.search else { return };
    ui.columns_const(|[fitness, diversity, spread, terms]| {
        if search.balancer().is_some() {
            levelling(fitness, search)
        } else {
            progress(fitness, search)
        }
        title(diversity, &[("Diversity", DIVERSITY)], "The particles' mean distance to the best, in cells.");
        plot("diversity").show(diversity, |plot| {
            curves(search, "diversity", DIVERSITY, |row| row.diversity).for_each(|line| plot.line(line));
            plot.vline(cursor(search));
        });
        histogram(spread, search);
        shares(terms, search);
    });
}

fn title(ui: &mut Ui, words: &[(&str, Color32)], tooltip: &str) {
    let row = ui.horizontal(|ui| {
        for &(word, colour) in words {
            ui.add(Label::new(RichText::new(word).color(colour).size(11.5)).truncate());
        }
    });
    row.response.on_hover_text(tooltip);
}

fn plot(name: &str) -> Plot<'static> {
    let still = Plot::new(name)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false);
    still
        .include_y(0.0)
        .include_x(0.0)
        // By default labels need 60 pixels each, which a plot this small never has.
        .custom_x_axes(vec![AxisHints::new_x().label_spacing(8.0..=16.0)])
        .custom_y_axes(vec![AxisHints::new_y().label_spacing(8.0..=14.0).min_thickness(18.0)])
        .x_grid_spacer(round_marks)
        .y_grid_spacer(round_marks)
        .grid_spacing(12.0..=120.0)
        .grid_color(Color32::from_gray(70))
        .min_size([1.0, 1.0].into())
}

/// Gives two to four marks at round numbers. The usual powers of ten often leave a plot this small with none.
fn round_marks(input: GridInput) -> Vec<GridMark> {
    let (low, high) = input.bounds;
    let least = (high - low) / 4.0;
    let decade = 10f64.powf(least.log10().floor());
    let step_size = [1.0, 2.0, 5.0]
        .map(|factor| factor * decade)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * decade);
    let values = (0..5).map(|index| ((low / step_size).ceil() + f64::from(index)) * step_size);
    values.filter(|&value| value <= high).map(|value| GridMark { value, step_size }).collect()
}

/// A line at the iteration that the map shows.
fn cursor(search: &Search) -> VLine {
    VLine::new("now", search.iterations() as f64).color(Color32::from_white_alpha(40))
}

/// Earlier runs as faint lines, then this one.
fn curves(
    search: &Search,
    name: &str,
    colour: Color32,
    value: fn(&TraceRow) -> Option<f64>,
) -> impl Iterator<Item = Line<'static>> {
    let line = move |name: String, trace: &Trace| {
        Line::new(
            name,
            trace
                .rows()
                .iter()
                .filter_map(|row| Some([row.iteration as f64, value(row)?]))
                .collect::<Vec<_>>(),
        )
    };
    let earlier = search
        .earlier
        .iter()
        .map(move |run| line(format!("{name}: {}", run.label), &run.trace).color(colour.gamma_multiply(0.3)));
    earlier.chain([line(name.to_owned(), &search.swarm().trace).color(colour).width(1.6)])
}

fn progress(ui: &mut Ui, search: &Search) {
    let best = theme::colour(marks::BEST);
    let optimum = theme::colour(marks::OPTIMUM);
    title(
        ui,
        &[("Best", best), ("mean", MEAN), ("optimum", optimum)],
        "Fitness by iteration. Faint lines are earlier runs on this world.",
    );
    plot("fitness").show(ui, |plot| {
        if let Some(highest) = Some(search.world.optimum().1).filter(|highest| highest.is_finite()) {
            plot.hline(HLine::new("optimum", highest).color(optimum).style(LineStyle::dashed_loose()));
        }
        curves(search, "mean", MEAN, |row| row.mean)
            .chain(curves(search, "best", best, |row| row.best))
            .for_each(|line| plot.line(line));
        plot.vline(cursor(search));
    });
}

fn levelling(ui: &mut Ui, search: &Search) {
    /// The first layouts are far worse, and would flatten the rest of the curve.
    const CEILING: f64 = 3.0;
    let tooltip = "The most that the best start has of any measure, over the worst's. 1 is level.";
    title(ui, &[("Worst ratio", theme::ACCENT), ("tolerance", theme::PROBLEM)], tooltip);
    plot("ratio").show(ui, |plot| {
        let tolerance = search.world.scenario().balance.tolerance.min(CEILING);
        plot.hline(HLine::new("tolerance", tolerance).color(theme::PROBLEM).style(LineStyle::dashed_loose()));
        curves(search, "ratio", theme::ACCENT, |row| Some(row.worst_ratio?.min(CEILING)))
            .for_each(|line| plot.line(line));
        plot.vline(cursor(search));
    });
}

fn histogram(ui: &mut Ui, search: &Search) {
    title(ui, &[("Particles by fitness", MEAN)], "How many particles stand on land of each fitness.");
    // This counts the land under every particle, even one that is only flying past without a look-up.
    let values = search
        .swarm()
        .before_move
        .iter()
        .map(|particle| search.world.fitness().at(&particle.position))
        .filter(|value| value.is_finite());
    // A map without land has no optimum.
    let high = f64::from(search.world.optimum().1.max(0.0));
    let low = values.clone().fold(0.0, f64::min);
    let width = ((high - low) / BINS as f64).max(1e-9);
    let mut counts = [0u32; BINS];
    values.for_each(|value| counts[(((value - low) / width) as usize).min(BINS - 1)] += 1);
    let bars = (0u8..).zip(counts).map(|(bin, count)| {
        Bar::new(low + (f64::from(bin) + 0.5) * width, count.into()).width(width * 0.85).fill(MEAN)
    });
    let chart = BarChart::new("particles", bars.collect()).color(MEAN);
    plot("histogram")
        .include_y(search.swarm().before_move.len() as f64 / 3.0)
        .show(ui, |plot| plot.bar_chart(chart));
}

fn shares(ui: &mut Ui, search: &Search) {
    title(ui, &[("Terms at the best site", theme::ACCENT)], "Each term's share of the best site's fitness.");
    let Some(place) = search.best().and_then(|best| search.world.place_at_hand(best.cell())) else { return };
    let terms = search.world.terms().terms(&place);
    let total = terms.iter().map(|(_, value)| value.abs()).sum::<f32>().max(f32::MIN_POSITIVE);
    ui.spacing_mut().item_spacing.y = 2.0;
    for (name, value) in terms {
        ui.add(
            Label::new(
                RichText::new(format!("{} {:.0}%", theme::in_words(&name), 100.0 * value / total)).size(11.5),
            )
            .truncate(),
        );
        let colour = if value < 0.0 { theme::PROBLEM } else { theme::ACCENT };
        let bar = bevy_egui::egui::ProgressBar::new(value.abs() / total)
            .desired_height(6.0)
            .desired_width(ui.available_width());
        ui.add(bar.fill(colour));
    }
}
