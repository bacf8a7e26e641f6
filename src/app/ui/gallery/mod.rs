//! Presets, lessons and seeds as sheets of thumbnails.

pub(super) mod state;
pub(super) mod thumbnails;

use super::{
    model::PanelModel,
    theme::{self, in_words},
};
use crate::{Scenario, Seed, app::workbench::action::Action, scenario::PRESETS, sites::race::lessons, sort};
use bevy_egui::egui::{
    Align2, Button, Color32, Context, FontId, Label, Rect, Sense, StrokeKind, Ui, Vec2, WidgetInfo,
    WidgetType, pos2, vec2,
};
use state::Sheet;
use thumbnails::{Thumbnail, Thumbnails};

const SEEDS_A_PAGE: u64 = 10;

pub(super) fn show(context: &Context, model: &mut PanelModel) {
    model.memory.gallery.is_filling = false;
    let closes = match model.memory.gallery.open {
        Some(Sheet::Presets | Sheet::Lessons) => {
            theme::modal(context, "Start from a preset or a lesson", &mut |ui| gallery(ui, model))
        }
        Some(Sheet::Seeds { page }) => {
            theme::modal(context, "The next seeds", &mut |ui| seeds(ui, model, page))
        }
        None => false,
    };
    let gallery = &mut model.memory.gallery;
    if closes {
        gallery.open = None;
        gallery.seeds = None;
    }
    for (sheet, thumbnails) in
        [(Sheet::Presets, &mut gallery.presets), (Sheet::Lessons, &mut gallery.lessons)]
    {
        if let Some(thumbnails) = thumbnails.as_mut().filter(|_| gallery.open != Some(sheet)) {
            thumbnails.pause();
        }
    }
}

/// Shows the presets or the lessons, and says whether the sheet is to close.
fn gallery(ui: &mut Ui, model: &mut PanelModel) -> bool {
    let gallery = &mut model.memory.gallery;
    ui.horizontal(|ui| {
        ui.selectable_value(&mut gallery.open, Some(Sheet::Presets), "Worlds");
        ui.selectable_value(&mut gallery.open, Some(Sheet::Lessons), "Lessons about swarms");
    });
    let action = if gallery.open == Some(Sheet::Lessons) {
        let scenarios = || lessons().iter().map(|lesson| lesson.scenario.clone()).collect();
        let thumbnails = gallery.lessons.get_or_insert_with(|| Thumbnails::new(scenarios()));
        gallery.is_filling = thumbnails.update(ui.ctx());
        let cards = lessons().iter().zip(&thumbnails.all);
        let cards = cards.map(|(lesson, thumbnail)| Card {
            thumbnail,
            title: lesson.title.clone(),
            text: lesson.text.trim(),
        });
        grid(ui, &cards.collect::<Vec<_>>(), 1).map(Action::Lesson)
    } else {
        let scenarios =
            || PRESETS.iter().map(|preset| Scenario::preset(preset.name).unwrap_or_default()).collect();
        let thumbnails = gallery.presets.get_or_insert_with(|| Thumbnails::new(scenarios()));
        gallery.is_filling = thumbnails.update(ui.ctx());
        let cards = PRESETS.iter().zip(&thumbnails.all);
        let cards = cards.map(|(preset, thumbnail)| Card {
            thumbnail,
            title: in_words(preset.name),
            text: preset.summary(),
        });
        grid(ui, &cards.collect::<Vec<_>>(), 2).map(|index| Action::Preset(PRESETS[index].name))
    };
    let closes = ui.button("Close").clicked() || action.is_some();
    model.actions.extend(action);
    closes
}

/// Shows a page of the seeds after the current one, and says whether the sheet is to close.
fn seeds(ui: &mut Ui, model: &mut PanelModel, page: u64) -> bool {
    let gallery = &mut model.memory.gallery;
    let scenario = &model.scenario;
    let seed = |index: usize| -> Seed { scenario.seed.after(1 + page * SEEDS_A_PAGE + index as u64) };
    let first = scenario.reseeded(seed(0));
    gallery.seeds.take_if(|(shown, _)| *shown != first);
    let scenarios = || (0..SEEDS_A_PAGE as usize).map(|index| scenario.reseeded(seed(index))).collect();
    let (_, thumbnails) = gallery.seeds.get_or_insert_with(|| (first, Thumbnails::new(scenarios())));
    gallery.is_filling = thumbnails.update(ui.ctx());
    let mut order: Vec<usize> = (0..thumbnails.all.len()).collect();
    if gallery.sorts_seeds {
        let imbalance = |index: usize| thumbnails.all[index].imbalance.unwrap_or(f64::INFINITY);
        sort::ascending(&mut order, |&index| imbalance(index));
    }
    let card = |&index: &usize| {
        let thumbnail = &thumbnails.all[index];
        Card {
            thumbnail,
            title: format!("Seed {}", seed(index)),
            text: thumbnail.remark.as_deref().unwrap_or_default(),
        }
    };
    let chosen = grid(ui, &order.iter().map(card).collect::<Vec<_>>(), 2);
    model.actions.extend(chosen.map(|place| Action::Seed(seed(order[place]))));
    let buttons = ui.horizontal(|ui| {
        if ui.add_enabled(page > 0, Button::new("Back")).clicked() {
            gallery.open = Some(Sheet::Seeds { page: page - 1 });
        }
        if ui.button("More").clicked() {
            gallery.open = Some(Sheet::Seeds { page: page + 1 });
        }
        let closes = ui.button("Close").clicked();
        if scenario.is_balanced() {
            ui.checkbox(&mut gallery.sorts_seeds, "Best balanced first")
                .on_hover_text("Sorts this page by the figure that --best-of chooses by.");
        }
        closes
    });
    buttons.inner || chosen.is_some()
}

/// A thumbnail with its title, and a few words under that.
struct Card<'a> {
    thumbnail: &'a Thumbnail,
    title: String,
    text: &'a str,
}

/// Shows the cards in so many rows, and gives the index of the one that was clicked.
fn grid(ui: &mut Ui, cards: &[Card], rows: usize) -> Option<usize> {
    let window = ui.ctx().viewport_rect().size();
    let columns = cards.len().div_ceil(rows);
    let widest = (window.x - 70.0) / columns as f32 - 12.0;
    let side = widest.min((window.y - 310.0) / rows as f32).clamp(90.0, 256.0).floor();
    let mut chosen = None;
    for (row, cards) in cards.chunks(columns).enumerate() {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing = vec2(12.0, 2.0);
            for (index, card) in (row * columns..).zip(cards) {
                if ui.vertical(|ui| show_card(ui, side, card)).inner {
                    chosen = Some(index);
                }
            }
        });
    }
    chosen
}

/// Says whether the card was clicked.
fn show_card(ui: &mut Ui, side: f32, Card { thumbnail, title, text }: &Card) -> bool {
    ui.set_width(side);
    let (rect, picture) = ui.allocate_exact_size(Vec2::splat(side), Sense::click());
    picture.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, title));
    ui.painter().rect_filled(rect, 3.0, ui.visuals().extreme_bg_color);
    for texture in &thumbnail.textures {
        let fitted = Rect::from_center_size(
            rect.center(),
            texture.size_vec2() * side / texture.size_vec2().max_elem(),
        );
        ui.painter().image(
            texture.id(),
            fitted,
            Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
            Color32::WHITE,
        );
    }
    if thumbnail.textures.is_empty() && thumbnail.remark.is_none() {
        ui.painter().text(
            rect.center(),
            Align2::CENTER_CENTER,
            "…",
            FontId::proportional(20.0),
            theme::FAINT,
        );
    }
    if picture.hovered() || picture.has_focus() {
        ui.painter().rect_stroke(rect, 3.0, (2.0, theme::ACCENT), StrokeKind::Inside);
    }
    let name =
        ui.add(Label::new(bevy_egui::egui::RichText::new(title).strong()).truncate().sense(Sense::CLICK));
    ui.add(Label::new(theme::small(*text)).wrap());
    picture.clicked() || name.clicked()
}
