//! Small pictures of scenarios, made in the background.

use crate::{
    Result, Scenario, World,
    app::{job::Job, ui::theme},
    grid::centre_of,
    picture::{
        Painter, Style, Zoom, draw_shapes,
        marks::{Shapes, site_colour},
        territory::TerritoryPicture,
        tileset::Tile,
    },
};
use bevy_egui::egui::{ColorImage, Context, TextureHandle, TextureOptions};
use image::{RgbaImage, imageops};
use std::collections::VecDeque;

/// The longer side of a picture, in pixels.
const SIDE: usize = 256;
/// A longer search is not run for the sake of a thumbnail.
const MAX_EVALUATIONS: u32 = 100_000;

#[derive(Default)]
pub(in crate::app::ui) struct Thumbnail {
    /// The newest is last. It takes a frame to reach the screen, and the one before shows meanwhile.
    pub textures: Vec<TextureHandle>,
    /// How level its starts are, or why there is no picture.
    pub remark: Option<String>,
    /// For balanced starts, the figure by which the best seed is chosen. Lower is better.
    pub imbalance: Option<f64>,
}

struct Painted {
    picture: RgbaImage,
    remark: Option<String>,
    imbalance: Option<f64>,
}

/// One picture that is still to be made.
#[derive(Clone, Copy)]
struct Task {
    index: usize,
    with_sites: bool,
}

/// The thumbnails of some scenarios. Dropping it stops the work.
pub(in crate::app::ui) struct Thumbnails {
    pub all: Vec<Thumbnail>,
    scenarios: Vec<Scenario>,
    /// The job works on the first of these.
    tasks: VecDeque<Task>,
    job: Job<Result<Painted>>,
}

impl Thumbnails {
    /// Every map comes first, and then each again with its sites.
    pub fn new(scenarios: Vec<Scenario>) -> Self {
        let is_worth_searching =
            |&index: &usize| scenarios[index].sites.count > 1 && scenarios[index].budget() <= MAX_EVALUATIONS;
        let maps = (0..scenarios.len()).map(|index| Task { index, with_sites: false });
        let searches =
            (0..scenarios.len()).filter(is_worth_searching).map(|index| Task { index, with_sites: true });
        Self {
            all: scenarios.iter().map(|_| Thumbnail::default()).collect(),
            tasks: maps.chain(searches).collect(),
            scenarios,
            job: Job::default(),
        }
    }

    /// Takes in a picture that is ready and starts on the next. Says whether more is to come.
    pub fn update(&mut self, context: &Context) -> bool {
        if let Some(result) = self.job.take_result()
            && let Some(task) = self.tasks.pop_front()
        {
            let thumbnail = &mut self.all[task.index];
            match result.flatten() {
                Ok(Painted { picture, remark, imbalance }) => {
                    let size = [picture.width() as usize, picture.height() as usize];
                    let image = ColorImage::from_rgba_unmultiplied(size, &picture);
                    thumbnail.textures.push(context.load_texture("thumbnail", image, TextureOptions::LINEAR));
                    thumbnail.remark = remark;
                    thumbnail.imbalance = imbalance;
                }
                Err(error) => thumbnail.remark = Some(error.to_string()),
            }
        }
        if let Some(&task) = self.tasks.front().filter(|_| !self.job.is_running()) {
            let scenario = self.scenarios[task.index].clone();
            self.job.start(move || paint(&scenario, task.with_sites));
        }
        self.job.is_running()
    }

    /// Stops the work. The next [`Self::update`] takes it up again.
    pub fn pause(&mut self) {
        self.job.cancel();
    }
}

fn paint(scenario: &Scenario, with_sites: bool) -> Result<Painted> {
    let world = World::generate(scenario)?;
    let map = world.region();
    let style =
        Style { resources: 0, ..Style::default() }.under_territories(with_sites && scenario.is_balanced());
    let [width, height] = map.size.map(|side| (side * SIDE).div_ceil(map.size[0].max(map.size[1])) as u32);
    let painted = Painter::new(&world, &style).paint_map(Zoom::fitting(map, 2 * SIDE));
    let mut picture = imageops::resize(&painted, width, height, imageops::FilterType::Triangle);
    if !with_sites {
        return Ok(Painted { picture, remark: None, imbalance: None });
    }
    let report = world.search()?;
    let territories = TerritoryPicture::of_result(&world, &report);
    let mut shapes = Shapes::default();
    territories.iter().for_each(|territories| territories.lay_over(&mut picture, map));
    shapes.borders(territories.as_ref());
    for site in &report.sites {
        shapes.sprite(centre_of(site.cell()), 14.0, Tile::BEAD, site_colour(&report, site).faded(1.0));
    }
    draw_shapes(&mut picture, map, &shapes.0, 1.0);
    let imbalance = report.balance.map(|_| report.imbalance(scenario));
    let ratio = report
        .balance
        .map(|ratios| format!("worst ratio {}", theme::ratio_in_words(scenario.worst_ratio(ratios))));
    let remark = match (ratio, report.shortfall.is_some()) {
        (Some(ratio), true) => Some(format!("{ratio}, and falls short")),
        (None, true) => Some("falls short".to_owned()),
        (ratio, false) => ratio,
    };
    Ok(Painted { picture, remark, imbalance })
}
