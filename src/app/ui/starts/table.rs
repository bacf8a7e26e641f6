//! A compact table with a row for each start. Each figure has a bar behind it, so that a column reads at a glance.

use crate::{app::ui::theme, schema::Colour};
use bevy_egui::egui::{
    Align2, Color32, FontId, Label, Rect, Response, RichText, Sense, Ui, WidgetInfo, WidgetType, vec2,
};

pub(super) const ROW_HEIGHT: f32 = 19.0;
/// The width of a row's head, which holds a start's badge and pin, or a word.
const HEAD_WIDTH: f32 = 46.0;
const TEXT_SIZE: f32 = 11.5;

/// The place of one row, which is divided into its head and equal columns.
pub(super) struct Row {
    rect: Rect,
    columns: usize,
}

impl Row {
    pub fn allocate(ui: &mut Ui, columns: usize, height: f32) -> Self {
        Self { rect: ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover()).0, columns }
    }

    pub fn head(&self) -> Rect {
        self.rect.with_max_x(self.rect.left() + HEAD_WIDTH)
    }

    pub fn cell(&self, column: usize) -> Rect {
        let width = (self.rect.width() - HEAD_WIDTH) / self.columns as f32;
        let corner = self.head().right_top() + vec2(column as f32 * width, 0.0);
        Rect::from_min_size(corner, vec2(width, self.rect.height())).shrink2(vec2(1.0, 0.0))
    }

    /// Writes a word in the row's head.
    pub fn name(&self, ui: &mut Ui, name: RichText) -> Response {
        text(ui, self.head(), name)
    }

    /// Shows a figure over a bar, whose length is the figure's share of the column's `highest`.
    pub fn figure(
        &self,
        ui: &mut Ui,
        column: usize,
        figure: f64,
        highest: f64,
        colour: Colour,
        is_faint: bool,
    ) {
        let cell = self.cell(column);
        let share = if figure > 0.0 && highest.is_finite() { (figure / highest) as f32 } else { 0.0 };
        ui.painter().rect_filled(cell, 2.0, ui.visuals().extreme_bg_color);
        let bar = cell.with_max_x(cell.left() + share * cell.width());
        ui.painter().rect_filled(bar, 2.0, if is_faint { theme::PANEL } else { theme::RAISED });
        let line = bar.with_min_y(bar.bottom() - 2.0);
        ui.painter().rect_filled(
            line,
            0.0,
            theme::colour(colour).gamma_multiply(if is_faint { 0.35 } else { 1.0 }),
        );
        text(ui, cell, RichText::new(short(figure)).color(if is_faint { theme::FAINT } else { theme::TEXT }));
    }
}

pub(super) fn text(ui: &mut Ui, place: Rect, text: RichText) -> Response {
    ui.place(place, Label::new(text.size(TEXT_SIZE)).extend())
}

/// A disc in a start's colour, with its number once it has one. It is a button with this label.
pub(super) fn badge(ui: &mut Ui, place: Rect, fill: Colour, number: Option<usize>, label: &str) -> Response {
    let response = ui.interact(place, ui.id().with(("badge", place.top() as i32)), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, label));
    let fill = theme::colour(fill);
    let rim =
        if response.hovered() || response.has_focus() { (2.0, Color32::WHITE) } else { (0.7, theme::FAINT) };
    ui.painter().circle(place.center(), 8.5, fill, rim);
    if let Some(number) = number {
        let ink = if fill.intensity() > 0.58 { Color32::BLACK } else { Color32::WHITE };
        ui.painter().text(
            place.center(),
            Align2::CENTER_CENTER,
            number,
            FontId::proportional(TEXT_SIZE),
            ink,
        );
    }
    response
}

/// A figure in at most five characters.
pub(super) fn short(figure: f64) -> String {
    match figure.abs() {
        ..9_999.5 => format!("{figure:.0}"),
        ..99_950.0 => format!("{:.1}k", figure / 1e3),
        ..999_500.0 => format!("{:.0}k", figure / 1e3),
        ..f64::INFINITY => format!("{:.1}M", figure / 1e6),
        _ => "none".to_owned(),
    }
}
