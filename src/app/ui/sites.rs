//! The list of sites, and why each is good.

use super::{model::PanelModel, pins, theme};
use crate::{Scenario, Site, grid::centre_of, sort};
use bevy_egui::egui::{Align, Button, Layout, RichText, ScrollArea, Ui};

pub(super) fn show(ui: &mut Ui, model: &mut PanelModel) {
    theme::heading(ui, "Sites");
    // A fixed height keeps the layers below from jumping under the pointer when a search ends.
    let height = if model.scenario.sites.count > 1 { 170.0 } else { 76.0 };
    ScrollArea::vertical()
        .id_salt("sites")
        .min_scrolled_height(height)
        .max_height(height)
        .auto_shrink(false)
        .show(ui, |ui| {
            let Some((search, report)) =
                model.search.and_then(|search| Some((search, search.report_so_far()?)))
            else {
                ui.label(theme::faint("They are listed here when the search ends."));
                return;
            };
            let scenario = search.world.scenario();
            for (rank, site) in (1..).zip(&report.sites) {
                let title =
                    format!("{rank}. {} at {}, {}", theme::in_words(site.biome.name()), site.x, site.y);
                ui.horizontal(|ui| {
                    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                        ui.spacing_mut().item_spacing.x = 3.0;
                        let is_pinned = pins::is_pinned(model, site.cell());
                        let pin =
                            Button::new(if is_pinned { "Unpin" } else { "Pin" }).small().selected(is_pinned);
                        if ui
                            .add(pin)
                            .on_hover_text("A pinned site stays, and the others settle round it.")
                            .clicked()
                        {
                            pins::toggle_pin(model, site.cell());
                        }
                        let button =
                            Button::new(title).min_size([ui.available_width(), 0.0].into()).truncate();
                        if ui.add(button).on_hover_text("Fly to this site.").clicked() {
                            model.view.fly_to(centre_of(site.cell()).into(), scenario.fitness.radius);
                        }
                    });
                });
                ui.label(theme::faint(merits(site, scenario, search.report().is_some())).size(11.5));
                if site.reachable == Some(false) {
                    ui.label(
                        RichText::new("Cannot be reached on foot from site 1.")
                            .color(theme::PROBLEM)
                            .size(11.5),
                    );
                }
            }
        });
    ui.add_space(4.0);
}

/// A sentence or two on why a site is good. Until the report `is_complete`, its walk to water may be unknown.
pub(super) fn merits(site: &Site, scenario: &Scenario, is_complete: bool) -> String {
    let value = |name: &str| {
        scenario.resources.iter().find(|(kind, _)| *kind == name).map_or(0.0, |(_, kind)| kind.value)
    };
    let mut kinds: Vec<_> = site
        .resources
        .iter()
        .map(|(name, count)| (value(name) * f64::from(*count), name.replace('_', " "), count))
        .collect();
    sort::descending(&mut kinds, |&(worth, ..)| worth);
    let list = |is_good: bool| {
        let chosen = kinds.iter().filter(|(worth, ..)| (*worth > 0.0) == is_good).take(3);
        chosen.map(|(_, name, count)| format!("{name} ×{count}")).collect::<Vec<_>>().join(", ")
    };
    let resources = match (list(true), list(false)) {
        (good, _) if good.is_empty() => "Good ground, with no resources in reach.".to_owned(),
        (good, bad) if bad.is_empty() => format!("Has {good}."),
        (good, bad) => format!("Has {good}, despite {bad}."),
    };
    let water = match site.water_distance {
        Some(0.0) => "On the water.".to_owned(),
        Some(..1.5) => "Water is a step away.".to_owned(),
        Some(distance) => format!("Water is {distance:.0} steps away."),
        None if !is_complete => String::new(),
        None => "No water.".to_owned(),
    };
    format!("Scores {:.1}. {resources} {water}", site.fitness)
}
