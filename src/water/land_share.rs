//! Raises or sinks generated land until a given share of the map is dry.

use super::{ShoreSettings, find_shores};
use crate::{
    grid::{Grid, Twins},
    shared::Shared,
    terrain::SurfaceType,
};

/// The search ends once the share is this near.
const TOLERANCE: f64 = 0.002;
/// A share that is this near is good enough to keep all lakes.
const TOLERANCE_FOR_LAKES: f64 = 0.006;
/// How many shorelines are tried for one limit on the lakes.
const TRIES: usize = 8;

/// Land that has been fitted to a share of the map.
#[derive(Debug)]
pub(crate) struct FittedLand {
    pub height: Shared<Grid<f32>>,
    /// The settings that give these heights their share. They may allow fewer lakes than were asked for.
    pub shores: ShoreSettings,
    /// The share of the map that is land, after the vote, the lakes and the silting.
    pub land_share: f64,
    lake_share: f64,
}

/// The land that comes nearest to the `wanted` share.
pub(crate) fn fit_land_share(
    height: &Grid<f32>,
    twins: &Twins,
    shores: &ShoreSettings,
    wanted: f64,
) -> FittedLand {
    let mut ranked: Vec<f32> = height.rows(twins.map).flatten().copied().collect();
    let mut shores = shores.clone();
    loop {
        let fitted = search(height, &mut ranked, twins, &shores, wanted);
        let is_near = (fitted.land_share - wanted).abs() <= TOLERANCE_FOR_LAKES;
        // A large lake comes and goes all at once as the sea moves, and can make the share jump past its goal.
        match &mut shores.lakes {
            Some(lakes) if !is_near && lakes.max_share > 0.0 => {
                let halved = 0.5 * fitted.lake_share.min(lakes.max_share);
                lakes.max_share = if halved > TOLERANCE { halved } else { 0.0 };
            }
            _ => return fitted,
        }
    }
}

/// Moves the shoreline by as many cells as the last try missed by, and bisects once that would overshoot.
/// `ranked` holds the map's heights in any order.
fn search(
    height: &Grid<f32>,
    ranked: &mut [f32],
    twins: &Twins,
    shores: &ShoreSettings,
    wanted: f64,
) -> FittedLand {
    let mut try_flooding = |flooded: f64| {
        let rank = ((flooded * ranked.len() as f64) as usize).min(ranked.len() - 1);
        let shore = *ranked.select_nth_unstable_by(rank, f32::total_cmp).1;
        with_shore_at(height, shore, twins, shores)
    };
    let mut too_little = 0.0;
    let mut too_much = 1.0;
    let mut flooded = 1.0 - wanted;
    let mut best = try_flooding(flooded);
    let mut excess = best.land_share - wanted;
    for _ in 1..TRIES {
        if excess.abs() <= TOLERANCE {
            break;
        }
        *(if excess > 0.0 { &mut too_little } else { &mut too_much }) = flooded;
        flooded += excess;
        if flooded <= too_little || flooded >= too_much {
            flooded = 0.5 * (too_little + too_much);
        }
        let fitted = try_flooding(flooded);
        excess = fitted.land_share - wanted;
        if excess.abs() < (best.land_share - wanted).abs() {
            best = fitted;
        }
    }
    best
}

/// Stretches the heights on each side of `shore` so that it comes to lie at the water level. 0 and 1 stay.
fn with_shore_at(height: &Grid<f32>, shore: f32, twins: &Twins, shores: &ShoreSettings) -> FittedLand {
    let water_level = shores.coast.water_level as f32;
    // Height 0 stays under water, so that a round island keeps its sea.
    let shore = shore.clamp(1e-4, 1.0 - 1e-4);
    let height = height.map(height.region(), |height| {
        if height < shore {
            water_level * (height / shore)
        } else {
            water_level + (1.0 - water_level) * ((height - shore) / (1.0 - shore))
        }
    });
    let types = find_shores(&height, twins, shores).types;
    let share_of = |wanted: SurfaceType| {
        let cells = types.iter().flat_map(|types| types.rows(twins.map).flatten());
        cells.filter(|&&kind| kind == wanted).count() as f64 / twins.map.count() as f64
    };
    FittedLand {
        height: height.into(),
        shores: shores.clone(),
        land_share: share_of(SurfaceType::Land),
        lake_share: share_of(SurfaceType::Lake),
    }
}
