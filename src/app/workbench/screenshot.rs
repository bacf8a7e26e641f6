//! Saves the window as PNG.

use super::{delivery, document::Notice};
use crate::{
    Error, Result,
    app::schedule::{Busy, TerraswarmSet},
    export::write_png,
    files,
};
use bevy::{
    prelude::*,
    render::view::screenshot::{Screenshot, ScreenshotCaptured},
};
use std::path::{Path, PathBuf};

pub(in crate::app) fn plugin(app: &mut App) {
    app.add_systems(Update, capture.in_set(TerraswarmSet::Draw));
}

/// Asks for a picture of the window at this path.
#[derive(Message)]
pub(in crate::app) struct TakeScreenshot(PathBuf);

impl TakeScreenshot {
    /// A screenshot for the working folder, under the first name that is free.
    pub fn numbered() -> Self {
        let mut names = (1u32..).map(|number| PathBuf::from(format!("terraswarm-{number:03}.png")));
        Self(names.find(|name| !name.exists()).unwrap_or_default())
    }
}

fn capture(
    mut commands: Commands,
    mut requests: MessageReader<TakeScreenshot>,
    pending: Query<&Screenshot>,
    mut busy: ResMut<Busy>,
) {
    busy.0 |= !pending.is_empty();
    for TakeScreenshot(path) in requests.read() {
        let path = path.clone();
        commands.spawn(Screenshot::primary_window()).observe(
            move |captured: On<ScreenshotCaptured>, mut notice: ResMut<Notice>| {
                notice
                    .tell(save(&captured.image, &path).map(|()| delivery::hand_over(&files::resolve(&path))));
            },
        );
    }
}

pub(in crate::app) fn save(image: &Image, path: &Path) -> Result<()> {
    let picture = image
        .clone()
        .try_into_dynamic()
        .map_err(|error| Error::Failed(format!("cannot read the window: {error}")))?;
    // A window's alpha channel holds no meaning, so it is dropped.
    let opaque = image::DynamicImage::from(picture.into_rgb8()).into_rgba8();
    files::write(path, |out| write_png(&opaque, out))
}
