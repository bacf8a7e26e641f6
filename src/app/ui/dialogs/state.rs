//! Which dialog is open, and what it is for.

use super::export_form::ExportForm;
use crate::app::workbench::action::Action;
use egui_file_dialog::FileDialog;

/// Something that would lose unsaved changes, and so waits for the user's answer about them.
#[derive(Clone)]
pub(in crate::app::ui) enum Intent {
    ChooseScenario,
    Act(Action),
}

/// What a file is being chosen for.
pub(in crate::app::ui) enum Purpose {
    Open { save_first: Option<Action> },
    Save { then: Option<Intent> },
    Heightmap,
    Trace,
    ExportFolder,
}

#[derive(Default)]
pub(in crate::app::ui) struct Dialogs {
    /// The question about unsaved changes is open while this is set.
    pub(super) question: Option<Intent>,
    pub(super) chooser: Option<(FileDialog, Purpose)>,
    pub shows_export: bool,
    pub(super) export: ExportForm,
}

impl Dialogs {
    pub fn is_any_open(&self) -> bool {
        self.question.is_some() || self.chooser.is_some() || self.shows_export
    }
}
