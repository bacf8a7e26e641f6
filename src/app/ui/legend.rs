//! The base layer with its legend, and the overlays with their toggles.

use super::{
    model::PanelModel,
    theme::{self, faint, heading, in_words},
};
use crate::{
    Biome, Vegetation,
    app::graphics::{HeightSource, LINK},
    board::{Board, rules::Rules},
    fitness::Formula,
    picture::{Layer, NO_VALUE, contours, marks, river_colour, tileset::Tile, vegetation_colour},
    resources::Mark,
    schema::Colour,
    shared::Shared,
};
use bevy_egui::egui::{Align, Button, Color32, Grid, Layout, Mesh, Sense, Ui, WidgetInfo, WidgetType, vec2};

pub(super) fn show(ui: &mut Ui, model: &mut PanelModel) {
    ui.spacing_mut().item_spacing.y = 2.0;
    match model.scenario.function() {
        Some(formula) => function(ui, formula),
        None => {
            base_layer(ui, model);
            match board_of(model) {
                Some(board) => board_resources(ui, model, &board.rules),
                None => resources(ui, model),
            }
        }
    }
    ui.add_space(6.0);
    overlays(ui, model);
}

fn board_of(model: &PanelModel) -> Option<Shared<Board>> {
    model.search?.world.board.clone()
}

/// A test function's name, equation, domain and colours.
fn function(ui: &mut Ui, formula: &Formula) {
    heading(ui, formula.title);
    ui.label(formula.equation);
    let place = match formula.minima {
        [[x, y]] => format!("at ({},\u{a0}{})", rounded(*x), rounded(*y)),
        minima => format!("at {} points", minima.len()),
    };
    let reach = formula.reach;
    ui.label(theme::small(format!(
        "x and y run from −{reach} to {reach}.\nThe minimum is {}, {place}.",
        rounded(formula.minimum)
    )));
    ui.add_space(4.0);
    ramp(ui, &contours::colour);
    ui.columns_const(|columns: &mut [Ui; 3]| {
        for (ui, (height, side)) in
            columns.iter_mut().zip([(0.0, Align::Min), (0.5, Align::Center), (1.0, Align::Max)])
        {
            ui.with_layout(Layout::top_down(side), |ui| {
                ui.label(faint(format!("{:.0}", formula.value_at_height(height))))
            });
        }
    });
}

fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}

fn base_layer(ui: &mut Ui, model: &mut PanelModel) {
    let has_climate = model.scenario.climate.enabled;
    heading(ui, "Base layer");
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let shown = model.display.style.layer;
        let is_offered = |layer: Layer| has_climate || !layer.needs_climate() || layer == shown;
        for (key, &layer) in (1..).zip(Layer::ALL).filter(|&(_, &layer)| is_offered(layer)) {
            ui.selectable_value(&mut model.display.style.layer, layer, layer.name())
                .on_hover_text(format!("Key {key}"));
        }
    });
    if let Some(relief) = &mut model.display.relief {
        let mut is_fitness = *relief == HeightSource::Fitness;
        ui.checkbox(&mut is_fitness, "Fitness as the relief")
            .on_hover_text("Shows the landscape that the swarm climbs.");
        *relief = if is_fitness { HeightSource::Fitness } else { HeightSource::Land };
    }
    ui.allocate_ui(vec2(ui.available_width(), 58.0), |ui| {
        ui.set_min_height(58.0);
        // The legend is that of the picture in sight, which may lag behind the choice.
        let layer = model.painter.map_or(model.display.style.layer, |painter| painter.style.layer);
        match (layer, model.painter) {
            _ if layer.needs_climate() && !has_climate => {
                ui.label(faint("This map has no climate. Enable it under Climate."));
            }
            (Layer::Terrain, _) if let Some(board) = board_of(model) => {
                let terrains = board.rules.terrains.iter();
                swatches(
                    ui,
                    terrains.map(|terrain| (terrain.colour.0.map(f32::from), terrain.name.as_str())),
                );
            }
            (Layer::Terrain | Layer::Vegetation, _) if has_climate => {
                let land = Vegetation::ALL.iter().filter(|&&vegetation| vegetation != Vegetation::Water);
                swatches(ui, land.map(|&vegetation| (vegetation_colour(vegetation), vegetation.name())));
            }
            (_, Some(painter)) if layer != Layer::Terrain => {
                scale(ui, layer, painter.range);
            }
            _ => swatches(ui, Biome::ALL.iter().map(|&biome| (Tile::ground(biome).colour(), biome.name()))),
        }
    });
}

fn rgb([red, green, blue]: [f32; 3]) -> Color32 {
    Color32::from_rgb(red as u8, green as u8, blue as u8)
}

fn swatch(ui: &mut Ui, colour: Color32, name: &str) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let (rect, _) = ui.allocate_exact_size(vec2(10.0, 10.0), Sense::hover());
        ui.painter().rect(rect, 2.0, colour, (0.5, theme::FAINT), bevy_egui::egui::StrokeKind::Inside);
        ui.label(faint(name).size(11.5));
    });
}

fn swatches<'a>(ui: &mut Ui, entries: impl Iterator<Item = ([f32; 3], &'a str)>) {
    ui.spacing_mut().interact_size.y = 14.0;
    Grid::new("swatches").spacing([6.0, 2.0]).show(ui, |ui| {
        for row in entries.collect::<Vec<_>>().chunks(3) {
            row.iter().for_each(|&(colour, name)| swatch(ui, rgb(colour), name));
            ui.end_row();
        }
    });
}

/// A strip of the colours for the values from 0 to 1.
fn ramp(ui: &mut Ui, colour: &dyn Fn(f32) -> [f32; 3]) {
    const STEPS: u32 = 32;
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 12.0), Sense::hover());
    let mut ramp = Mesh::default();
    for step in 0..STEPS {
        let share = step as f32 / STEPS as f32;
        let slice = rect.with_min_x(rect.left() + share * rect.width());
        ramp.add_colored_rect(slice, rgb(colour(share + 0.5 / STEPS as f32)));
    }
    ui.painter().add(ramp);
}

/// A layer's colour ramp, with the values at its ends.
fn scale(ui: &mut Ui, layer: Layer, [low, high]: [f32; 2]) {
    ramp(ui, &|share| layer.colour(share));
    let (decimals, unit) = match layer {
        Layer::Temperature => (0, " °C"),
        Layer::Rainfall => (0, " mm or more"),
        _ => (if high - low < 0.5 { 3 } else { 1 }, if layer == Layer::Slope { " or more" } else { "" }),
    };
    ui.horizontal(|ui| {
        ui.label(faint(format!("{low:.decimals$}")));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.label(faint(format!("{high:.decimals$}{unit}")))
        });
    });
    if matches!(layer, Layer::Fitness | Layer::WaterDistance) {
        swatch(ui, rgb(NO_VALUE), "no value");
    }
}

/// A toggle with its mark, and a colour button if the colour can be edited.
fn toggle(
    ui: &mut Ui,
    icon: &dyn Fn(&mut Ui),
    is_on: &mut bool,
    name: &str,
    tooltip: &str,
    colour: Option<&mut Colour>,
) {
    legend_row(ui, icon, colour, &mut |ui| _ = ui.checkbox(is_on, name).on_hover_text(tooltip));
}

/// A row with an icon at the left, a colour button at the right, and `middle` between them.
fn legend_row(
    ui: &mut Ui,
    icon: &dyn Fn(&mut Ui),
    colour: Option<&mut Colour>,
    middle: &mut dyn FnMut(&mut Ui),
) {
    ui.horizontal(|ui| {
        icon(ui);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(colour) = colour {
                ui.spacing_mut().interact_size = vec2(22.0, 14.0);
                ui.color_edit_button_srgb(&mut colour.0).on_hover_text("Change the colour.");
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.style_mut().wrap_mode = Some(bevy_egui::egui::TextWrapMode::Truncate);
                ui.spacing_mut().item_spacing.x = 0.0;
                middle(ui);
            });
        });
    });
}

/// `shown` has one bit for each kind.
fn resources_heading(ui: &mut Ui, shown: &mut u32) {
    ui.horizontal(|ui| {
        heading(ui, "Resources");
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (label, bits) in [("None", 0), ("All", u32::MAX)] {
                if ui.small_button(label).clicked() {
                    *shown = bits;
                }
            }
        });
    });
}

/// A game's kinds of resource. There can be many, so they stand in two columns.
fn board_resources(ui: &mut Ui, model: &mut PanelModel, rules: &Rules) {
    let shown = &mut model.display.style.resources;
    let tileset = model.memory.tileset.as_ref();
    resources_heading(ui, shown);
    ui.columns_const(|columns: &mut [Ui; 2]| {
        for (bit, kind) in rules.resources.iter().enumerate() {
            let mut is_on = *shown >> bit & 1 == 1;
            let icon =
                |ui: &mut Ui| theme::icon(ui, tileset, Tile::of_resource(kind), theme::colour(kind.colour));
            let tooltip = format!("It adds {} to a tile's worth.", rules.worth_of(&kind.yields));
            toggle(&mut columns[bit % 2], &icon, &mut is_on, &in_words(&kind.name), &tooltip, None);
            *shown = *shown & !(1 << bit) | u32::from(is_on) << bit;
        }
    });
}

fn resources(ui: &mut Ui, model: &mut PanelModel) {
    let shown = &mut model.display.style.resources;
    let tileset = model.memory.tileset.as_ref();
    resources_heading(ui, shown);
    for (bit, (name, kind)) in model.scenario.resources.iter_mut().enumerate() {
        let mut is_on = *shown >> bit & 1 == 1;
        let mut is_chosen = false;
        let mut row = |ui: &mut Ui| {
            let tick = ui.checkbox(&mut is_on, "").on_hover_text("Show or hide it.");
            tick.widget_info(|| {
                WidgetInfo::selected(
                    WidgetType::Checkbox,
                    true,
                    is_on,
                    format!("Show {}", name.replace('_', " ")),
                )
            });
            let tooltip = format!(
                "A cell of it is worth {}. Click to show it alone, and again to show all.",
                kind.value
            );
            is_chosen = ui
                .add(Button::new(in_words(name)).frame_when_inactive(false).truncate().small())
                .on_hover_text(tooltip)
                .clicked();
        };
        let mark = Tile::mark(kind.mark);
        let tint = theme::colour(kind.colour);
        legend_row(ui, &|ui| theme::icon(ui, tileset, mark, tint), Some(&mut kind.colour), &mut row);
        *shown = *shown & !(1 << bit) | u32::from(is_on) << bit;
        if is_chosen {
            *shown = if *shown == 1 << bit { u32::MAX } else { 1 << bit };
        }
    }
}

fn overlays(ui: &mut Ui, model: &mut PanelModel) {
    heading(ui, "Overlays");
    let display = &mut model.display;
    let tileset = model.memory.tileset.as_ref();
    let icon =
        |tile: Tile, colour: Colour| move |ui: &mut Ui| theme::icon(ui, tileset, tile, theme::colour(colour));
    let line = |colour: Color32| {
        move |ui: &mut Ui| {
            let (rect, _) = ui.allocate_exact_size(vec2(18.0, 18.0), Sense::hover());
            ui.painter().line_segment(
                [rect.left_bottom() + vec2(2.0, -4.0), rect.right_top() + vec2(-2.0, 4.0)],
                (2.5, colour),
            );
        }
    };
    let particle = display.particle_colour;
    let trails = "Where each particle has just been. The colour is that of particles outside a flock.";
    toggle(
        ui,
        &icon(Tile::BEAD, particle),
        &mut display.trails,
        "Particle trails",
        trails,
        Some(&mut display.particle_colour),
    );
    toggle(
        ui,
        &icon(Tile::RING, particle),
        &mut display.personal_bests,
        "Personal bests",
        "The best place that each particle has seen.",
        None,
    );
    let links = "Lines to each particle of a classic swarm from those whose bests it hears of. The one that it follows is stronger, with a dot near the informer. (I)";
    toggle(ui, &line(theme::colour(LINK)), &mut display.links, "Who informs whom", links, None);
    let sight = icon(Tile::SIGHT, marks::OPTIMUM);
    if model.scenario.function().is_some() {
        toggle(ui, &sight, &mut display.minima, "Known minima", "The swarm never sees them.", None);
    } else {
        let optimum = "The best cell by exhaustive scan. The swarm never sees it.";
        toggle(ui, &sight, &mut display.optimum, "True optimum", optimum, None);
        let river = line(rgb(river_colour(&model.scenario)));
        toggle(
            ui,
            &river,
            &mut display.style.rivers,
            "Rivers on the map",
            "Hides them from view only.",
            None,
        );
        let routes = "Roads between the sites, and each site's way to water.";
        toggle(ui, &line(theme::colour(marks::ROAD)), &mut display.routes, "Routes", routes, None);
    }
    ui.horizontal(|ui| {
        icon(Tile::mark(Mark::Star), marks::BEST)(ui);
        ui.label(faint("The swarm's best so far"));
    });
}
