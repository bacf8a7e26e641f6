//! What describes a kind of resource.

use crate::{
    climate::Vegetations,
    error::{Result, bad_input},
    schema::{Colour, choice, nearest, settings},
    seed::composed,
    sort,
    terrain::Biomes,
};

/// A cell's kinds are the bits of one `u32`.
pub(crate) const MAX_KINDS: usize = 32;
const MAX_NAME_BYTES: usize = 64;

choice! {
    /// The shape that marks a resource on the map.
    pub Mark {
        /// A star.
        Star = "star",
        /// A leaf.
        Leaf = "leaf",
        /// A drop.
        Drop = "drop",
        /// Layered stone.
        Stone = "stone",
        /// A cut gem.
        Gem = "gem",
        /// An anvil.
        Anvil = "anvil",
        /// A mine cart.
        Cart = "cart",
        /// Ingots.
        Ingots = "ingots",
        /// A fir tree.
        Fir = "fir",
        /// A cow's head.
        Cow = "cow",
        /// A paw print.
        Paw = "paw",
        /// A fish.
        Fish = "fish",
    }
}

settings! {
    /// Where a kind of resource lies, what it is worth and how it looks.
    ResourceSettings {
        /// How much of the map its veins cover. 0 gives none at all.
        abundance: f64 = 0.35, 0..=1;
        /// How solidly a vein is filled. Lower frays it.
        density: f64 = 0.7, 0..=1;
        /// What a cell of it is worth to a settlement. Negative is a danger.
        value: f64 = 10.0, -10_000..=10_000;
        /// The size of its veins, in cells.
        vein_scale: f64 = 32.0, 8..=100_000;
        /// Biomes where it is more common.
        favours: Biomes = Biomes::default();
        /// Biomes where it is less common.
        avoids: Biomes = Biomes::default();
        /// Biomes where it never appears.
        never: Biomes = [crate::terrain::Biome::Water].into_iter().collect();
        /// It needs ground at least this flat.
        min_flatness: f64 = 0.0, 0..=1;
        /// It needs ground at most this flat.
        max_flatness: f64 = 1.0, 0..=1;
        /// The flatness that suits it best: 0 is steep, 1 is level.
        preferred_flatness: f64 = 0.7, 0..=1;
        /// How quickly it thins out away from its preferred flatness.
        flatness_sensitivity: f64 = 0.1, 0..=1;
        /// Its colour on the map.
        colour: Colour = Colour::hex(0xff7ac8);
        /// Its shape on the map.
        mark: Mark = Mark::Star;
        /// Vegetations where it is more common, on a map with a climate.
        favours_vegetation: Vegetations = Vegetations::default();
        /// Vegetations where it is less common, on a map with a climate.
        avoids_vegetation: Vegetations = Vegetations::default();
        /// Vegetations where it never appears, on a map with a climate.
        never_vegetation: Vegetations = Vegetations::default();
    }
}

/// The kinds of resource in a world, in catalogue order.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
pub struct Catalogue(Vec<(String, ResourceSettings)>);

impl Catalogue {
    pub(crate) fn empty() -> Self {
        Self(Vec::new())
    }

    /// Each kind's name and settings.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &ResourceSettings)> + Clone {
        self.0.iter().map(|(name, kind)| (name.as_str(), kind))
    }

    /// The kind with this name, which is added if it is new. Names are kept in lower case.
    pub fn entry(&mut self, name: &str) -> Result<&mut ResourceSettings> {
        let name = composed(&name.to_lowercase());
        if let Some(index) = self.index_of(&name) {
            return Ok(&mut self.0[index].1);
        }
        if name.trim().is_empty() || name.len() > MAX_NAME_BYTES || name.contains(char::is_control) {
            return Err(bad_input!(
                "a resource's name must be 1 to {MAX_NAME_BYTES} bytes of printable text, not {name:?}"
            ));
        }
        if self.0.len() == MAX_KINDS {
            return Err(bad_input!("resources.{name} is past the limit of {MAX_KINDS} resource kinds"));
        }
        Ok(&mut self.0.push_mut((name, ResourceSettings::default())).1)
    }

    /// The name and settings of the kind with this index.
    pub(crate) fn kind(&self, index: usize) -> (&str, &ResourceSettings) {
        let (name, settings) = &self.0[index];
        (name, settings)
    }

    pub(crate) fn index_of(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|(known, _)| known == name)
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = (&str, &mut ResourceSettings)> {
        self.0.iter_mut().map(|(name, kind)| (name.as_str(), kind))
    }

    /// These kinds with their value, colour and mark reset. Those never move a deposit, so two catalogues
    /// that are equal in this form place the same resources.
    pub(crate) fn placing(&self) -> Self {
        let ResourceSettings { value, colour, mark, .. } = ResourceSettings::default();
        let plain = |(name, kind): &(String, ResourceSettings)| {
            (name.clone(), ResourceSettings { value, colour, mark, ..kind.clone() })
        };
        Self(self.0.iter().map(plain).collect())
    }

    pub(crate) fn check_has(&self, name: &str) -> Result<()> {
        let kinds = || self.iter().map(|(kind, _)| kind);
        if kinds().any(|kind| kind == name) {
            return Ok(());
        }
        let near = kinds().find(|kind| kind.contains(name)).or(nearest(name, kinds()));
        Err(bad_input!("there is no resource \"{name}\"; did you mean {}?", near.unwrap_or_default()))
    }

    pub(crate) fn names(&self) -> Vec<String> {
        self.iter().map(|(name, _)| name.to_owned()).collect()
    }

    pub(crate) fn values(&self) -> Vec<f32> {
        self.iter().map(|(_, kind)| kind.value as f32).collect()
    }

    /// The indices of the kinds whose bits are set. Those that add most to a site, or take most from it, come first.
    pub(crate) fn most_important_first(&self, bits: u32) -> Vec<usize> {
        let mut indices: Vec<usize> = (0..self.0.len()).filter(|index| bits >> index & 1 == 1).collect();
        sort::descending(&mut indices, |&index| self.kind(index).1.value.abs());
        indices
    }

    /// The kinds whose bits are set.
    #[cfg(feature = "app")]
    pub(crate) fn among(&self, bits: u32) -> impl Iterator<Item = (&str, &ResourceSettings)> + Clone {
        self.iter().enumerate().filter(move |(index, _)| bits >> index & 1 == 1).map(|(_, kind)| kind)
    }
}
