//! Searches and races as animated GIFs, without a window.

mod animation;
mod lettering;
mod palette;
mod plot;
mod race;
mod scene;
mod scoreboard;
mod search;

pub(crate) use race::write_race_gif;
pub(crate) use search::write_gif;
