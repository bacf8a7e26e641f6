//! Which sheet of thumbnails is open.

use super::thumbnails::Thumbnails;
use crate::Scenario;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::app::ui) enum Sheet {
    Presets,
    Seeds { page: u64 },
}

#[derive(Default)]
pub(in crate::app::ui) struct Gallery {
    pub open: Option<Sheet>,
    /// The presets never change, so their thumbnails are kept.
    pub(super) presets: Option<Thumbnails>,
    /// The open page of seeds, with the scenario of its first seed.
    pub(super) seeds: Option<(Scenario, Thumbnails)>,
    /// Whether an open sheet is still filling.
    pub is_filling: bool,
}
