//! Which dialog is open, and what it is for.

use super::export_form::ExportForm;
use crate::app::workbench::action::Action;

/// Something that would lose unsaved changes, and so waits for the user's answer about them.
#[derive(Clone)]
pub(in crate::app::ui) enum Intent {
    ChooseScenario,
    Act(Action),
}

/// What a file is being chosen for.
pub(in crate::app::ui) enum Purpose {
    Open {
        #[cfg_attr(
            target_family = "wasm",
            expect(dead_code, reason = "a page asks about saving afterwards")
        )]
        save_first: Option<Action>,
    },
    Save {
        then: Option<Intent>,
    },
    Heightmap,
    Trace,
    ExportFolder,
}

#[derive(Default)]
pub(in crate::app::ui) struct Dialogs {
    /// The question about unsaved changes is open while this is set.
    pub(super) question: Option<Intent>,
    /// A page uses the browser's own picker instead.
    #[cfg(not(target_family = "wasm"))]
    pub(super) chooser: Option<(egui_file_dialog::FileDialog, Purpose)>,
    pub shows_export: bool,
    pub(super) export: ExportForm,
}

impl Dialogs {
    pub fn is_any_open(&self) -> bool {
        #[cfg(not(target_family = "wasm"))]
        if self.chooser.is_some() {
            return true;
        }
        self.question.is_some() || self.shows_export
    }
}
