//! What the interface acts on: the camera, the undo history and the open file.

pub(super) mod action;
pub(super) mod camera;
mod delivery;
pub(super) mod document;
pub(super) mod history;
pub(super) mod recovery;
pub(super) mod screenshot;
pub(super) mod view;

use super::schedule::TerraswarmSet;
use bevy::prelude::*;

/// Actions, undo and files: the part of the workbench that needs no window.
pub(super) fn editing_plugin(app: &mut App) {
    app.add_message::<action::Action>()
        .add_message::<screenshot::TakeScreenshot>()
        .init_resource::<view::View>()
        .init_resource::<document::Notice>()
        .init_resource::<action::FileJobs>()
        .add_systems(PostStartup, (history::begin, document::begin))
        .add_systems(
            Update,
            (
                history::commit,
                document::reload,
                action::perform,
                document::show_failures,
                recovery::keep_copy,
            )
                .chain()
                .in_set(TerraswarmSet::Edit),
        );
}
