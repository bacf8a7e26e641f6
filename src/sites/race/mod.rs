//! Races: swarms with different settings search the same landscape, on equal budgets.

mod contender;
mod lessons;
mod runs;
mod standing;

pub(crate) use contender::{Contender, MAX_CONTENDERS};
pub(crate) use runs::{HIT_ERROR, run_many};
pub(crate) use standing::Standing;
#[cfg(feature = "app")]
pub(crate) use {
    contender::labels,
    lessons::{Lesson, lessons},
    runs::repeat,
};
