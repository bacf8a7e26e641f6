//! What is under the pointer: a cell's figures, or a particle's pulls.

use super::{
    model::PanelModel,
    theme::{self, card, faint, in_words, to_pixel},
};
use crate::{
    Place, Vegetation, World,
    app::{graphics::PULLS, job::Job},
    board::Board,
    fitness::Formula,
    grid::cell_at,
    picture::marks::contender_colour,
    swarm::Point,
};

use bevy_egui::egui::{Align2, Area, Grid, Rect, Response, RichText, Ui};

/// A click this near to a particle selects it, in pixels.
const REACH: f32 = 14.0;

/// A click selects the nearest particle, or none.
pub(super) fn select_particle(model: &mut PanelModel, map: &Response) {
    let Some(screen) = model.screen else { return };
    let Some(pointer) = map.interact_pointer_pos().filter(|_| map.clicked()) else {
        return;
    };
    let pane = model.view.panes.iter().position(|pane| pane.contains(to_pixel(pointer))).unwrap_or(0);
    let pointer = model.view.to_viewport(to_pixel(pointer));
    let distances = (model.particles)(pane)
        .into_iter()
        .filter_map(|(id, at)| Some((id, (screen.project(at)? + screen.particle_lift()).distance(pointer))));
    model.display.selected = distances
        .filter(|&(_, distance)| distance <= REACH)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(id, _)| id);
}

/// A card with the lengths of the selected particle's pulls.
pub(super) fn selected_particle(ui: &mut Ui, model: &PanelModel) {
    let Some((search, id)) = model.search.zip(model.display.selected) else { return };
    let unit = search.world.scenario().function().map_or(1.0, Formula::cell_size);
    for (index, swarm) in search.swarms.iter().enumerate().filter(|(_, swarm)| id < swarm.before_move.len()) {
        card().show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                if search.is_race() {
                    theme::dot(ui, contender_colour(index));
                }
                ui.strong(format!("Particle {id}"));
                let Some(pulls) = swarm.director.pulls(id, &swarm.before_move[id]) else {
                    ui.label(faint("flew straight to a chosen place in this step, and felt no pulls."));
                    return;
                };
                for ((name, colour), [x, y]) in PULLS.into_iter().zip(pulls) {
                    ui.label(
                        RichText::new(format!("{name} {}", theme::significant(unit * x.hypot(y))))
                            .color(theme::colour(colour)),
                    );
                }
            });
        });
    }
}

/// A card with the figures of the cell under the pointer.
pub(super) fn show(ui: &Ui, model: &mut PanelModel, map: &Response, side_panel: Option<Rect>) {
    model
        .memory
        .water_distance
        .take_if(|(walking, _)| model.search.is_none_or(|search| search.world.walking != *walking));
    let Some(pointer) = map.hover_pos().filter(|_| !map.dragged()) else { return };
    let Some((search, at)) = model
        .search
        .zip(model.screen.and_then(|screen| screen.pick(model.view.to_viewport(to_pixel(pointer)))))
    else {
        return;
    };
    let Some(place) = search.shown_world().place_at_hand(cell_at(&at)) else { return };
    let formula = search.world.scenario().function();
    if formula.is_none() && search.world.board.is_none() {
        request_water_distance(ui, model, &search.world);
    }
    // The card covers a side panel, which is not in use while the pointer is on the map.
    // Without a panel it goes in the corner furthest from the pointer.
    let is_on_left = side_panel.is_none() && pointer.x < map.rect.center().x;
    let corner = if is_on_left { Align2::RIGHT_BOTTOM } else { Align2::LEFT_BOTTOM };
    let place_of_card = corner.pos_in_rect(&side_panel.unwrap_or(map.rect).shrink(6.0));
    let area =
        Area::new("cell".into()).pivot(corner).fixed_pos(place_of_card).interactable(false).fade_in(false);
    area.show(ui.ctx(), |ui| {
        card().fill(theme::RAISED).show(ui, |ui| {
            ui.set_min_width(side_panel.map_or(0.0, |panel| panel.width() - 32.0));
            match formula {
                Some(formula) => function_value(ui, formula, at),
                None => cell(ui, search.shown_world(), &place),
            }
        })
    });
}

fn function_value(ui: &mut Ui, formula: &Formula, at: Point) {
    let point = formula.point_at(at);
    let [x, y] = point.map(theme::significant);
    ui.strong(format!("f({x}, {y}) = {}", theme::significant(formula.value(point))));
}

/// Has the distances to water worked out in the background, if nothing has needed them yet.
fn request_water_distance(ui: &Ui, model: &mut PanelModel, world: &World) {
    if world.walking.known_water_distance().is_some() {
        return;
    }
    let (_, job) = model.memory.water_distance.get_or_insert_with(|| {
        let walking = world.walking.clone();
        let mut job = Job::default();
        job.start(move || _ = walking.water_distance());
        (world.walking.clone(), job)
    });
    if job.is_running() {
        ui.ctx().request_repaint();
    }
    if let Some(Err(error)) = job.take_result() {
        model.notice.0 = Some(Err(format!("Cannot measure the walks to water: {error}.")));
    }
}

fn board_tile(ui: &mut Ui, board: &Board, tile: usize) {
    let [column, row] = board.tiling.place(tile);
    let terrain = board.terrain(tile);
    let river = if board[tile].has_river { ", river" } else { "" };
    ui.strong(format!("{}{river} at column {column}, row {row}", in_words(&terrain.name)));
    let resource = board[tile].resource.map_or("none", |kind| &board.rules.resource(kind).name);
    let rows = [
        ("Resource", resource.to_owned()),
        ("Moves to enter", terrain.move_cost.map_or("not on foot".to_owned(), |cost| cost.to_string())),
        ("Worth", board.worth(tile).to_string()),
    ];
    table(ui, &mut rows.into_iter().map(|(name, value)| (name.to_owned(), value)));
}

pub(super) fn cell(ui: &mut Ui, world: &World, place: &Place) {
    if let Some((board, tile)) =
        world.board.as_ref().and_then(|board| Some((board, board.tiling.tile_of(place.cell)?)))
    {
        return board_tile(ui, board, tile);
    }
    let [x, y] = place.cell;
    if world.is_outside(place.cell) {
        ui.strong(format!("Outside the map at {x}, {y}"));
        ui.label(faint("The heightmap has no data here."));
        return;
    }
    let ground = if world.is_lake(place.cell) { "lake" } else { place.biome.name() };
    let river = if world.is_river(place.cell) { ", river" } else { "" };
    ui.strong(format!("{}{river} at {x}, {y}", in_words(ground)));
    let kinds: Vec<_> =
        world.scenario().resources.among(place.resources).map(|(name, _)| name.replace('_', " ")).collect();
    let number = |value: f32, decimals: usize| {
        if value.is_finite() { format!("{value:.decimals$}") } else { "none".to_owned() }
    };
    let vegetation = world.vegetation(place.cell).filter(|&vegetation| vegetation != Vegetation::Water);
    let if_known = [
        ("Position", world.geo_in_words(place.cell)),
        ("Elevation", world.elevation(place.cell).map(|elevation| number(elevation, 1))),
        ("Vegetation", vegetation.map(|vegetation| vegetation.to_string())),
        ("Temperature", world.temperature(place.cell).map(|degrees| format!("{degrees:.1} °C"))),
        ("Rainfall", world.rainfall(place.cell).map(|depth| format!("{depth:.0} mm a year"))),
    ];
    let walk = world.walking.known_water_distance();
    let own = [
        ("Height", number(place.height, 3)),
        ("Slope", number(place.slope, 4)),
        ("Resources", if kinds.is_empty() { "none".to_owned() } else { kinds.join("\n") }),
        ("Walk to water", walk.map_or("…".to_owned(), |distance| number(distance[place.cell], 1))),
        ("Fitness", number(world.fitness()[place.cell], 2)),
    ];
    let terms = world.terms().terms(place).into_iter().filter(|_| world.fitness()[place.cell].is_finite());
    let mut rows = if_known
        .into_iter()
        .filter_map(|(name, value)| Some((name, value?)))
        .chain(own)
        .map(|(name, value)| (name.to_owned(), value))
        .chain(terms.map(|(name, value)| (format!("   from {name}"), number(value, 2))));
    table(ui, &mut rows);
}

/// Rows of a name and a value.
fn table(ui: &mut Ui, rows: &mut dyn Iterator<Item = (String, String)>) {
    ui.spacing_mut().interact_size.y = 14.0;
    Grid::new("cell").spacing([12.0, 2.0]).show(ui, |ui| {
        for (name, value) in rows {
            ui.label(faint(name));
            ui.label(value);
            ui.end_row();
        }
    });
}
