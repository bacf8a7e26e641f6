//! Which search finds balanced starts, and how it weighs their measures.

use crate::schema::{choice, settings};

choice! {
    /// How balanced starts are searched for.
    pub BalanceMethod {
        /// Weighted where the scenario asks for something that only it can do, and otherwise peaks.
        Auto = "auto",
        /// Puts the starts on peaks of fitness, and levels area, worth, home worth and rival walk.
        Peaks = "peaks",
        /// Puts the starts on level lowland, and follows the weights, teams and symmetry.
        Weighted = "weighted",
    }
}

settings! {
    /// How much each measure counts towards balance. A measure with a weight of 0 is only reported.
    MeasureWeights {
        /// How much equal territories count.
        area: f64 = 1.0, 0..=10;
        /// How much an equal worth of the territories' resources counts.
        worth: f64 = 1.0, 0..=10;
        /// How much an equal worth of the homes' resources counts.
        home_worth: f64 = 1.0, 0..=10;
        /// How much an equal walk to the nearest rival counts.
        rival_walk: f64 = 1.0, 0..=10;
        /// How much equal room to build at home counts.
        home_room: f64 = 0.0, 0..=10;
        /// How much borders of equal length with rivals count.
        front: f64 = 0.0, 0..=10;
    }
}
