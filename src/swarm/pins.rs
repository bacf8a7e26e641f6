//! Sites that are given, and that the search must keep its distance from.

use super::{Sample, SiteSettings, Space, spacing::too_close};
use crate::error::{Result, bad_input};

/// The pinned sites of `wanted`, with their fitness still unknown. They must lie in the space and keep their spacing.
pub(crate) fn pins<const N: usize>(space: &Space<N>, wanted: &SiteSettings) -> Result<Vec<Sample<N>>> {
    wanted.check_pin_count()?;
    let mut pins: Vec<Sample<N>> = Vec::new();
    for cell in &wanted.pinned {
        let position = cell.map(|at| at as f64).as_slice().try_into();
        let pin = Sample::unknown(
            position.map_err(|_| bad_input!("sites.pinned needs a search in two dimensions, not {N}"))?,
        );
        if !space.contains(&pin.position) {
            let low = space.low;
            let high = space.query(&space.high);
            return Err(bad_input!(
                "sites.pinned: {cell:?} is off the map, which runs from {low:.0?} to {high:.0?}"
            ));
        }
        if let Some(other) =
            pins.iter().find(|other| too_close(&other.position, &pin.position, wanted.spacing))
        {
            return Err(bad_input!(
                "sites.pinned: {cell:?} is too near {:?}, as sites.spacing is {}",
                other.cell(),
                wanted.spacing
            ));
        }
        pins.push(pin);
    }
    Ok(pins)
}
