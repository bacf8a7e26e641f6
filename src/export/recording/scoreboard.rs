//! The strip under a recording of balanced starts: a bar for each start and measure.

use super::{lettering, palette::TEXT};
use crate::{
    Measures, Scenario,
    picture::marks::{Shape, Shapes, start_colour},
    sites::balance::measures::Measure,
};
use image::RgbaImage;

/// The strip's height in pixels.
pub(super) const HEIGHT: u32 = 64;
/// How far down the titles and the feet of the bars lie, and the height of the tallest bar, in pixels.
const TITLE_LINE: f64 = 13.0;
const BASE_LINE: f64 = 58.0;
const BAR_HEIGHT: f64 = 32.0;

/// The figures and the team of each start, in the order of the flocks. Without teams, `teams` is empty.
pub(super) struct Scores<'a> {
    pub starts: &'a [Measures],
    pub teams: &'a [usize],
}

fn title(measure: Measure) -> &'static str {
    match measure {
        Measure::HomeWorth => "home",
        Measure::RivalWalk => "rival",
        Measure::HomeRoom => "room",
        other => other.name(),
    }
}

/// Each measure that counts gets its title, its ratio of best to worst, and a bar for each start.
pub(super) fn paint(scenario: &Scenario, width: u32, Scores { starts, teams }: Scores<'_>) -> RgbaImage {
    let mut shapes = Shapes::default();
    let ratios = Measures::ratios(starts, teams);
    let measures: Vec<_> = Measure::ALL.iter().filter(|&&measure| scenario.weight(measure) > 0.0).collect();
    let column_width = f64::from(width) / measures.len() as f64;
    for (column, &measure) in measures.into_iter().enumerate() {
        let [left, right] = [0.06, 0.94].map(|share| column_width * (column as f64 + share));
        let ratio = format!("{:.2}", ratios[measure].min(99.99));
        lettering::write(&mut shapes, title(measure), [left, TITLE_LINE], TEXT);
        lettering::write(&mut shapes, &ratio, [right - lettering::width(&ratio), TITLE_LINE], TEXT);
        let figures = starts.iter().map(|start| start[measure]);
        let best = figures.clone().fold(f64::MIN_POSITIVE, f64::max);
        let pitch = (right - left) / starts.len() as f64;
        for (flock, figure) in figures.enumerate() {
            let top = BASE_LINE - BAR_HEIGHT * (figure / best).clamp(0.0, 1.0);
            let bar_left = (left + pitch * flock as f64).round();
            // Lines have round ends, so a bar is made of several thin ones.
            for step in 0..(pitch * 0.8).ceil() as u32 {
                let x = bar_left + f64::from(step) + 0.5;
                let points = vec![[x, BASE_LINE + 0.5], [x, top.min(BASE_LINE)]];
                shapes.0.push(Shape::Line {
                    points,
                    width: 1.2,
                    tint: start_colour(flock, teams).faded(1.0),
                });
            }
        }
    }
    lettering::panel(width, HEIGHT, &shapes)
}
