//! The form that describes an export.

use crate::{Export, Format, Result, app::ui::theme, export::Resolution, files};
use bevy_egui::egui::{Button, Grid, TextEdit, Ui};

/// A page has no folders to write to, and downloads the files as one zip.
const IS_PAGE: bool = cfg!(target_family = "wasm");

/// What an engine or a game imports. docs/engines.md and docs/games.md have a recipe for each.
struct Engine {
    name: &'static str,
    formats: &'static [Format],
    /// The sides of the heightmaps that it takes, smallest first.
    sides: &'static [usize],
    /// Whether a heightmap must be square.
    is_square: bool,
}

const ENGINES: [Engine; 6] = [
    Engine {
        name: "Unity",
        formats: &[Format::R16, Format::Splat, Format::Masks, Format::Json],
        sides: &[257, 513, 1025, 2049, 4097],
        is_square: true,
    },
    Engine {
        name: "Unreal",
        formats: &[Format::Png16, Format::Weights, Format::Masks, Format::Json],
        sides: &[505, 1009, 2017, 4033, 8129],
        is_square: true,
    },
    Engine {
        name: "Godot",
        formats: &[Format::R16, Format::Splat, Format::Masks, Format::Json],
        sides: &[256, 512, 1024, 2048, 4096],
        is_square: false,
    },
    Engine { name: "Phaser", formats: &[Format::Tilemap, Format::Json], sides: &[], is_square: false },
    Engine { name: "Freeciv", formats: &[Format::Freeciv], sides: &[], is_square: false },
    Engine { name: "Wesnoth", formats: &[Format::Wesnoth], sides: &[], is_square: false },
];

impl Engine {
    /// A side of about a thousand pixels, or more if the map has more cells.
    fn usual_side(&self, map: [usize; 2]) -> Option<usize> {
        let wanted = map[0].max(map[1]).max(1000);
        self.sides.iter().find(|&&side| side >= wanted).or(self.sides.last()).copied()
    }

    fn resolution(&self, side: usize, map: [usize; 2]) -> String {
        if self.is_square { Resolution([side; 2]) } else { Resolution::keeping_shape(side, map) }.to_string()
    }
}

/// The button that was clicked.
pub(in crate::app::ui) enum Answer {
    Write(Export),
    Browse,
    Cancel,
}

pub(in crate::app::ui) struct ExportForm {
    pub folder: String,
    /// An index into [`ENGINES`].
    engine: Option<usize>,
    formats: Vec<Format>,
    /// The text in the resolution's box, which need not be valid.
    resolution: String,
    /// Whether existing files are replaced.
    force: bool,
}

impl Default for ExportForm {
    fn default() -> Self {
        let formats = vec![Format::Png, Format::Json];
        Self { folder: "export".to_owned(), engine: None, formats, resolution: String::new(), force: false }
    }
}

impl ExportForm {
    /// `map` is the map's size in cells.
    pub fn show(&mut self, ui: &mut Ui, map: [usize; 2]) -> Option<Answer> {
        ui.horizontal(|ui| self.choose_engine(ui, map));
        Grid::new("formats").spacing([16.0, 2.0]).show(ui, |ui| self.choose_formats(ui));
        ui.add_enabled_ui(self.has_resolution(), |ui| ui.horizontal(|ui| self.choose_resolution(ui, map)));
        let resolution = self.resolution();
        match &resolution {
            Err(error) => _ = ui.colored_label(ui.visuals().error_fg_color, format!("Error: {error}.")),
            Ok(resolution) => {
                if let Some(warning) = resolution.and_then(|resolution| resolution.stretch_warning(map)) {
                    ui.colored_label(ui.visuals().warn_fg_color, format!("Note: {warning}."));
                }
            }
        }
        let browses = !IS_PAGE && self.choose_folder(ui);
        let is_complete = !self.formats.is_empty() && !self.folder.trim().is_empty() && resolution.is_ok();
        let mut answer = browses.then_some(Answer::Browse);
        ui.horizontal(|ui| {
            if ui
                .add_enabled(is_complete, Button::new(if IS_PAGE { "Download zip" } else { "Write files" }))
                .clicked()
            {
                let export =
                    Export::new(files::resolve(self.folder.as_ref()), &self.formats).force(self.force);
                answer = Some(Answer::Write(export.with_resolution(resolution.ok().flatten())));
            }
            if ui.button("Cancel").clicked() {
                answer = Some(Answer::Cancel);
            }
        });
        answer
    }

    /// Says whether the user wants to browse for the folder.
    fn choose_folder(&mut self, ui: &mut Ui) -> bool {
        let browses = ui.horizontal(|ui| {
            let label = ui.label("Folder");
            ui.add(TextEdit::singleline(&mut self.folder).desired_width(240.0)).labelled_by(label.id);
            ui.button("Browse…").clicked()
        });
        ui.checkbox(&mut self.force, "Replace existing files");
        browses.inner
    }

    fn choose_engine(&mut self, ui: &mut Ui, map: [usize; 2]) {
        ui.label("Set up for");
        for (index, engine) in ENGINES.iter().enumerate() {
            if ui.add(Button::new(engine.name).selected(self.engine == Some(index))).clicked() {
                self.engine = Some(index);
                self.formats = engine.formats.to_vec();
                self.resolution =
                    engine.usual_side(map).map(|side| engine.resolution(side, map)).unwrap_or_default();
            }
        }
    }

    fn choose_formats(&mut self, ui: &mut Ui) {
        for &format in Format::ALL {
            let mut is_chosen = self.formats.contains(&format);
            ui.checkbox(&mut is_chosen, format.name());
            self.formats.retain(|&other| other != format);
            self.formats.extend(is_chosen.then_some(format));
            ui.label(theme::faint(format.help()));
            ui.end_row();
        }
    }

    fn choose_resolution(&mut self, ui: &mut Ui, map: [usize; 2]) {
        let help =
            "The pixel size of heightmaps, masks and weights: N or WxH. The map and its sites stay the same.";
        let label = ui.label("Resolution").on_hover_text(help);
        let field = TextEdit::singleline(&mut self.resolution).hint_text(Resolution(map).to_string());
        ui.add(field.desired_width(90.0)).labelled_by(label.id).on_hover_text(help);
        let Some(engine) = self.engine.map(|index| &ENGINES[index]) else { return };
        for &side in engine.sides {
            ui.selectable_value(&mut self.resolution, engine.resolution(side, map), side.to_string());
        }
    }

    fn has_resolution(&self) -> bool {
        self.formats.iter().any(|format| format.has_resolution())
    }

    fn resolution(&self) -> Result<Option<Resolution>> {
        let is_given = self.has_resolution() && !self.resolution.trim().is_empty();
        is_given.then(|| self.resolution.parse()).transpose()
    }
}
