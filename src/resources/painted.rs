//! What strokes add and erase. It knows nothing of the ground, so new heights replay none of them.

use super::{Catalogue, Rule, describe_row};
use crate::{
    climate::Vegetation,
    grid::{Grid, zeroed},
    seed::{Seed, combine, hash_cell, unit_in_row},
    terrain::{
        Placement, SurfaceType, Terrain,
        strokes::{Stroke, Strokes, Tool},
    },
};

/// One bit for each kind, in catalogue order.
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
        let (bits, strength) = (named.map_or(u32::MAX, |index| 1 << index), stroke.strength as f32);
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

/// Comes from where a stroke begins, so that neither other strokes nor its own growth change its luck.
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
        |(grounds, flats): &mut (Vec<u32>, Vec<f32>), start, row: &mut [u32]| {
            let (length, mut in_row) = (row.len(), 0);
            let (painted, grounds, flats) =
                (painted.row(start, length), zeroed(grounds, length), zeroed(flats, length));
            for (held, painted) in row.iter_mut().zip(painted) {
                *held &= !painted.erased;
                in_row |= painted.added;
            }
            describe_row(terrain, vegetation, start, (grounds, flats));
            for (index, (_, kind)) in
                catalogue.iter().enumerate().filter(|(index, _)| in_row >> index & 1 == 1)
            {
                let (rule, bit) = (Rule::new(kind, Placement::Veins), 1 << index);
                for (((held, painted), &ground), &flat) in
                    row.iter_mut().zip(painted).zip(&*grounds).zip(&*flats)
                {
                    *held |= painted.added & if rule.admits(ground, flat) { bit } else { 0 };
                }
            }
            for (held, &kind) in row.iter_mut().zip(terrain.surface_type_row(start, length)) {
                *held = if kind == SurfaceType::Outside { 0 } else { *held };
            }
        },
    );
}
