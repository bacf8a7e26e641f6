//! The dock of live plots.

use super::{model::PanelModel, theme};
use crate::{
    app::simulation::Search,
    fitness::Formula,
    picture::marks,
    sites::trace::{Trace, TraceRow},
    swarm::Landscape,
};
use bevy_egui::egui::{Align, Color32, Label, Layout, RichText, Ui, vec2};
use egui_plot::{AxisHints, Bar, BarChart, GridInput, GridMark, HLine, Line, LineStyle, Plot, Points, VLine};

const MEAN: Color32 = Color32::from_rgb(126, 178, 255);
const DIVERSITY: Color32 = Color32::from_rgb(132, 220, 160);
const BINS: usize = 16;

pub(super) fn show(ui: &mut Ui, model: &PanelModel) {
    let Some(search) = model.search else { return };
    if search.is_race() || search.world.scenario().function().is_some() {
        return by_look_ups(ui, search);
    }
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

/// The plots of a race or a test function. Look-ups run along x, since swarms of different sizes spend them at different rates.
fn by_look_ups(ui: &mut Ui, search: &Search) {
    let is_function = search.world.scenario().function().is_some();
    let size = ui.available_size();
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(vec2(0.6 * size.x, size.y), Layout::top_down(Align::Min), |ui| {
            if is_function {
                let tooltip = "How far the lowest value so far lies above the minimum, on a log scale.";
                title(ui, &[("Error by look-ups", theme::ACCENT)], tooltip);
                swarm_curves(ui, search, "error", true, |row| row.error);
            } else {
                title(
                    ui,
                    &[
                        ("Best fitness by look-ups", theme::ACCENT),
                        ("optimum", theme::colour(marks::OPTIMUM)),
                    ],
                    "Each swarm's best find so far.",
                );
                swarm_curves(ui, search, "best", false, |row| row.best);
            }
        });
        ui.vertical(|ui| {
            title(ui, &[("Diversity", theme::ACCENT)], "The particles' mean distance to their swarm's best.");
            swarm_curves(ui, search, "diversity", is_function, |row| row.diversity);
        });
    });
}

/// A curve for each swarm, with a dot where the timeline stands.
fn swarm_curves(ui: &mut Ui, search: &Search, name: &str, is_log: bool, value: fn(&TraceRow) -> Option<f64>) {
    let point = |row: &TraceRow| {
        let value = value(row)?;
        Some([row.evaluations as f64, if is_log { value.max(Formula::LEAST_ERROR).log10() } else { value }])
    };
    let line = |label: &str, trace: &Trace| {
        Line::new(label, trace.rows().iter().filter_map(point).collect::<Vec<_>>())
    };
    let mut chart =
        plot_without_zero(&format!("{name} by look-ups")).include_x(search.world.scenario().budget());
    if is_log {
        let powers = y_axis().min_thickness(34.0).formatter(|mark, _| format!("1e{}", mark.value));
        chart = chart
            .custom_y_axes(vec![powers])
            .y_grid_spacer(whole_marks)
            .include_y(0.0)
            .include_y(-2.0)
            .show_y(false);
    } else {
        chart = chart.include_y(0.0).include_y(1.0);
    }
    chart.show(ui, |plot| {
        for run in &search.earlier {
            plot.line(line(&run.label, &run.trace).color(theme::ACCENT.gamma_multiply(0.3)));
        }
        if let Some(optimum) =
            Some(search.world.optimum().1).filter(|optimum| name == "best" && optimum.is_finite())
        {
            plot.hline(
                HLine::new("optimum", optimum)
                    .color(theme::colour(marks::OPTIMUM))
                    .style(LineStyle::dashed_loose()),
            );
        }
        for (index, swarm) in search.swarms.iter().enumerate() {
            let contender = search.contenders.get(index);
            let label = contender.map_or(name, |contender| &contender.label);
            let colour = contender.map_or(theme::ACCENT, |_| theme::colour(marks::contender_colour(index)));
            plot.line(line(label, &swarm.trace).color(colour).width(1.8));
            let now = swarm.trace.rows().iter().rfind(|row| row.iteration <= swarm.director.iterations());
            if let Some(now) = now.and_then(point) {
                plot.points(Points::new(label, now).color(colour).radius(3.5));
            }
        }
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
    plot_without_zero(name).include_y(0.0)
}

fn y_axis() -> AxisHints<'static> {
    AxisHints::new_y().label_spacing(8.0..=14.0).min_thickness(18.0)
}

/// A plot that cannot be moved, and whose y axis spans only its values.
fn plot_without_zero(name: &str) -> Plot<'static> {
    let still = Plot::new(name)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false);
    still
        .include_x(0.0)
        // By default labels need 60 pixels each, which a plot this small never has.
        .custom_x_axes(vec![AxisHints::new_x().label_spacing(8.0..=16.0)])
        .custom_y_axes(vec![y_axis()])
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

/// The round marks that are whole numbers, and so on a log scale whole powers of ten.
fn whole_marks(input: GridInput) -> Vec<GridMark> {
    round_marks(input).into_iter().filter(|mark| mark.value.fract() == 0.0).collect()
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
