//! One row for one setting, built from its declaration.

use crate::{
    Scenario,
    app::ui::theme::in_words,
    scenario::assign_text,
    schema::{Field, Slot, Subset, join_key},
    seed::Seed,
};
use bevy_egui::egui::{
    self, Align, CollapsingHeader, ComboBox, DragValue, Label, Layout, Response, Slider, SliderClamping,
    TextEdit, Ui, vec2,
};
use std::ops::RangeInclusive;

const LABEL_WIDTH: f32 = 112.0;
const NUMBER_WIDTH: f32 = 62.0;

/// A row for each field of a table. One for whose key `why_ignored` gives a reason is greyed.
pub(super) fn rows(
    ui: &mut Ui,
    table: &str,
    fields: &mut [Field<'_>],
    why_ignored: &dyn Fn(&str) -> Option<String>,
) {
    for field in fields {
        labelled_row(ui, &in_words(field.key), table, field, why_ignored(field.key));
    }
}

/// A row for one of the scenario's keys, under a label of its own. Says whether it changed the scenario.
pub(super) fn main_row(ui: &mut Ui, scenario: &mut Scenario, label: &str, table: &str, key: &str) -> bool {
    let before = scenario.clone();
    for outer in
        scenario.fields().into_iter().filter(|field| field.key == if table.is_empty() { key } else { table })
    {
        let mut fields = match outer.slot {
            Slot::Table(fields) => fields,
            _ => vec![outer],
        };
        for field in fields.iter_mut().filter(|field| field.key == key) {
            labelled_row(ui, label, table, field, None);
        }
    }
    *scenario != before
}

pub(super) fn labelled_row(
    ui: &mut Ui,
    name: &str,
    table: &str,
    field: &mut Field<'_>,
    why_ignored: Option<String>,
) {
    let key = join_key(table, field.key);
    if let Slot::Table(fields) = &mut field.slot {
        let section =
            CollapsingHeader::new(name).show(ui, |ui| rows(ui, &key, fields, &|_| why_ignored.clone()));
        section.header_response.on_hover_text(field.help);
        return;
    }
    let remark = why_ignored.as_ref().map(|reason| format!("\n\n{reason}")).unwrap_or_default();
    let tooltip = format!("{}\n\n{key}: {}{remark}", field.help, field.allowed());
    ui.push_id(&key, |ui| {
        // It can still be edited, since it may be wanted with another search.
        if why_ignored.is_some() {
            ui.multiply_opacity(0.4);
        }
        labelled(ui, name, &tooltip, &mut |ui| editor(ui, field));
    });
}

/// A label of a fixed width, with a widget after it.
pub(super) fn labelled(ui: &mut Ui, name: &str, tooltip: &str, widget: &mut dyn FnMut(&mut Ui) -> Response) {
    ui.horizontal(|ui| {
        let label =
            ui.allocate_ui_with_layout(vec2(LABEL_WIDTH, 18.0), Layout::left_to_right(Align::Center), |ui| {
                ui.set_width(LABEL_WIDTH);
                ui.add(Label::new(name).truncate().show_tooltip_when_elided(false))
            });
        let label = label.inner.on_hover_text(tooltip);
        widget(ui).labelled_by(label.id).on_hover_text(tooltip);
    });
}

fn editor(ui: &mut Ui, field: &mut Field<'_>) -> Response {
    let key = field.key;
    let range = field.range.clone();
    match &mut field.slot {
        Slot::Real(value) => number(ui, key, value, range, false),
        Slot::Whole(value) => {
            let mut real = f64::from(**value);
            let response = number(ui, key, &mut real, range, true);
            **value = real.round() as u32;
            response
        }
        Slot::OptionalReal(value) => {
            let mut is_set = value.is_some();
            let response = tick_box(ui, key, &mut is_set);
            let mut real = value.unwrap_or_default();
            if is_set {
                number(ui, key, &mut real, range, false);
            }
            **value = is_set.then_some(real);
            response
        }
        Slot::CostFactor(factor) => {
            let mut is_allowed = factor.is_some();
            let response = tick_box(ui, key, &mut is_allowed);
            let mut real = factor.unwrap_or(1.0);
            if is_allowed {
                number(ui, key, &mut real, range, false);
            } else {
                ui.weak("never");
            }
            **factor = is_allowed.then_some(real);
            response
        }
        Slot::Amounts(amounts) => {
            let entries: Vec<_> = amounts.iter().map(|(name, amount)| format!("{name} = {amount}")).collect();
            text(ui, entries.join(", "), &mut |typed| {
                amounts.clear();
                assign_text(&mut Slot::Amounts(amounts), &format!("{{ {typed} }}"));
            })
        }
        Slot::Paths(paths) => {
            let shown: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
            text(ui, shown.join(", "), &mut |typed| assign_text(&mut Slot::Paths(paths), typed))
        }
        Slot::Flag(flag) => tick_box(ui, key, flag),
        Slot::Point([x, y]) => {
            ui.add(DragValue::new(x).range(range.clone())) | ui.add(DragValue::new(y).range(range))
        }
        Slot::Points(points) => {
            text(ui, format!("{points:?}"), &mut |typed| assign_text(&mut Slot::Points(points), typed))
        }
        Slot::Names(names) => {
            text(ui, names.join(", "), &mut |typed| assign_text(&mut Slot::Names(names), typed))
        }
        Slot::Name(name) => {
            text(ui, name.to_string(), &mut |typed| assign_text(&mut Slot::Name(name), typed))
        }
        Slot::Seed(seed) => text(ui, seed.to_string(), &mut |text| **seed = Seed::from(text)),
        Slot::Path(path) => {
            let shown = path.as_ref().map_or(String::new(), |path| path.display().to_string());
            text(ui, shown, &mut |text| **path = (!text.is_empty()).then(|| text.into()))
        }
        Slot::Colour(colour) => ui.color_edit_button_srgb(&mut colour.0),
        Slot::Choice(choice) => {
            let names = choice.names();
            let mut index = choice.index();
            let combo = ComboBox::from_id_salt("choice").width(ui.available_width());
            let response = combo.show_index(ui, &mut index, names.len(), |index| names[index]);
            choice.select(index);
            response
        }
        Slot::Subset(subset) => several(ui, *subset),
        Slot::Table(_) => ui.response(),
    }
}

/// A checkbox with no text of its own, which screen readers still know by name.
fn tick_box(ui: &mut Ui, key: &str, is_ticked: &mut bool) -> Response {
    let response = ui.checkbox(is_ticked, "");
    response.widget_info(|| {
        egui::WidgetInfo::selected(egui::WidgetType::Checkbox, true, *is_ticked, in_words(key))
    });
    response
}

/// A slider covers the values that are wanted in practice. Typing reaches the whole valid range.
fn slider_range(key: &str, valid: &RangeInclusive<f64>) -> RangeInclusive<f64> {
    let (low, high) = match key {
        "width" | "height" => (16.0, 4096.0),
        "scale" | "vein_scale" | "island_radius" | "spacing" | "water_reach" | "stall" => (0.0, 2000.0),
        "threshold" => (0.0, 20_000.0),
        "particles" => (1.0, 100_000.0),
        "evaluations" => (100.0, 1e7),
        "terrain_weight" | "resource_weight" | "water_weight" => (0.0, 20.0),
        _ => (f64::MIN, f64::MAX),
    };
    valid.start().max(low)..=valid.end().min(high)
}

/// A slider and a box to type in. A number that may be negative has only the box.
fn number(ui: &mut Ui, key: &str, value: &mut f64, valid: RangeInclusive<f64>, is_whole: bool) -> Response {
    let mut edited = *value;
    let range = slider_range(key, &valid);
    let span = range.end() - range.start();
    let least_positive = if *range.start() > 0.0 { *range.start() } else { 1.0 };
    let is_logarithmic = *range.end() > 200.0 * least_positive;
    ui.spacing_mut().interact_size.x = NUMBER_WIDTH;
    let number_width = NUMBER_WIDTH.max(16.0 + 7.5 * value.to_string().len() as f32);
    ui.spacing_mut().slider_width = (ui.available_width() - number_width - 8.0).max(10.0);
    let slider = (*range.start() >= 0.0).then(|| {
        let slider = Slider::new(&mut edited, range).show_value(false).clamping(SliderClamping::Edits);
        ui.add(
            slider
                .logarithmic(is_logarithmic)
                .smallest_positive(1.0f64.min(span / 1000.0))
                .max_decimals(if is_whole { 0 } else { 4 }),
        )
    });
    let speed = if slider.is_none() {
        0.1
    } else if is_logarithmic {
        edited.max(span / 1e4).min(1e6) / 100.0
    } else {
        span / 300.0
    };
    // The box shows every digit that the value has, so that leaving the box never rounds a value.
    let typed = DragValue::new(&mut edited)
        .speed(speed)
        .custom_formatter(|value, _| value.to_string())
        .update_while_editing(false);
    let typed = ui.add(if is_whole { typed.speed(speed.max(0.1)).range(valid.clone()) } else { typed });
    if edited.is_finite() && edited != *value {
        *value = (if is_whole { edited.round() } else { edited }).clamp(*valid.start(), *valid.end());
    }
    slider.unwrap_or(typed)
}

/// A text box that takes effect on Enter or on leaving it, so that a word is one edit.
fn text(ui: &mut Ui, current: String, apply: &mut dyn FnMut(&str)) -> Response {
    let id = ui.id().with("draft");
    let mut draft = ui.data(|data| data.get_temp(id)).unwrap_or_else(|| current.clone());
    let response = ui.add(TextEdit::singleline(&mut draft).desired_width(f32::INFINITY));
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, draft));
        return response;
    }
    ui.data_mut(|data| data.remove::<String>(id));
    if response.lost_focus() && draft != current && !ui.input(|input| input.key_pressed(egui::Key::Escape)) {
        apply(&draft);
    }
    response
}

/// A list in which any number of names can be ticked.
fn several(ui: &mut Ui, subset: &mut dyn Subset) -> Response {
    let names = subset.names();
    let bits = subset.bits();
    let chosen: Vec<_> =
        (0..).zip(names).filter(|(bit, _)| *bits >> bit & 1 == 1).map(|(_, name)| *name).collect();
    let combo = ComboBox::from_id_salt("subset").width(ui.available_width()).truncate();
    let combo = combo.selected_text(if chosen.is_empty() { "none".to_owned() } else { chosen.join(", ") });
    let list = combo.close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside).show_ui(ui, |ui| {
        for (bit, name) in (0..).zip(names) {
            if ui.checkbox(&mut (*bits >> bit & 1 == 1), *name).clicked() {
                *bits ^= 1 << bit;
            }
        }
    });
    list.response
}
