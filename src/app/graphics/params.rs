//! System parameters that the drawing systems share.

use crate::{
    World,
    app::simulation::{ActiveWorld, Search},
};
use bevy::{ecs::system::SystemParam, prelude::*};

/// What it takes to put something on the screen.
#[derive(SystemParam)]
pub(super) struct DrawAssets<'w, 's> {
    pub commands: Commands<'w, 's>,
    pub images: ResMut<'w, Assets<Image>>,
    pub meshes: ResMut<'w, Assets<Mesh>>,
    pub materials: ResMut<'w, Assets<ColorMaterial>>,
}

/// The world to draw: the active one, with any resources that a finished search of it has added or moved.
#[derive(SystemParam)]
pub(super) struct ShownWorld<'w> {
    pub active: Res<'w, ActiveWorld>,
    search: Option<Res<'w, Search>>,
}

impl ShownWorld<'_> {
    pub fn get(&self) -> &World {
        let is_current = |search: &&Search| std::ptr::eq(search.world.scenario(), self.active.scenario());
        self.search.as_deref().filter(is_current).map_or(&self.active.0, Search::shown_world)
    }
    pub fn has_territories(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.balancer().is_some())
    }
}

pub(super) fn visible_if(is_shown: bool) -> Visibility {
    if is_shown { Visibility::Inherited } else { Visibility::Hidden }
}
