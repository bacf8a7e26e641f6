//! How level balanced starts are: one table, of their measures or of their resources.

mod table;

use super::{
    model::{PanelModel, StartsTab},
    pins, sites,
    theme::{self, faint, in_words},
};
use crate::{
    Cell, Measures, Site, World, app::simulation::Search, grid::centre_of, picture::tileset::Tile,
    schema::Colour, sites::balance::measures::Measure, sort,
};
use bevy_egui::egui::{
    Align, Button, Layout, Rect, RichText, Sense, Ui, UiBuilder, WidgetInfo, WidgetType, vec2,
};
use table::{ROW_HEIGHT, Row};

/// More kinds than this go on in a further table.
const KINDS_A_TABLE: usize = 9;

/// What a row of the table shows.
struct Start<'a> {
    cell: Cell,
    colour: Colour,
    team: Option<usize>,
    figures: Measures,
    /// Its number on the map and its entry in the report, once the search has ended.
    site: Option<(usize, &'a Site)>,
}

/// The starts team by team, and within a team by their numbers.
fn starts_of(search: &Search) -> Vec<Start<'_>> {
    let sites = search.report().map_or(&[][..], |report| &report.sites);
    let places = search.swarm().director.sites();
    let start = |(flock, (figures, place)): (usize, (Measures, &crate::swarm::Sample))| Start {
        cell: place.cell(),
        colour: search.start_colour(flock),
        team: search.teams().get(flock).copied(),
        figures,
        site: (1..).zip(sites).find(|(_, site)| site.flock == Some(flock)),
    };
    let mut starts: Vec<_> =
        search.figures().unwrap_or_default().into_iter().zip(&places).enumerate().map(start).collect();
    sort::by_key(&mut starts, |start| (start.team, start.site.map(|(number, _)| number)));
    starts
}

pub(super) fn show(ui: &mut Ui, model: &mut PanelModel, search: &Search) {
    ui.horizontal(|ui| {
        theme::heading(ui, "Starts");
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.checkbox(&mut model.display.territories, "Territories").on_hover_text(
                "Tints each start's land in its colour. The ground is then muted, and has fewer icons.",
            );
        });
    });
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (tab, name, help) in [
            (
                StartsTab::Measures,
                "Measures",
                "What the search levels. The figures are estimates until it ends.",
            ),
            (StartsTab::HomeKinds, "At home", "The cells of each kind of resource in each start's home."),
            (
                StartsTab::TerritoryKinds,
                "In territory",
                "The cells of each kind of resource in each start's territory.",
            ),
        ] {
            ui.selectable_value(&mut model.memory.starts_tab, tab, name).on_hover_text(help);
        }
    });
    let starts = starts_of(search);
    let wanted = &search.world.scenario().sites;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        // A fixed height keeps what is below from jumping under the pointer while the table fills.
        ui.set_min_height((wanted.count + wanted.teams + 1) as f32 * (ROW_HEIGHT + 1.0) + 28.0);
        match model.memory.starts_tab {
            StartsTab::Measures => measures(ui, model, search, &starts),
            _ if search.report().is_none() => {
                _ = ui.label(faint("The resources are counted when the search ends."))
            }
            tab => kinds(ui, model, search, &starts, tab == StartsTab::HomeKinds),
        }
    });
    prizes(ui, model, search);
    ui.add_space(6.0);
}

fn measures(ui: &mut Ui, model: &mut PanelModel, search: &Search, starts: &[Start]) {
    let scenario = search.world.scenario();
    let columns = || Measure::ALL.iter().copied().enumerate();
    // A deal levels the worth only once the starts stand, so until then its figures do not count.
    let awaits_deal = |measure: Measure| {
        scenario.balance.deal
            && search.report().is_none()
            && matches!(measure, Measure::Worth | Measure::HomeWorth)
    };
    let is_only_reported = |measure: Measure| scenario.weight(measure) == 0.0 || awaits_deal(measure);
    let header = Row::allocate(ui, Measure::ALL.len(), 28.0);
    for (column, measure) in columns() {
        let name = RichText::new(in_words(measure.name()).replace(' ', "\n"));
        let name = if is_only_reported(measure) { name.color(theme::FAINT) } else { name };
        let remark = if awaits_deal(measure) {
            " The deal will level it."
        } else if is_only_reported(measure) {
            " Its weight is 0, so it is only reported."
        } else {
            ""
        };
        table::text(ui, header.cell(column), name).on_hover_text(format!("{}{remark}", measure.help()));
    }

    let figures: Vec<Measures> = starts.iter().map(|start| start.figures).collect();
    let teams: Vec<usize> = starts.iter().filter_map(|start| start.team).collect();
    let totals = Measures::of_teams(&figures, &teams);
    for allies in starts.chunk_by(|a, b| a.team == b.team) {
        for start in allies {
            let row = start_row(ui, model, search, start, Measure::ALL.len());
            for (column, measure) in columns() {
                let highest = figures.iter().map(|figures| figures[measure]).fold(0.0, f64::max);
                row.figure(
                    ui,
                    column,
                    start.figures[measure],
                    highest,
                    start.colour,
                    is_only_reported(measure),
                );
            }
        }
        if let Some(team) = allies[0].team {
            let row = Row::allocate(ui, Measure::ALL.len(), ROW_HEIGHT);
            row.name(ui, RichText::new(format!("Team {}", team + 1)).strong())
                .on_hover_text("The sums of the starts above, and their shortest walk to a rival.");
            for (column, measure) in columns() {
                table::text(
                    ui,
                    row.cell(column),
                    RichText::new(table::short(totals[team][measure])).strong(),
                );
            }
        }
    }
    if starts.is_empty() {
        return;
    }

    let row = Row::allocate(ui, Measure::ALL.len(), ROW_HEIGHT);
    let tolerance = scenario.balance.tolerance;
    row.name(ui, RichText::new("Ratio").color(theme::ACCENT)).on_hover_text(format!(
        "The best start's figure over the worst's. 1 is level, and the tolerance is {tolerance}."
    ));
    let ratios = Measures::ratios(&figures, &teams);
    for (column, measure) in columns() {
        let alone = Measures::from_fn(|other| if other == measure { ratios[measure] } else { 1.0 });
        let colour = if is_only_reported(measure) {
            theme::FAINT
        } else if scenario.worst_ratio(alone) > tolerance {
            theme::PROBLEM
        } else {
            theme::ACCENT
        };
        table::text(
            ui,
            row.cell(column),
            RichText::new(theme::ratio_in_words(ratios[measure])).color(colour),
        );
    }
}

/// A kind of resource, as the head of its column shows it.
#[derive(Clone, Copy)]
struct Kind<'a> {
    name: &'a str,
    sign: Tile,
    colour: Colour,
}

/// The kinds that the starts' resources are counted in: the game's on a board, and else the world's.
fn kinds_of(world: &World) -> Vec<Kind<'_>> {
    if let Some(board) = &world.board {
        let kinds = board.rules.resources.iter();
        return kinds
            .map(|kind| Kind { name: &kind.name, sign: Tile::of_resource(kind), colour: kind.colour })
            .collect();
    }
    let kinds = world.scenario().resources.iter();
    kinds.map(|(name, kind)| Kind { name, sign: Tile::mark(kind.mark), colour: kind.colour }).collect()
}

fn kinds(ui: &mut Ui, model: &mut PanelModel, search: &Search, starts: &[Start], is_home: bool) {
    let count = |start: &Start, kind: usize| {
        let counts = start.site.and_then(|(_, site)| site.kinds.get(kind));
        counts.map_or(0.0, |counts| f64::from(if is_home { counts.home } else { counts.territory }))
    };
    let highest = |kind: usize| starts.iter().map(|start| count(start, kind)).fold(0.0, f64::max);
    // A kind that no start has, such as fish, would only take room.
    let held: Vec<_> =
        kinds_of(&search.world).into_iter().enumerate().filter(|&(kind, _)| highest(kind) > 0.0).collect();
    if held.is_empty() {
        ui.label(faint("No start has any resources there."));
    }
    for kinds in held.chunks(KINDS_A_TABLE) {
        let header = Row::allocate(ui, kinds.len(), 28.0);
        for (column, &(_, Kind { name, sign, colour })) in kinds.iter().enumerate() {
            let place = Rect::from_center_size(header.cell(column).center(), vec2(18.0, 18.0));
            let icon = &mut ui.new_child(UiBuilder::new().max_rect(place));
            theme::icon(icon, model.memory.tileset.as_ref(), sign, theme::colour(colour));
            let response =
                ui.interact(place, ui.id().with(name), Sense::hover()).on_hover_text(in_words(name));
            response.widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, format!("Cells of {name}")));
        }
        for start in starts {
            let row = start_row(ui, model, search, start, kinds.len());
            for (column, &(kind, _)) in kinds.iter().enumerate() {
                row.figure(ui, column, count(start, kind), highest(kind), start.colour, false);
            }
        }
    }
}

/// Makes room for a start's row, and fills its head with the start's badge and pin.
fn start_row(ui: &mut Ui, model: &mut PanelModel, search: &Search, start: &Start, columns: usize) -> Row {
    let row = Row::allocate(ui, columns, ROW_HEIGHT);
    let (left, right) = row.head().split_left_right_at_fraction(0.5);
    let [x, y] = start.cell;
    let scenario = search.world.scenario();
    let label = format!("Start at {x}, {y}");
    let merits = start.site.map(|(_, site)| match site.tile {
        Some([column, row]) => format!("It is on the tile in column {column}, row {row}."),
        None => sites::merits(site, scenario, true),
    });
    let merits = merits.unwrap_or_default();
    let badge = table::badge(ui, left, start.colour, start.site.map(|(number, _)| number), &label);
    if badge.on_hover_text(format!("{label}. Click to fly there.\n{merits}").trim_end()).clicked() {
        model.view.fly_to(centre_of(start.cell).into(), scenario.balance.home_reach as u32 / 2);
    }
    let is_pinned = pins::is_pinned(model, start.cell);
    let icon = RichText::new("📌").size(11.0).color(if is_pinned {
        theme::ACCENT
    } else {
        theme::FAINT.gamma_multiply(0.6)
    });
    let pin = ui.place(right, Button::new(icon).frame(false));
    pin.widget_info(|| {
        WidgetInfo::labeled(WidgetType::Button, true, if is_pinned { "Unpin" } else { "Pin" })
    });
    if pin.on_hover_text("A pinned start stays, and the others settle round it.").clicked() {
        pins::toggle_pin(model, start.cell);
    }
    row
}

/// A button for each prize, which flies there.
fn prizes(ui: &mut Ui, model: &mut PanelModel, search: &Search) {
    let wanted = &search.world.scenario().prizes;
    if wanted.count == 0 || search.world.board.is_some() {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        ui.label(faint(format!("Prizes of {}", wanted.resource.replace('_', " "))));
        for (number, prize) in
            (1..).zip(search.report().into_iter().flat_map(|report| report.prizes.iter().flatten()))
        {
            let button = ui.small_button(format!("{number}"));
            let label = format!("Prize at {}, {}", prize.x, prize.y);
            button.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &label));
            if button.on_hover_text(format!("{label}. Click to fly there.")).clicked() {
                model.view.fly_to(centre_of([prize.x, prize.y]).into(), 10);
            }
        }
    });
}
