//! What the search is doing, its figures, and a slider back through its iterations.

use super::{model::PanelModel, theme};
use crate::{
    app::{
        simulation::{Search, SearchCommand},
        workbench::action::Action,
    },
    sites::{percent, share_of},
    swarm::{Phase, Stop},
};
use bevy_egui::egui::{Align, Button, Layout, RichText, Slider, TextWrapMode, Ui};

/// In a narrower window the figures get a row of their own.
const ONE_ROW_WIDTH: f32 = 1200.0;

pub(super) fn show(ui: &mut Ui, model: &mut PanelModel) {
    let Some(search) = model.search else { return };
    let width = ui.available_width();
    ui.horizontal(|ui| {
        let is_open = model.plots_are_open(ui);
        if ui.add(Button::new("Plots").selected(is_open)).on_hover_text("Show or hide the plots.").clicked() {
            model.layout.plots = Some(!is_open);
        }
        let label = ui.label(theme::faint("Timeline"));
        ui.spacing_mut().slider_width = 0.17 * width;
        let mut iteration = model.playback.goal.unwrap_or(search.iterations()).min(search.furthest);
        let slider = ui
            .add(Slider::new(&mut iteration, 0..=search.furthest.max(1)).show_value(false).smart_aim(false));
        if slider.labelled_by(label.id).on_hover_text("Drag to any iteration of this search.").changed() {
            model.actions.push(Action::Search(SearchCommand::Seek(iteration)));
        }
        if width >= ONE_ROW_WIDTH {
            status(ui, model, search);
        }
    });
    if width < ONE_ROW_WIDTH {
        ui.horizontal(|ui| status(ui, model, search));
    }
}

fn status(ui: &mut Ui, model: &PanelModel, search: &Search) {
    ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
    for (name, value) in figures(search) {
        ui.label(theme::faint(name));
        ui.label(RichText::new(value).strong());
        ui.add_space(4.0);
    }
    let news = if model.generation.is_running() { "Generating…" } else { caption(search) };
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.label(RichText::new(news).color(theme::ACCENT))
    });
}

fn figures(search: &Search) -> Vec<(&'static str, String)> {
    let budget = search.world.scenario().budget();
    if search.is_race() {
        let spent = search.swarms.iter().map(|swarm| swarm.director.evaluations()).max().unwrap_or(0);
        return vec![("Look-ups", format!("{spent} of {budget} each"))];
    }
    let mut figures = vec![("Iteration", search.iterations().to_string())];
    figures.push(("Look-ups", format!("{} of {budget}", search.swarm().director.evaluations())));
    if let Some((formula, best)) = search.world.scenario().function().zip(search.best()) {
        figures.push(("Lowest", theme::significant(-best.fitness)));
        figures.push(("Error", format!("{:.1e}", formula.error(best.fitness))));
    } else if let Some(balancer) = search.balancer() {
        let reported = search.report().and_then(|report| report.balance);
        let worst = reported
            .map_or_else(|| balancer.worst_ratio(), |ratios| search.world.scenario().worst_ratio(ratios));
        figures.extend((!balancer.figures.is_empty()).then(|| ("Worst ratio", theme::ratio_in_words(worst))));
    } else if let Some(best) = search.best() {
        figures.push(("Best", format!("{:.2}", best.fitness)));
        let share = share_of(best.fitness, search.world.optimum().1.into());
        figures.extend(share.map(|share| ("Of the optimum", percent(share))));
    }
    figures
}

/// What the dots are doing, in a line.
fn caption(search: &Search) -> &'static str {
    let is_function = search.world.scenario().function().is_some();
    match (search.swarm().director.phase(), search.stop()) {
        (_, None) if search.is_race() => "The swarms search the same landscape, on equal budgets.",
        (_, Some(_)) if search.is_race() => "Done. Space runs the race again, and N tries a new seed.",
        (Phase::Done, _) if is_function => "Done. N gives the swarm a new seed.",
        (Phase::Sampling, _) if is_function => "Each dot tries a random point.",
        _ if is_function => "The dots seek the function's lowest point.",
        (Phase::Sweeping, _) => "Each dot is a scout, sampling the land for the best place to settle.",
        (Phase::Flocking, _) => "Flocks, each in its own colour, search around the most promising finds.",
        (Phase::Swarming, _) => {
            "Each dot seeks a place to settle, pulled by its own best find and its neighbours'."
        }
        (Phase::Sampling, _) => "Each dot tries a random place to settle, and learns nothing.",
        (Phase::Annealing, _) if search.iterations() == 0 => "Measuring the land on foot…",
        (Phase::Annealing, _) => "Each flock seeks a place for its start that makes all starts more equal.",
        (Phase::Polishing, _) => "The starts are measured cell by cell, and nudged into place.",
        (Phase::Done, _) if search.balancer().is_some() => {
            "Done. Drag a start, and the others settle round it. N makes a new world."
        }
        (Phase::Gathering, _) => "The swarm gathers on the best that it found.",
        (Phase::Done, Some(Stop::Stall)) => "Done: the search stalled. N makes a new world.",
        (Phase::Done, Some(Stop::Target)) => "Done: the target is reached. N makes a new world.",
        (Phase::Done, _) => "Done: the budget is spent. N makes a new world, and ? lists the keys.",
    }
}
