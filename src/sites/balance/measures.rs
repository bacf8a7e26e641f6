//! The things that balanced starts should have equally much of.

use crate::{scenario::Scenario, schema::choice};
use serde::Serialize;
use std::ops::{Index, IndexMut};

/// Ground is level enough to build on from this flatness up.
pub(super) const LEVEL_FLATNESS: f32 = 0.5;

choice! {
    /// One of the things that are measured for each start.
    pub(crate) Measure {
        /// The cells that are nearer to this start on foot than to any other.
        Area = "area",
        /// The summed value of the resources in its territory.
        Worth = "worth",
        /// The summed value of the resources in its home.
        HomeWorth = "home_worth",
        /// The walk to the nearest start that is not an ally.
        RivalWalk = "rival_walk",
        /// The cells of its home that are level enough to build on.
        HomeRoom = "home_room",
        /// The cell sides at which its territory meets a rival's.
        Front = "front",
    }
}

impl Measure {
    /// What it measures, in a sentence.
    #[cfg(feature = "app")]
    pub fn help(self) -> &'static str {
        Self::HELP[self as usize].trim_ascii()
    }

    /// Whether it depends on the resources, so that dealing them levels it.
    pub(super) fn is_worth(self) -> bool {
        matches!(self, Self::Worth | Self::HomeWorth)
    }
}

/// A figure for each of the things that balanced starts should have equally much of.
///
/// A start's territory is the land nearer to it on foot than to any other start, and its home is
/// the part within `balance.home_reach`. A figure that is not finite is `null` in JSON.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
#[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
pub struct Measures {
    /// The cells of the territory.
    pub area: f64,
    /// The summed value of the territory's resources.
    pub worth: f64,
    /// The summed value of the home's resources.
    pub home_worth: f64,
    /// The walk to the nearest other start that is not an ally.
    pub rival_walk: f64,
    /// The cells of the home with a flatness of 0.5 or more.
    pub home_room: f64,
    /// The cell sides at which the territory meets a rival's.
    pub front: f64,
}

impl Measures {
    pub(crate) fn from_fn(figure: impl Fn(Measure) -> f64) -> Self {
        Self {
            area: figure(Measure::Area),
            worth: figure(Measure::Worth),
            home_worth: figure(Measure::HomeWorth),
            rival_walk: figure(Measure::RivalWalk),
            home_room: figure(Measure::HomeRoom),
            front: figure(Measure::Front),
        }
    }

    /// Each team's sums, but for `rival_walk`, which is its shortest. `teams` has each start's team.
    pub(crate) fn of_teams(starts: &[Self], teams: &[usize]) -> Vec<Self> {
        let total = |team: usize| {
            Self::from_fn(|measure| {
                let members = starts.iter().zip(teams).filter(|(_, own)| **own == team);
                let figures = members.map(|(start, _)| start[measure]);
                if measure == Measure::RivalWalk {
                    figures.fold(f64::INFINITY, f64::min)
                } else {
                    figures.sum()
                }
            })
        };
        (0..teams.iter().max().map_or(0, |last| last + 1)).map(total).collect()
    }

    /// For each measure, the best start's figure over the worst's.
    ///
    /// `teams` has each start's team, or is empty. A start behind its allies needs no front of its own,
    /// so with teams the fronts of whole teams are compared.
    pub(crate) fn ratios(starts: &[Self], teams: &[usize]) -> Self {
        let totals = Self::of_teams(starts, teams);
        Self::from_fn(|measure| {
            let compared = if measure == Measure::Front && !teams.is_empty() { &totals } else { starts };
            ratio(compared.iter().map(|figures| figures[measure]))
        })
    }
}

/// The highest figure over the lowest. It is 1 if all are equal, and else infinite if the lowest is 0 or less.
pub(super) fn ratio(figures: impl Iterator<Item = f64> + Clone) -> f64 {
    let lowest = figures.clone().fold(f64::INFINITY, f64::min);
    let highest = figures.fold(f64::NEG_INFINITY, f64::max);
    if highest <= lowest {
        1.0
    } else if lowest > 0.0 {
        highest / lowest
    } else {
        f64::INFINITY
    }
}

impl Index<Measure> for Measures {
    type Output = f64;

    fn index(&self, measure: Measure) -> &f64 {
        match measure {
            Measure::Area => &self.area,
            Measure::Worth => &self.worth,
            Measure::HomeWorth => &self.home_worth,
            Measure::RivalWalk => &self.rival_walk,
            Measure::HomeRoom => &self.home_room,
            Measure::Front => &self.front,
        }
    }
}

/// A number for each measure, in the single precision that the search works in.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PerMeasure([f32; Measure::ALL.len()]);

impl PerMeasure {
    pub fn from_fn(value: impl Fn(Measure) -> f32) -> Self {
        Self(std::array::from_fn(|index| value(Measure::ALL[index])))
    }
}

impl Index<Measure> for PerMeasure {
    type Output = f32;

    fn index(&self, measure: Measure) -> &f32 {
        &self.0[measure as usize]
    }
}

impl IndexMut<Measure> for PerMeasure {
    fn index_mut(&mut self, measure: Measure) -> &mut f32 {
        &mut self.0[measure as usize]
    }
}

/// The logarithm of 1 + `figure`, carried on through zero, since dangers can make a worth negative.
/// The difference of two is about the logarithm of their ratio.
pub(super) fn soft_log(figure: f32) -> f32 {
    libm::logf(1.0 + figure.abs()).copysign(figure)
}

impl Scenario {
    /// How much a measure counts. At 0 it is only reported.
    pub(crate) fn weight(&self, measure: Measure) -> f64 {
        let weights = &self.balance.weights;
        match measure {
            Measure::Area => weights.area,
            Measure::Worth => weights.worth,
            Measure::HomeWorth => weights.home_worth,
            Measure::RivalWalk => weights.rival_walk,
            Measure::HomeRoom => weights.home_room,
            Measure::Front => weights.front,
        }
    }

    /// How much a measure counts while the starts are searched for. A deal levels the worth afterwards.
    pub(super) fn search_weight(&self, measure: Measure) -> f64 {
        if self.balance.deal && measure.is_worth() { 0.0 } else { self.weight(measure) }
    }

    /// The highest of the ratios, each eased by its measure's weight.
    pub(crate) fn worst_ratio(&self, ratios: Measures) -> f64 {
        highest_eased(ratios, |measure| self.weight(measure))
    }
}

/// A ratio as far as it counts: raised to the power of a weight below 1, so that a weight of 0 gives 1.
pub(super) fn eased(ratio: f64, weight: f64) -> f64 {
    if weight >= 1.0 { ratio } else { libm::pow(ratio, weight) }
}

pub(super) fn highest_eased(ratios: Measures, weight: impl Fn(Measure) -> f64) -> f64 {
    Measure::ALL.iter().map(|&measure| eased(ratios[measure], weight(measure))).fold(1.0, f64::max)
}
