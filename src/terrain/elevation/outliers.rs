//! Values that cannot be ground: spikes, and markers of voids that the file does not declare.

use super::settings::HeightmapSettings;
use crate::sort;

/// What programs write where they have no data.
const MARKERS: [f64; 12] = [
    -999_999.0, -99_999.0, -32_767.0, -32_766.0, -10_000.0, -9999.0, -8888.0, -999.0, 9999.0, 32_767.0,
    65_535.0, 99_999.0,
];
/// No ground is this high or deep, even in millimetres.
const ABSURD: f32 = 1e9;
/// A marker's value may be real if the ground comes this near to it.
const MARKER_GAP: f32 = 400.0;
/// A lone value is a spike if its gap from the rest is more than their whole range, and more than this.
const SPIKE_GAP: f32 = 100.0;

/// The values below and above which samples are outliers. An end that has no outliers has no bound.
/// `scaled` turns a value as the file stores it into an elevation.
pub(crate) fn bounds(samples: &[f32], scaled: impl Fn(f64) -> f32) -> [Option<f64>; 2] {
    let markers = MARKERS.map(scaled);
    let valid = || samples.iter().copied().filter(|value| value.is_finite());
    let mut ground: Vec<f32> =
        valid().filter(|value| value.abs() < ABSURD && !markers.contains(value)).collect();
    let Some([mut low, mut high]) = range_without_spikes(&mut ground) else { return [None; 2] };
    let near = low - MARKER_GAP..=high + MARKER_GAP;
    for value in valid().filter(|value| near.contains(value) && markers.contains(value)) {
        low = low.min(value);
        high = high.max(value);
    }
    [
        valid().any(|value| value < low).then(|| low.floor().into()),
        valid().any(|value| value > high).then(|| high.ceil().into()),
    ]
}

/// Starts from the range of all but the few most extreme values, and takes in those that lie near enough to it.
fn range_without_spikes(values: &mut [f32]) -> Option<[f32; 2]> {
    let last = values.len().checked_sub(1)?;
    let few = (values.len() / 10_000).max(8).min(values.len() / 50);
    let mut low = *values.select_nth_unstable_by(few, f32::total_cmp).1;
    let mut high = *values.select_nth_unstable_by(last - few, f32::total_cmp).1;
    let beyond = |value: f32, low: f32, high: f32| (low - value).max(value - high);
    let mut extremes: Vec<f32> =
        values.iter().copied().filter(|&value| beyond(value, low, high) > 0.0).collect();
    sort::ascending(&mut extremes, |&value| beyond(value, low, high));
    // On a level surface, the few cells that stand out are all the relief there is.
    let is_level = low == high;
    for value in extremes {
        if is_level || beyond(value, low, high) <= (high - low).max(SPIKE_GAP) {
            low = low.min(value);
            high = high.max(value);
        }
    }
    Some([low, high])
}

/// Turns the samples beyond `heightmap.void_below` and `heightmap.void_above` into voids, and counts them.
pub(crate) struct OutlierFilter {
    lowest: f64,
    highest: f64,
    count: usize,
    first_found: Option<f32>,
}

impl OutlierFilter {
    pub fn new(settings: &HeightmapSettings) -> Self {
        let lowest = settings.void_below.unwrap_or(f64::MIN);
        let highest = settings.void_above.unwrap_or(f64::MAX);
        Self { lowest, highest, count: 0, first_found: None }
    }

    pub fn apply(&mut self, samples: &mut [f32]) {
        if self.lowest == f64::MIN && self.highest == f64::MAX {
            return;
        }
        for sample in samples {
            if sample.is_finite() && !(self.lowest..=self.highest).contains(&f64::from(*sample)) {
                self.first_found.get_or_insert(*sample);
                self.count += 1;
                *sample = f32::NAN;
            }
        }
    }

    /// A warning, if any sample was turned into a void.
    pub fn warning(&self) -> Option<String> {
        let example = self.first_found?;
        let key = if f64::from(example) < self.lowest { "void_below" } else { "void_above" };
        Some(match self.count {
            1 => format!("the wild value {example} is taken as a void (heightmap.{key})"),
            count => format!("{count} wild values, such as {example}, are taken as voids (heightmap.{key})"),
        })
    }
}
