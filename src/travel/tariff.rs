//! What a search pays for its steps.

use crate::grid::Cell;

pub(super) trait Tariff {
    /// What it needs to know of a cell. The chart keeps it beside the cell's cost, so that one fetch brings both.
    type Note: Copy + Default;

    fn note(&self, cell: Cell) -> Self::Note;

    /// The prices of the steps from a cell, in the order of [`STEPS`](crate::grid::STEPS).
    fn prices(&self, here: &Self::Note, around: &[Self::Note; 8], on_foot: [f32; 8]) -> [f32; 8];
}

pub(super) struct OnFoot;

impl Tariff for OnFoot {
    type Note = ();

    fn note(&self, _: Cell) {}

    #[inline(always)]
    fn prices(&self, _: &(), _: &[(); 8], on_foot: [f32; 8]) -> [f32; 8] {
        on_foot
    }
}
