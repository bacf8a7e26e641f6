//! What the panels see and edit in one frame.

use super::{
    brush::state::Brush, dialogs::state::Dialogs, gallery::state::Gallery, layout::PanelLayout,
    race::repeat::Repetition,
};
use crate::{
    Cell, Scenario,
    app::{
        graphics::{DisplayOptions, ScreenMapping},
        job::Job,
        simulation::{Generation, Playback, Race, Search},
        workbench::{
            action::{Action, FileJobs},
            document::{Document, Notice},
            history::History,
            recovery::Offer,
            view::View,
        },
    },
    picture::Painter,
    shared::Shared,
    swarm::Point,
    travel::Walking,
};
use bevy::math::{DVec2, Vec2};
use bevy_egui::egui::{TextureHandle, Ui};

/// The app as the panels see it. The owned fields are copies, so that only real changes count as changes.
pub(super) struct PanelModel<'a> {
    pub scenario: Scenario,
    pub race: Race,
    pub display: DisplayOptions,
    pub layout: PanelLayout,
    pub view: View,
    pub playback: Playback,
    /// What the user has asked for in this frame.
    pub actions: Vec<Action>,
    /// The scenario at the end of each stroke. A slow frame may see several, and each is a step of undo.
    pub undo_steps: Vec<Scenario>,
    pub memory: &'a mut PanelMemory,
    pub history: &'a History,
    pub document: &'a Document,
    pub notice: &'a mut Notice,
    pub generation: &'a Generation,
    pub file_jobs: &'a FileJobs,
    /// Unsaved work from an earlier window, about which the user has yet to decide.
    pub recovery_offer: Option<&'a Offer>,
    pub search: Option<&'a Search>,
    /// What painted the picture on screen.
    pub painter: Option<&'a Painter>,
    pub screen: Option<&'a ScreenMapping>,
    /// Lists the id of each particle of the swarm with this index, and where it is drawn.
    pub particles: &'a dyn Fn(usize) -> Vec<(usize, Point)>,
}

/// What only the interface remembers from frame to frame.
#[derive(Default)]
pub(super) struct PanelMemory {
    /// Which of its two tabs a narrow window shows.
    pub shows_legend: bool,
    pub brush: Brush,
    pub dialogs: Dialogs,
    pub gallery: Gallery,
    pub shows_keys: bool,
    /// The warnings and advice that the user has clicked away.
    pub dismissed: Vec<String>,
    pub starts_tab: StartsTab,
    /// The index of the contender whose settings are shown.
    pub contender: usize,
    pub repetition: Repetition,
    pub held_site: Option<HeldSite>,
    /// Works out this map's distances to water, which only the hover card may need.
    pub water_distance: Option<(Shared<Walking>, Job<()>)>,
    pub tileset: Option<TextureHandle>,
}

/// What the table of starts shows.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum StartsTab {
    #[default]
    Measures,
    HomeKinds,
    TerritoryKinds,
}

/// A site that the pointer is on, or is dragging.
#[derive(Clone, Copy)]
pub(super) struct HeldSite {
    pub cell: Cell,
    /// The pixels from the pointer to the site.
    pub offset: Vec2,
}

impl PanelModel<'_> {
    /// Whether a dialog covers the window, and so has the keys.
    pub fn has_dialog(&self) -> bool {
        self.memory.dialogs.is_any_open()
            || self.memory.gallery.open.is_some()
            || self.recovery_offer.is_some()
    }

    pub fn plots_are_open(&self, ui: &Ui) -> bool {
        // On a test function and in a race, the plot is what tells how the search is going.
        let is_needed = self.race.is_on() || self.scenario.function().is_some();
        self.layout.plots.unwrap_or(is_needed || ui.ctx().viewport_rect().height() >= 900.0)
    }

    /// Whether there is land to paint on, and one view of it to paint in.
    pub fn can_paint(&self) -> bool {
        !self.race.is_on() && self.scenario.function().is_none()
    }

    /// The world position at a pixel of the viewport, unless that shows the sky.
    pub fn ground_at(&self, pixel: Vec2) -> Option<DVec2> {
        match self.screen.filter(|_| self.display.relief.is_some()) {
            Some(screen) => screen.pick(pixel).map(DVec2::from),
            None => Some(self.view.centre + (pixel - self.view.area.center()).as_dvec2() / self.view.zoom),
        }
    }
}
