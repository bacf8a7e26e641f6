//! The interface's colours, spacing and small shared widgets.

use crate::{
    picture::tileset::{Tile, straight_sheet},
    schema::Colour,
};
use bevy_egui::egui::{
    self, Color32, Context, Frame, Margin, Modal, RichText, ScrollArea, TextureHandle, Ui, vec2,
};

pub(super) const PANEL: Color32 = Color32::from_rgb(26, 30, 39);
/// The colour of a card that lies on a panel.
pub(super) const RAISED: Color32 = Color32::from_rgb(41, 48, 63);
pub(super) const ACCENT: Color32 = Color32::from_rgb(255, 200, 87);
pub(super) const PROBLEM: Color32 = Color32::from_rgb(255, 138, 128);
pub(super) const FAINT: Color32 = Color32::from_rgb(146, 156, 174);
pub(super) const TEXT: Color32 = Color32::from_rgb(214, 220, 230);

/// Sets the style and loads the icons, on the first call.
pub(super) fn install(context: &Context, tileset: &mut Option<TextureHandle>) {
    if tileset.is_some() {
        return;
    }
    let sheet = straight_sheet(32);
    let image =
        egui::ColorImage::from_rgba_unmultiplied([sheet.width() as usize, sheet.height() as usize], &sheet);
    *tileset = Some(context.load_texture("tileset", image, egui::TextureOptions::LINEAR));
    context.set_theme(egui::Theme::Dark);
    // Zooming the interface would put its pixels at odds with the map's.
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.all_styles_mut(|style| {
        style.spacing.item_spacing = vec2(6.0, 4.0);
        style.spacing.button_padding = vec2(7.0, 2.0);
        style.spacing.indent = 12.0;
        style.spacing.slider_rail_height = 5.0;
        style.spacing.tooltip_width = 300.0;
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        visuals.panel_fill = PANEL;
        visuals.window_fill = PANEL;
        visuals.extreme_bg_color = Color32::from_rgb(16, 19, 26);
        visuals.selection.bg_fill = Color32::from_rgb(52, 104, 150);
        visuals.selection.stroke.color = Color32::WHITE;
        visuals.slider_trailing_fill = true;
        visuals.indent_has_left_vline = false;
        // A blinking cursor would keep an idle window drawing.
        visuals.text_cursor.blink = false;
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke.color = Color32::from_rgb(47, 54, 68);
        for (widget, grey) in [
            (&mut widgets.inactive, 48),
            (&mut widgets.hovered, 66),
            (&mut widgets.active, 80),
            (&mut widgets.open, 58),
        ] {
            widget.bg_fill = Color32::from_rgb(grey - 3, grey + 5, grey + 20);
            widget.weak_bg_fill = widget.bg_fill;
            widget.corner_radius = 4.into();
        }
        widgets.noninteractive.fg_stroke.color = TEXT;
        widgets.inactive.fg_stroke.color = TEXT;
    });
}

pub(super) fn frame(margin: i8) -> Frame {
    Frame::new().fill(PANEL).inner_margin(Margin::symmetric(10, margin))
}

pub(super) fn card() -> Frame {
    Frame::new().fill(PANEL.gamma_multiply(0.93)).corner_radius(6).inner_margin(Margin::symmetric(10, 5))
}

/// Shows a dialog over everything else. `content` and the result both say whether it is to close.
pub(super) fn modal(context: &Context, title: &str, content: &mut dyn FnMut(&mut Ui) -> bool) -> bool {
    let room = context.viewport_rect().size() - [48.0, 72.0].into();
    let modal = Modal::new(title.to_owned().into()).frame(frame(10).corner_radius(6)).show(context, |ui| {
        heading(ui, title);
        ui.spacing_mut().item_spacing.y = 8.0;
        let scroll = ScrollArea::both().max_width(room.x.max(1.0)).max_height(room.y.max(1.0));
        scroll
            .min_scrolled_height(room.y.max(1.0))
            .min_scrolled_width(room.x.max(1.0))
            .show(ui, content)
            .inner
    });
    modal.inner || modal.should_close()
}

pub(super) fn heading(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).color(ACCENT).size(14.0));
}

pub(super) fn faint(text: impl Into<String>) -> RichText {
    RichText::new(text).color(FAINT)
}

/// A faint remark in small type.
pub(super) fn small(text: impl Into<String>) -> RichText {
    faint(text).size(11.5)
}

/// A disc that ties a line of text to something of that colour.
pub(super) fn dot(ui: &mut Ui, fill: Colour) {
    let (rect, _) = ui.allocate_exact_size(vec2(11.0, 11.0), egui::Sense::hover());
    ui.painter().circle(rect.center(), 5.0, colour(fill), (1.0, TEXT));
}

pub(super) fn colour(Colour([red, green, blue]): Colour) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub(super) fn icon(ui: &mut Ui, tileset: Option<&TextureHandle>, tile: Tile, tint: Color32) {
    if let Some(tileset) = tileset {
        let [from, to] = tile.uv().map(egui::Pos2::from);
        ui.add(egui::Image::new((tileset.id(), vec2(18.0, 18.0))).uv([from, to]).tint(tint));
    }
}

/// A key or a name as a label: `water_level` becomes "Water level".
pub(super) fn in_words(key: &str) -> String {
    let mut letters = key.chars().map(|letter| if letter == '_' { ' ' } else { letter });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// The best start's figure over the worst's, which is infinite if the worst has nothing.
pub(super) fn ratio_in_words(ratio: f64) -> String {
    if ratio.is_finite() { format!("{ratio:.2}") } else { "∞".to_owned() }
}

/// An egui position as Bevy's vector.
pub(super) fn to_pixel(position: egui::Pos2) -> bevy::math::Vec2 {
    bevy::math::Vec2::new(position.x, position.y)
}

/// Bevy's vector as an egui position.
pub(super) fn to_position(pixel: bevy::math::Vec2) -> egui::Pos2 {
    egui::pos2(pixel.x, pixel.y)
}

/// A number with about four significant digits, in scientific notation if it is very small.
pub(super) fn significant(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        ..0.001 => format!("{value:.2e}"),
        ..10.0 => format!("{value:.4}"),
        _ => format!("{value:.2}"),
    }
}
