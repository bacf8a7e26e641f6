//! Pinning a site, and dragging it elsewhere.

use super::{
    model::{HeldSite, PanelModel},
    theme::{self, to_pixel, to_position},
};
use crate::{
    app::simulation::Search,
    grid::{Cell, cell_at, centre_of},
    picture::marks::BADGE_LIFT,
};
use bevy::math::Vec2;
use bevy_egui::egui::{Color32, CursorIcon, PointerButton, Pos2, Response, Ui};

/// A pointer this near to a site or its badge takes hold of it, in pixels.
const REACH: f32 = 14.0;

/// Where a pin on this cell puts sites: on the cell and its twins, or on a board in the middles of their tiles.
fn with_twins(model: &PanelModel, cell: Cell) -> Vec<Cell> {
    let Some(search) = model.search else { return vec![cell] };
    let tiling = search.world.board.as_ref().map(|board| &board.tiling);
    match tiling.and_then(|tiling| Some((tiling, tiling.tile_of(cell)?))) {
        Some((tiling, tile)) => tiling.twins_of(tile).map(|twin| tiling.cell(twin)).collect(),
        None => search.world.twins().of(cell).collect(),
    }
}

/// The index of the pin that holds this cell. The scenario lists one pin for each set of twins.
fn pin_of(model: &PanelModel, cell: Cell) -> Option<usize> {
    model.scenario.sites.pinned.iter().position(|&pin| with_twins(model, pin).contains(&cell))
}

pub(super) fn is_pinned(model: &PanelModel, cell: Cell) -> bool {
    pin_of(model, cell).is_some()
}

pub(super) fn toggle_pin(model: &mut PanelModel, cell: Cell) {
    let is_pinned = is_pinned(model, cell);
    move_pin(model, cell, (!is_pinned).then_some(cell));
}

/// Pins the site at `from` to another cell, or frees it. A place that cannot be pinned is explained, and changes nothing.
pub(super) fn move_pin(model: &mut PanelModel, from: Cell, to: Option<Cell>) {
    let Some(search) = model.search else { return };
    let to = to.map(|cell| with_twins(model, cell)[0]);
    let mut wanted = model.scenario.sites.clone();
    // A moved pin keeps its place in the list, and with that its colour.
    match (pin_of(model, from), to) {
        (Some(index), Some(to)) => wanted.pinned[index] = to,
        (Some(index), None) => _ = wanted.pinned.remove(index),
        (None, to) => wanted.pinned.extend(to),
    }
    model.notice.0 = search.world.check_request(&wanted).err().map(|error| Err(error.to_string()));
    if model.notice.0.is_none() {
        model.scenario.sites = wanted;
        model.playback.running = true;
    }
}

/// The sites that the map shows.
fn sites(search: &Search) -> Vec<Cell> {
    if let Some(report) = search.report_so_far() {
        report.cells()
    } else if search.balancer().is_some() {
        search.swarm().director.sites().iter().map(|site| site.cell()).collect()
    } else {
        search.world.scenario().pins_with_twins()
    }
}

fn site_at(model: &PanelModel, pointer: Pos2) -> Option<HeldSite> {
    let screen = model.screen?;
    let held = |cell| Some(HeldSite { cell, offset: screen.project(centre_of(cell))? - to_pixel(pointer) });
    let gap = |site: &HeldSite| site.offset.length().min((site.offset + Vec2::Y * BADGE_LIFT).length());
    sites(model.search?)
        .into_iter()
        .filter_map(held)
        .filter(|site| gap(site) <= REACH)
        .min_by(|a, b| gap(a).total_cmp(&gap(b)))
}

/// Lets the pointer drag or pin a site. Says whether the drag is a site's, and so not the camera's.
pub(super) fn drag(ui: &Ui, model: &mut PanelModel, map: &Response) -> bool {
    if let Some(site) = map.hover_pos().filter(|_| !map.dragged()).and_then(|pointer| site_at(model, pointer))
    {
        ui.ctx().set_cursor_icon(CursorIcon::Grab);
        if map.secondary_clicked() {
            toggle_pin(model, site.cell);
        }
    }
    if map.drag_started_by(PointerButton::Primary) {
        model.memory.held_site =
            ui.input(|input| input.pointer.press_origin()).and_then(|origin| site_at(model, origin));
    }
    let Some(site) = model.memory.held_site else { return false };
    let pixel = map
        .interact_pointer_pos()
        .filter(|&pointer| map.rect.contains(pointer))
        .map(|pointer| to_pixel(pointer) + site.offset);
    if !map.dragged() {
        model.memory.held_site = None;
        if let Some(at) = pixel.and_then(|pixel| model.screen?.pick(pixel)) {
            move_pin(model, site.cell, Some(cell_at(&at)));
        }
    } else if let Some(pixel) = pixel {
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        let twins = model.screen.and_then(|screen| {
            let cells = with_twins(model, cell_at(&screen.pick(pixel)?));
            Some(cells.into_iter().skip(1).filter_map(|twin| screen.project(centre_of(twin))))
        });
        for pixel in twins.into_iter().flatten().chain([pixel]) {
            ui.painter_at(map.rect).circle(to_position(pixel), 9.0, theme::ACCENT, (2.5, Color32::WHITE));
        }
    }
    true
}
