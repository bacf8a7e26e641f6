//! The resources that strokes add and erase.
//!
//! They are first painted with no regard to the ground, so that a change of heights need not paint them again.

use super::{
    kind::Catalogue,
    rule::{GroundRow, Rule, clear_outside},
};
use crate::{
    climate::Vegetation,
    grid::Grid,
    seed::{Seed, combine, hash_cell, unit_in_row},
    terrain::{
        Placement, Terrain,
        strokes::{Stroke, Strokes, Tool},
    },
};

/// What strokes have done to one cell, with one bit for each kind in catalogue order.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Painted {
    /// Deposited since the kind was last erased here.
    added: u32,
    erased: u32,
}

/// Applies `deposit` and `erase` strokes. `kinds` are the catalogue's names.
pub(crate) fn paint(painted: &mut Grid<Painted>, strokes: &Strokes, seed: &Seed, kinds: &[String]) {
    let key = seed.key("strokes");
    strokes.for_each_on(painted.region(), |stroke, footprint| {
        let named = kinds.iter().position(|kind| Some(kind) == stroke.resource.as_ref());
        // An erasing stroke that names no kind erases them all.
        let bits = named.map_or(u32::MAX, |index| 1 << index);
        let strength = stroke.strength as f32;
        let key = own_key(key, stroke);
        let bits_by_chance = |[x, y]: [i64; 2], chance: f32| {
            if unit_in_row(hash_cell(key, &[y]), x as u32) < chance { bits } else { 0 }
        };
        if stroke.tool == Tool::Deposit {
            footprint.change(painted, |cell, Painted { added, erased }, nearness| {
                let frayed = if nearness < 0.5 { 2.0 * nearness } else { 1.0 };
                Painted { added: added | bits_by_chance(cell, strength * frayed), erased }
            });
        } else {
            footprint.change(painted, |cell, Painted { added, erased }, nearness| {
                let gone = bits_by_chance(cell, if nearness >= 0.0 { strength } else { 0.0 });
                Painted { added: added & !gone, erased: erased | gone }
            });
        }
    });
}

/// The key of a stroke's random numbers. It comes from where the stroke begins, so that neither other
/// strokes nor its own growth change them.
fn own_key(key: u64, stroke: &Stroke) -> u64 {
    // Adding zero turns −0, which is saved as 0, into 0.
    stroke.points[0]
        .iter()
        .fold(combine(key, stroke.tool as u64), |key, at| combine(key, (at + 0.0).to_bits()))
}

/// Takes what was erased from `held`, and adds what was deposited where its kind may lie.
pub(crate) fn repaint<const N: usize>(
    held: &mut Grid<u32, N>,
    painted: &Grid<Painted, N>,
    catalogue: &Catalogue,
    terrain: &Terrain<N>,
    vegetation: Option<&Grid<Vegetation, N>>,
) {
    held.change_rows(
        #[inline(always)]
        |ground: &mut GroundRow, start, row: &mut [u32]| {
            let painted = painted.row(start, row.len());
            let mut added_in_row = 0;
            for (held, painted) in row.iter_mut().zip(painted) {
                *held &= !painted.erased;
                added_in_row |= painted.added;
            }
            ground.fill(terrain, vegetation, start, row.len());
            for (index, (_, kind)) in
                catalogue.iter().enumerate().filter(|(index, _)| added_in_row >> index & 1 == 1)
            {
                let rule = Rule::new(kind, Placement::Veins);
                let cells = row.iter_mut().zip(painted).zip(&ground.bits).zip(&ground.flatness);
                for (((held, painted), &bits), &flatness) in cells {
                    *held |= painted.added & if rule.admits(bits, flatness) { 1 << index } else { 0 };
                }
            }
            clear_outside(row, terrain, start);
        },
    );
}
