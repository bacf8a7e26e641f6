//! A layout's figures as the graph gives them, and how unequal they are.

use super::measures::{Measure, Measures, PerMeasure, soft_log};

/// One start's figures on the graph.
#[derive(Clone, Copy, Debug)]
pub(super) struct StartEstimate {
    pub measures: PerMeasure,
    /// The mean walk to its land. It is least where the territory is round and the start is in its middle.
    pub mean_walk: f32,
    /// The walk to its nearest ally. It is infinite without one.
    pub ally_walk: f32,
}

/// A whole layout's figures on the graph.
pub(super) struct Estimate {
    pub starts: Vec<StartEstimate>,
    /// The sum of the penalties of the starts' candidates.
    pub penalty: f32,
    /// How many teams have their land in several pieces.
    pub split_teams: usize,
}

impl Estimate {
    pub fn measures(&self) -> Vec<Measures> {
        self.starts.iter().map(|start| Measures::from_fn(|measure| start.measures[measure].into())).collect()
    }

    /// Every start's figure for one measure.
    pub fn figures(&self, measure: Measure) -> impl Iterator<Item = f32> + Clone {
        self.starts.iter().map(move |start| start.measures[measure])
    }

    /// How far the territories sprawl: the mean logarithm of the starts' mean walks.
    pub fn sprawl(&self) -> f32 {
        self.starts.iter().map(|start| soft_log(start.mean_walk)).sum::<f32>() / self.starts.len() as f32
    }
}

/// How some figures differ, on a logarithmic scale, where a difference stands for a ratio.
pub(super) struct LogSpread {
    pub mean: f32,
    pub lowest: f32,
    pub highest: f32,
    pub standard_deviation: f32,
}

impl LogSpread {
    pub fn of(figures: impl Iterator<Item = f32>) -> Self {
        let logs: Vec<f32> = figures.map(soft_log).collect();
        let count = logs.len() as f32;
        let mean = logs.iter().sum::<f32>() / count;
        let variance = logs.iter().map(|log| (log - mean) * (log - mean)).sum::<f32>() / count;
        Self {
            mean,
            lowest: logs.iter().copied().fold(mean, f32::min),
            highest: logs.iter().copied().fold(mean, f32::max),
            standard_deviation: variance.sqrt(),
        }
    }

    /// The logarithm of the highest figure over the lowest.
    pub fn range(&self) -> f32 {
        self.highest - self.lowest
    }
}
