//! The order of a frame, and whether another frame is needed.

use bevy::prelude::*;

/// The order of a frame, within `Update`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TerraswarmSet {
    /// Edit [`ActiveScenario`](crate::app::ActiveScenario) and send [`SearchCommand`](crate::app::SearchCommand)s here.
    Edit,
    /// [`ActiveWorld`](crate::app::ActiveWorld) catches up with the scenario.
    Generate,
    /// The swarm runs the ticks that are due.
    Search,
    /// Move the camera here, so that the same frame is drawn for it.
    Aim,
    /// The map and the search are drawn.
    Draw,
    /// Between `Search` and `Aim`: a finished search is announced, and its sites become entities.
    Report,
}

/// Whether the picture will still change without any input, so that the window must not go to sleep.
/// It is cleared at the start of each frame, and any system may set it.
#[derive(Resource, Default)]
pub(super) struct Busy(pub bool);

pub(super) fn plugin(app: &mut App) {
    use TerraswarmSet::{Aim, Draw, Edit, Generate, Report, Search};
    app.configure_sets(Update, (Edit, Generate, Search, Report, Aim, Draw).chain())
        .init_resource::<Busy>()
        .add_systems(First, |mut busy: ResMut<Busy>| busy.0 = false);
}
