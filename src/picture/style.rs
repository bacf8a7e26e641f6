//! What a picture shows.

use super::Layer;

/// What to show of a world.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
pub struct Style {
    /// What lies under the overlays.
    pub layer: Layer,
    /// One bit for each kind of resource to show, in catalogue order.
    pub resources: u32,
    /// Whether rivers are drawn.
    pub rivers: bool,
    /// Whether the ground is grey and the icons few, so that territories on top of it stand out.
    pub(crate) is_subdued: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self { layer: Layer::Terrain, resources: u32::MAX, rivers: true, is_subdued: false }
    }
}

impl Style {
    /// This style for a picture that territories will be laid over, if there are any.
    pub(crate) fn under_territories(self, has_territories: bool) -> Self {
        Self { is_subdued: has_territories, ..self }
    }
}
