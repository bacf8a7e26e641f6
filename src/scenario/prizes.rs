//! The deposits that balanced starts fight over.

use crate::schema::settings;

settings! {
    /// Rich deposits on the borders between balanced starts, which are no part of a deal.
    PrizeSettings {
        /// How many rich deposits lie on the borders between rivals. For balanced starts.
        count: u32 = 0, 0..=64;
        /// The kind of resource that they hold.
        resource: String = "gold_ore".to_owned();
    }
}
