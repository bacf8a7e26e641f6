//! Every stage's settings in one document: read, merged, validated and written.

mod balance;
mod balance_method;
mod document;
mod file;
mod fit;
mod function;
mod given;
mod link;
#[cfg(test)]
mod manual;
mod presets;
mod prizes;
mod read;
mod search;
mod search_checks;
mod spaces;
mod strokes;
mod value;
mod write;

pub use balance::BalanceSettings;
pub use balance_method::{BalanceMethod, MeasureWeights};
pub use prizes::PrizeSettings;
pub(crate) use {
    fit::{Fitted, MapSize},
    given::GivenKeys,
};
#[cfg(feature = "app")]
pub(crate) use {presets::PRESETS, value::assign_text};

use crate::{
    board::BoardSettings,
    climate::ClimateSettings,
    error::{Result, bad_input},
    fitness::FitnessSettings,
    grid::{Region, Symmetry, Twins},
    resources::Catalogue,
    schema::{Field, Setting, check_all, settings},
    seed::Seed,
    swarm::{SiteSettings, SwarmSettings},
    terrain::{CoverSettings, MAX_ORIGIN, TerrainSettings, elevation::HeightmapSettings, strokes::Strokes},
    travel::{RoadStyle, WalkingSettings},
    water::{ErosionSettings, LakeSettings, RiverSettings},
};

/// The version of the file format that this release reads and writes.
pub(crate) const FORMAT: u32 = 1;

settings! {
    /// The window on the endless world.
    MapSettings {
        /// The map's size from west to east, in cells. Above 16384 only a lazy search is possible.
        width: u32 = 256, 1..=1_000_000_000;
        /// The map's size from north to south, in cells. Above 16384 only a lazy search is possible.
        height: u32 = 256, 1..=1_000_000_000;
        /// The world coordinates of the map's north-west cell.
        origin: [i64; 2] = [0, 0], -MAX_ORIGIN..=MAX_ORIGIN;
        /// Mirrors or turns the land about the map's centre, so that every start has twins with the same surroundings.
        symmetry: Symmetry = Symmetry::None;
    }
}

impl MapSettings {
    pub(crate) fn region(&self) -> Region {
        Region::new(self.origin, [self.width as usize, self.height as usize])
    }

    pub(crate) fn twins(&self) -> Twins {
        Twins::new(self.symmetry, self.region())
    }
}

/// Declares [`Scenario`] around its tables of settings, so that each is named once.
macro_rules! scenario {
    ($( $(#[doc = $about:literal])+ $table:ident: $type:ty, )*) => {
        /// Everything that decides a world and its search. The fields mirror the tables of a scenario file.
        ///
        /// ```
        /// let mut scenario = terraswarm::Scenario::preset("archipelago")?;
        /// scenario.seed = "misty isles".into();
        /// scenario.sites.count = 3;
        /// scenario.set("resources.gold_ore.abundance", "0.5")?;
        /// # Ok::<(), terraswarm::Error>(())
        /// ```
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        #[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
        pub struct Scenario {
            /// Decides the land and its resources.
            pub seed: Seed,
            $( $(#[doc = $about])+ pub $table: $type, )*
            /// The kinds of resource.
            pub resources: Catalogue,
            /// What is painted on the world.
            pub strokes: Strokes,
        }

        impl Scenario {
            fn without_resources() -> Self {
                Self {
                    seed: Seed::from(42),
                    $( $table: Default::default(), )*
                    resources: Catalogue::empty(),
                    strokes: Strokes::default(),
                }
            }

            /// Every setting but the resources and strokes, whose keys are not fixed.
            pub(crate) fn fields(&mut self) -> Vec<Field<'_>> {
                let field = |key, help, slot| Field { key, help, range: 0.0..=0.0, slot };
                let seed = "Decides the land and its resources. The same seed gives the same world.";
                vec![field("seed", seed, self.seed.slot()), $( field(stringify!($table), "", self.$table.slot()), )*]
            }

            /// Puts one table back to its defaults.
            #[cfg(feature = "app")]
            pub(crate) fn reset(&mut self, table: &str) {
                match table {
                    $( stringify!($table) => self.$table = Default::default(), )*
                    "resources" => {
                        self.resources = Self::default().resources;
                        self.strokes = self.strokes.filtered(|stroke| self.check_kind_of(stroke).is_ok());
                    }
                    _ => {}
                }
            }
        }
    };
}

scenario! {
    /// The window on the endless world.
    map: MapSettings,
    /// The shape of the land, and its biomes.
    terrain: TerrainSettings,
    /// How `terrain.heightmap` is read.
    heightmap: HeightmapSettings,
    /// Valleys cut by running water.
    erosion: ErosionSettings,
    /// Lakes.
    lakes: LakeSettings,
    /// Temperature, rainfall and vegetation.
    climate: ClimateSettings,
    /// Trees and dirt.
    cover: CoverSettings,
    /// Rivers.
    rivers: RiverSettings,
    /// What a step costs.
    walking: WalkingSettings,
    /// What makes a site good.
    fitness: FitnessSettings,
    /// How the swarm searches.
    swarm: SwarmSettings,
    /// How many sites are wanted.
    sites: SiteSettings,
    /// What balanced starts aim for.
    balance: BalanceSettings,
    /// Deposits to fight over.
    prizes: PrizeSettings,
    /// A strategy game's tiles.
    board: BoardSettings,
}

impl Default for Scenario {
    fn default() -> Self {
        static DEFAULT: std::sync::LazyLock<Scenario> = std::sync::LazyLock::new(|| {
            let mut scenario = Scenario::without_resources();
            scenario
                .merge_toml(include_str!("../../assets/resources.toml"))
                .expect("every test reads the catalogue");
            scenario
        });
        DEFAULT.clone()
    }
}

impl Scenario {
    /// This scenario on other land, where its pins would mean nothing.
    #[cfg(feature = "app")]
    pub(crate) fn reseeded(&self, seed: Seed) -> Self {
        let mut scenario = Self { seed, ..self.clone() };
        if self.terrain.heightmap.is_none() {
            scenario.sites.pinned.clear();
        }
        scenario
    }

    /// Whether roads are graded as a builder would, and not laid along the quickest walk.
    pub(crate) fn grades_roads(&self) -> bool {
        match self.walking.roads {
            RoadStyle::Auto => self.erosion.enabled || self.lakes.enabled || self.climate.enabled,
            RoadStyle::Quickest => false,
            RoadStyle::Graded => true,
        }
    }

    /// Checks every setting's range, and the settings that must agree with each other.
    pub fn validate(&self) -> Result<()> {
        let mut scenario = self.clone();
        check_all(&scenario.fields(), "")?;
        for (name, kind) in scenario.resources.iter_mut() {
            check_all(&kind.fields(), &format!("resources.{name}"))?;
            if kind.min_flatness > kind.max_flatness {
                return Err(bad_input!(
                    "resources.{name}.min_flatness ({}) must not be above resources.{name}.max_flatness ({})",
                    kind.min_flatness,
                    kind.max_flatness
                ));
            }
        }
        self.strokes.iter().try_for_each(|stroke| self.check_kind_of(stroke))?;
        self.check_function()?;
        self.board.shape.check_symmetry(self.map.symmetry)?;
        self.sites.check_pin_count()?;
        let check_kind =
            |key: &str, name: &String| self.resources.check_has(name).map_err(|error| error.within(key));
        self.balance.needs.iter().try_for_each(|name| check_kind("balance.needs", name))?;
        self.balance.at_home.keys().try_for_each(|name| check_kind("balance.at_home", name))?;
        // A test function's map has no kinds of resource at all.
        if self.function().is_none() {
            check_kind("prizes.resource", &self.prizes.resource)?;
        }
        self.terrain.check_levels()
    }
}
