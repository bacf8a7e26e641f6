//! What balanced starts are asked to be.

use super::balance_method::{BalanceMethod, MeasureWeights};
use crate::schema::settings;
use std::collections::BTreeMap;

settings! {
    /// What `sites.objective = "balanced"` aims for.
    BalanceSettings {
        /// A start's home is the part of its territory within this walking distance.
        home_reach: f64 = 32.0, 1..=1024;
        /// The most that the best start may have of any measure, as a multiple of the worst's.
        tolerance: f64 = 1.5, 1..=100;
        /// Kinds of resource that every home must hold.
        needs: Vec<String> = Vec::new();
        /// Adds deposits, to meet the needs and to level the worth of homes and territories.
        top_up: bool = false;
        /// Raises land bridges, or opens passes, so that all starts can reach each other on foot.
        connect: bool = false;
        /// Gives every home, and every territory, the same number of cells of each kind of resource. It takes the place of top-ups.
        deal: bool = false;
        /// With `deal`: how many cells of a kind every home holds. Other kinds get the mean of the homes, and dangers none.
        at_home: BTreeMap<String, u32> = BTreeMap::new(), 0..=1_000_000;
        /// How much each measure counts.
        weights: MeasureWeights = MeasureWeights::default();
        /// How starts are searched for. Auto is weighted where symmetry, teams, `deal` or other weights need it, and otherwise peaks.
        method: BalanceMethod = BalanceMethod::Auto;
    }
}
