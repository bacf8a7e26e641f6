//! Presets and seeds as sheets of thumbnails.

pub(super) mod state;
pub(super) mod thumbnails;

use super::{
    model::PanelModel,
    theme::{self, faint, in_words},
};
use crate::{Scenario, Seed, app::workbench::action::Action, scenario::PRESETS};
use bevy_egui::egui::{
    Align2, Button, Color32, Context, FontId, Label, Rect, Sense, StrokeKind, Ui, Vec2, WidgetInfo,
    WidgetType, pos2, vec2,
};
use state::Sheet;
use thumbnails::{Thumbnail, Thumbnails};

const COLUMNS: usize = 5;
const SEEDS_A_PAGE: u64 = 10;

pub(super) fn show(context: &Context, model: &mut PanelModel) {
    model.memory.gallery.is_filling = false;
    let closes = match model.memory.gallery.open {
        Some(Sheet::Presets) => theme::modal(context, "Start from a preset", &mut |ui| presets(ui, model)),
        Some(Sheet::Seeds { page }) => {
            theme::modal(context, "The next seeds", &mut |ui| seeds(ui, model, page))
        }
        None => false,
    };
    if closes {
        model.memory.gallery.open = None;
        model.memory.gallery.seeds = None;
        model.memory.gallery.presets.iter_mut().for_each(Thumbnails::pause);
    }
}

fn presets(ui: &mut Ui, model: &mut PanelModel) -> bool {
    let gallery = &mut model.memory.gallery;
    let scenarios =
        || PRESETS.iter().map(|preset| Scenario::preset(preset.name).unwrap_or_default()).collect();
    let thumbnails = gallery.presets.get_or_insert_with(|| Thumbnails::new(scenarios()));
    gallery.is_filling = thumbnails.update(ui.ctx());
    let chosen =
        grid(ui, thumbnails, |index, _| [in_words(PRESETS[index].name), PRESETS[index].summary().to_owned()]);
    model.actions.extend(chosen.map(|index| Action::Preset(PRESETS[index].name)));
    ui.button("Close").clicked() || chosen.is_some()
}

fn seeds(ui: &mut Ui, model: &mut PanelModel, page: u64) -> bool {
    let gallery = &mut model.memory.gallery;
    let scenario = &model.scenario;
    let seed = |index: usize| -> Seed { scenario.seed.after(1 + page * SEEDS_A_PAGE + index as u64) };
    let first = scenario.reseeded(seed(0));
    gallery.seeds.take_if(|(shown, _)| *shown != first);
    let scenarios = || (0..SEEDS_A_PAGE as usize).map(|index| scenario.reseeded(seed(index))).collect();
    let (_, thumbnails) = gallery.seeds.get_or_insert_with(|| (first, Thumbnails::new(scenarios())));
    gallery.is_filling = thumbnails.update(ui.ctx());
    let chosen = grid(ui, thumbnails, |index, thumbnail| {
        [format!("Seed {}", seed(index)), thumbnail.remark.clone().unwrap_or_default()]
    });
    model.actions.extend(chosen.map(|index| Action::Seed(seed(index))));
    let buttons = ui.horizontal(|ui| {
        if ui.add_enabled(page > 0, Button::new("Back")).clicked() {
            gallery.open = Some(Sheet::Seeds { page: page - 1 });
        }
        if ui.button("More").clicked() {
            gallery.open = Some(Sheet::Seeds { page: page + 1 });
        }
        ui.button("Close").clicked()
    });
    buttons.inner || chosen.is_some()
}

/// `words` gives a card's title and the line under it. The result is the card that was clicked.
fn grid(
    ui: &mut Ui,
    thumbnails: &Thumbnails,
    words: impl Fn(usize, &Thumbnail) -> [String; 2],
) -> Option<usize> {
    let window = ui.ctx().viewport_rect().size();
    let side = ((window.x - 130.0) / COLUMNS as f32).min((window.y - 290.0) / 2.0).clamp(90.0, 256.0).floor();
    let mut chosen = None;
    for (row, cards) in thumbnails.all.chunks(COLUMNS).enumerate() {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing = vec2(12.0, 2.0);
            for (index, thumbnail) in (row * COLUMNS..).zip(cards) {
                if ui.vertical(|ui| card(ui, side, thumbnail, words(index, thumbnail))).inner {
                    chosen = Some(index);
                }
            }
        });
    }
    chosen
}

fn card(ui: &mut Ui, side: f32, thumbnail: &Thumbnail, [title, line]: [String; 2]) -> bool {
    ui.set_width(side);
    let (rect, picture) = ui.allocate_exact_size(Vec2::splat(side), Sense::click());
    picture.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &title));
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
    ui.add(Label::new(faint(line).size(11.5)).wrap());
    picture.clicked() || name.clicked()
}
