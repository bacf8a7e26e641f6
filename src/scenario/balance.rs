//! What balanced starts are asked to be.

use crate::schema::settings;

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
    }
}
