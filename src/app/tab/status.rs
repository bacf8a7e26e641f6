//! Says in words what the canvas shows, since a screen reader cannot see into it.

use crate::app::{
    pacing::{QuietFrames, SETTLING_FRAMES},
    page,
    simulation::{Generation, Search},
    workbench::document::Notice,
};
use bevy::prelude::*;

pub(super) fn show(
    generation: Res<Generation>,
    search: Option<Res<Search>>,
    notice: Res<Notice>,
    quiet: Res<QuietFrames>,
) {
    let progress = if let Some(error) = generation.error() {
        format!("The map is not updated: {error}.")
    } else {
        search
            .filter(|_| !generation.is_running())
            .map_or("Generating the map.".into(), |search| of_search(&search))
    };
    let text = match &notice.0 {
        Some(Ok(notice) | Err(notice)) => format!("{progress} {notice}"),
        None => progress,
    };
    page::show_status(&text, quiet.0 < SETTLING_FRAMES);
}

fn of_search(search: &Search) -> String {
    let Some(report) = search.report() else {
        return if search.is_over() { "The search has ended." } else { "Searching." }.into();
    };
    let sites: Vec<_> = report.sites.iter().map(|site| format!("({}, {})", site.x, site.y)).collect();
    format!("The search has ended. Its sites are {}.", sites.join(", "))
}
