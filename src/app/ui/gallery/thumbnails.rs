//! Small pictures of scenarios, made in the background.

use crate::{
    Scenario, World,
    grid::centre_of,
    picture::{
        Painter, Style, Zoom, draw_shapes,
        marks::{SITE, Shapes, flock_colour},
        territory::TerritoryPicture,
        tileset::Tile,
    },
};
use bevy_egui::egui::{ColorImage, Context, TextureHandle, TextureOptions};
use image::{RgbaImage, imageops};
use std::sync::mpsc::{self, Receiver, TryRecvError};

const SIDE: usize = 256;
/// A longer search is not run for the sake of a thumbnail.
const MAX_EVALUATIONS: u32 = 100_000;

#[derive(Default)]
pub(in crate::app::ui) struct Thumbnail {
    /// Newest last. A new one takes a frame to arrive, and the one before shows meanwhile.
    pub textures: Vec<TextureHandle>,
    /// How level its starts are, or why there is no picture.
    pub remark: Option<String>,
}

type Painted = (Option<RgbaImage>, Option<String>);

/// Dropping it ends the work, after the picture at hand.
pub(in crate::app::ui) struct Thumbnails {
    pub all: Vec<Thumbnail>,
    coming: Option<std::sync::Mutex<Receiver<(usize, Painted)>>>,
}

impl Thumbnails {
    /// Every map comes first, and then each again with its sites.
    pub fn new(scenarios: Vec<Scenario>) -> Self {
        let all = scenarios.iter().map(|_| Thumbnail::default()).collect();
        let (sender, coming) = mpsc::channel();
        std::thread::spawn(move || {
            let maps = scenarios.iter().enumerate().map(|(index, scenario)| (index, paint(scenario, false)));
            let is_worth_it =
                |scenario: &Scenario| scenario.sites.count > 1 && scenario.budget() <= MAX_EVALUATIONS;
            let searched = scenarios.iter().enumerate().filter(|(_, scenario)| is_worth_it(scenario));
            maps.chain(searched.map(|(index, scenario)| (index, paint(scenario, true))))
                .try_for_each(|painted| sender.send(painted).ok())
        });
        Self { all, coming: Some(coming.into()) }
    }

    /// Takes in what is ready, and says whether more is to come.
    pub fn collect(&mut self, context: &Context) -> bool {
        while let Some(Ok(coming)) = self.coming.as_mut().map(|coming| coming.get_mut()) {
            match coming.try_recv() {
                Ok((index, (picture, remark))) => {
                    let load = |picture: RgbaImage| {
                        let size = [picture.width() as usize, picture.height() as usize];
                        context.load_texture(
                            "thumbnail",
                            ColorImage::from_rgba_unmultiplied(size, &picture),
                            TextureOptions::LINEAR,
                        )
                    };
                    self.all[index].textures.extend(picture.map(load));
                    self.all[index].remark = remark;
                }
                Err(TryRecvError::Empty) => return true,
                Err(TryRecvError::Disconnected) => self.coming = None,
            }
        }
        false
    }
}

fn paint(scenario: &Scenario, with_sites: bool) -> Painted {
    let world = match World::generate(scenario) {
        Ok(world) => world,
        Err(error) => return (None, Some(error.to_string())),
    };
    let map = world.region();
    let style = Style { resources: 0, ..Style::default() };
    let [width, height] = map.size.map(|side| (side * SIDE).div_ceil(map.size[0].max(map.size[1])) as u32);
    let painted = Painter::new(&world, &style).paint_map(Zoom::fitting(map, 2 * SIDE));
    let mut picture = imageops::resize(&painted, width, height, imageops::FilterType::Triangle);
    let Some(report) = with_sites.then(|| world.search().ok()).flatten() else {
        return (Some(picture), None);
    };
    let territories = TerritoryPicture::of_result(&world, &report);
    let mut shapes = Shapes::default();
    territories.iter().for_each(|territories| territories.lay_over(&mut picture, map));
    shapes.borders(territories.as_ref());
    for site in &report.sites {
        shapes.sprite(
            centre_of(site.cell()),
            14.0,
            Tile::BEAD,
            site.flock.map_or(SITE, flock_colour).faded(1.0),
        );
    }
    draw_shapes(&mut picture, map, &shapes.0, 1.0);
    let ratio =
        report.balance.map(|ratios| format!("worst ratio {}", crate::app::ui::theme::ratio_in_words(ratios.highest())));
    (Some(picture), report.shortfall.map(|_| "falls short".to_owned()).or(ratio))
}
