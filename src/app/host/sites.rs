//! The result of a search, as entities and a message.

use super::{map::Map, territories::TerritoryOwners};
use crate::{
    Site,
    app::{schedule::TerraswarmSet, simulation::Search},
    picture::marks::site_colour,
};
use bevy::prelude::*;

pub(in crate::app) fn plugin(app: &mut App) {
    app.register_type::<FoundSite>()
        .add_message::<SearchFinished>()
        .add_systems(Update, (announce, follow_the_map).chain().in_set(TerraswarmSet::Report));
}

/// A search has ended. [`Search::report`] has its result, and each site is an entity with a [`FoundSite`].
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct SearchFinished;

/// A site, whose `Transform` follows the map. It is despawned, with its children, when its search is replaced or rewound.
#[derive(Component, Reflect, Clone, Debug, PartialEq)]
#[reflect(Component)]
#[require(Transform, Visibility)]
#[non_exhaustive]
pub struct FoundSite {
    /// Its place in the report, best first.
    pub index: usize,
    /// Its cell and its figures.
    pub site: Site,
    /// The colour of its mark and its territory.
    pub colour: Color,
}

/// Spawns the sites when a result comes, and despawns them when it goes.
fn announce(
    mut commands: Commands,
    search: Option<Res<Search>>,
    announced: Option<Res<TerritoryOwners>>,
    sites: Query<Entity, With<FoundSite>>,
    mut finished: MessageWriter<SearchFinished>,
) {
    // A report comes from another thread, so a frame without one always lies between two.
    match search.as_deref().and_then(|search| Some((search, search.report()?))) {
        Some((search, report)) if announced.is_none() => {
            let found = |(index, site): (usize, Site)| {
                let [red, green, blue] = site_colour(report, &site).0;
                FoundSite { index, site, colour: Color::srgb_u8(red, green, blue) }
            };
            commands.spawn_batch(report.sites.iter().cloned().enumerate().map(found).collect::<Vec<_>>());
            commands.insert_resource(TerritoryOwners::new(&search.world, report));
            finished.write(SearchFinished);
        }
        None if announced.is_some() => {
            sites.iter().for_each(|site| commands.entity(site).despawn());
            commands.remove_resource::<TerritoryOwners>();
        }
        _ => {}
    }
}

fn follow_the_map(map: If<Map>, mut sites: Query<(&FoundSite, &mut Transform)>) {
    for (found, mut transform) in &mut sites {
        let placed = transform.with_translation(map.to_scene(found.site.cell()));
        transform.set_if_neq(placed);
    }
}
