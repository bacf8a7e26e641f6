//! Which sheet of thumbnails is open.

use super::thumbnails::Thumbnails;
use crate::Scenario;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::app::ui) enum Sheet {
    Presets,
    Lessons,
    Seeds { page: u64 },
}

#[derive(Default)]
pub(in crate::app::ui) struct Gallery {
    pub open: Option<Sheet>,
    /// The presets and lessons never change, so their thumbnails are kept.
    pub(super) presets: Option<Thumbnails>,
    pub(super) lessons: Option<Thumbnails>,
    /// Whether the seeds are sorted by their balance, best first.
    pub(super) sorts_seeds: bool,
    /// The open page of seeds, with the scenario of its first seed.
    pub(super) seeds: Option<(Scenario, Thumbnails)>,
    /// Whether an open sheet is still filling.
    pub is_filling: bool,
}
