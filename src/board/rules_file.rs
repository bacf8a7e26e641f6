//! Reads a game's rules from a file, or from those that are built in, and checks them.

use super::{
    rules::{Reference, Rules, Yields},
    settings::{BoardSettings, Game},
};
use crate::{
    error::{Result, bad_input},
    files::{self, text},
    grid::BoardShape,
    resources::MAX_KINDS,
    schema::nearest,
};
use std::{ops::RangeInclusive, path::Path};

const FREECIV: &str = include_str!("../../assets/games/freeciv.toml");
const WESNOTH: &str = include_str!("../../assets/games/wesnoth.toml");

const MAX_FILE_BYTES: usize = 1 << 20;
/// A tile keeps its terrain in one byte.
const MAX_TERRAINS: usize = 255;
/// The longest distance that the rules can name, in tiles. The work for a tile grows with its square.
const MAX_RADIUS: f64 = 12.0;

impl Rules {
    /// The rules that a scenario's `board` table names.
    pub fn of(settings: &BoardSettings) -> Result<Self> {
        match (&settings.rules, settings.game, settings.shape) {
            (Some(path), ..) => Self::read(path).map_err(|error| error.within("board.rules")),
            (None, Game::Wesnoth, _) | (None, Game::Auto, BoardShape::Hex) => Self::parse(WESNOTH),
            (None, ..) => Self::parse(FREECIV),
        }
    }

    fn read(path: &Path) -> Result<Self> {
        let bytes = files::read(path, MAX_FILE_BYTES)?;
        if bytes.len() > MAX_FILE_BYTES {
            return Err(files::unreadable(path, "it is past the limit of 1 MiB for a rules file"));
        }
        let (text, _) = text::decode(&bytes);
        Self::parse(&text.replace("\r\n", "\n").replace('\r', "\n"))
            .map_err(|error| error.within(path.display()))
    }

    fn parse(text: &str) -> Result<Self> {
        let mut rules: Self =
            toml::from_str(text).map_err(|error| bad_input!("{}", error.to_string().trim_end()))?;
        rules.resolve_names()?;
        rules.check_numbers()?;
        rules.check_land()?;
        rules.check_ways()?;
        rules.check_home()?;
        Ok(rules)
    }

    /// Gives every reference its index.
    fn resolve_names(&mut self) -> Result<()> {
        let terrains: Vec<String> = self.terrains.iter().map(|terrain| terrain.name.clone()).collect();
        let resources: Vec<String> = self.resources.iter().map(|resource| resource.name.clone()).collect();
        check_names("terrain", &terrains, MAX_TERRAINS)?;
        check_names("resource", &resources, MAX_KINDS)?;

        let mut named = vec![&mut self.water.shallow, &mut self.water.deep, &mut self.water.lake];
        named.extend(self.land.iter_mut().map(|rule| &mut rule.terrain));
        for resource in &mut self.resources {
            named.extend(&mut resource.on);
            for name in resource.codes.keys() {
                resolve(&mut name.clone().into(), "terrain", &terrains)?;
            }
        }
        if let Some(water) = self.rivers.as_mut().and_then(|rivers| rivers.water.as_mut()) {
            named.extend([&mut water.terrain, &mut water.ford]);
        }
        if let Some(roads) = &mut self.roads {
            named.extend([&mut roads.terrain, &mut roads.bridge]);
        }
        for tile in self.home.rings.iter_mut().flat_map(|ring| &mut ring.tiles) {
            named.extend(&mut tile.terrain);
            tile.resource.iter_mut().try_for_each(|resource| resolve(resource, "resource", &resources))?;
        }
        named.into_iter().try_for_each(|terrain| resolve(terrain, "terrain", &terrains))
    }

    fn check_numbers(&self) -> Result<()> {
        const SHARE: RangeInclusive<f64> = 0.0..=1.0;
        const RADIUS: RangeInclusive<f64> = 0.0..=MAX_RADIUS;
        self.check_yields("worth", &self.worth)?;
        for terrain in &self.terrains {
            let cost = terrain.move_cost.map_or(1.0, f64::from);
            check_range(&format!("the move_cost of {}", terrain.name), cost, 0.25..=100.0)?;
            self.check_yields(&format!("the yields of {}", terrain.name), &terrain.yields)?;
        }
        for rule in &self.land {
            check_range(
                &format!("the share of land for {}", rule.terrain.name),
                rule.share.unwrap_or(1.0),
                SHARE,
            )?;
        }
        check_range("water.shallow_reach", self.water.shallow_reach, RADIUS)?;
        for resource in &self.resources {
            check_range(&format!("the share of {}", resource.name), resource.share, SHARE)?;
            check_range(&format!("the spacing of {}", resource.name), resource.spacing, RADIUS)?;
            self.check_yields(&format!("the yields of {}", resource.name), &resource.yields)?;
        }
        if let Some(rivers) = &self.rivers {
            check_range("rivers.share", rivers.share, SHARE)?;
            self.check_yields("rivers.yields", &rivers.yields)?;
            rivers
                .water
                .iter()
                .try_for_each(|water| check_range("rivers.water.ford_share", water.ford_share, SHARE))?;
        }
        check_range("home.reach", self.home.reach.into(), 1.0..=1000.0)?;
        check_range("home.city_reach", self.home.city_reach.unwrap_or(0.0), RADIUS)?;
        check_range("home.same_within", self.home.same_within, RADIUS)?;
        self.home.rings.iter().try_for_each(|ring| check_range("a ring's within", ring.within, RADIUS))
    }

    fn check_yields(&self, owner: &str, yields: &Yields) -> Result<()> {
        for (name, &amount) in yields {
            if !self.worth.contains_key(name) {
                return Err(bad_input!("{owner} name \"{name}\", which is not in the table worth"));
            }
            check_range(&format!("{name} in {owner}"), amount, -10_000.0..=10_000.0)?;
        }
        Ok(())
    }

    /// Every tile of land must get a terrain, and water must be told from land by its terrain.
    fn check_land(&self) -> Result<()> {
        let takes_all = self
            .land
            .last()
            .is_some_and(|rule| rule.biomes.is_empty() && rule.vegetation.is_empty() && rule.share.is_none());
        if !takes_all {
            return Err(bad_input!(
                "the last entry of land must take all that is left, so it may name only a terrain"
            ));
        }
        match self.land.iter().find(|rule| self.is_water(rule.terrain.index)) {
            Some(rule) => Err(bad_input!("{} cannot be both land and water", rule.terrain.name)),
            None => Ok(()),
        }
    }

    /// What is built to join the starts must be fit to walk on.
    fn check_ways(&self) -> Result<()> {
        let mut ways = Vec::from_iter(self.land.last().map(|rule| ("the last entry of land", &rule.terrain)));
        if let Some(roads) = &self.roads {
            ways.extend([("roads.terrain", &roads.terrain), ("roads.bridge", &roads.bridge)]);
        }
        if let Some(water) = self.rivers.as_ref().and_then(|rivers| rivers.water.as_ref()) {
            ways.push(("rivers.water.ford", &water.ford));
        }
        match ways.into_iter().find(|(_, terrain)| self.terrain(terrain.index).move_cost.is_none()) {
            Some((key, terrain)) => {
                Err(bad_input!("{} needs a move_cost, because it is {key}", terrain.name))
            }
            None => Ok(()),
        }
    }

    fn check_home(&self) -> Result<()> {
        let rings = &self.home.rings;
        let own_tile =
            rings.first().and_then(|ring| ring.tiles.first()).and_then(|tile| tile.terrain.as_ref());
        let own_terrain = own_tile.filter(|own| !self.is_water(own.index)).map(|own| self.terrain(own.index));
        if !own_terrain.is_some_and(|terrain| terrain.can_settle && terrain.move_cost.is_some()) {
            return Err(bad_input!(
                "home.rings must begin with the start's own tile, on land that has a move_cost and can_settle = true"
            ));
        }
        if !rings.is_sorted_by(|inner, outer| inner.within < outer.within) {
            return Err(bad_input!("each of home.rings must reach further than the one before"));
        }
        if rings.iter().any(|ring| ring.tiles.is_empty()) {
            return Err(bad_input!("each of home.rings needs at least one tile"));
        }
        for tile in rings.iter().flat_map(|ring| &ring.tiles) {
            let Some(resource) = &tile.resource else { continue };
            if !tile
                .terrain
                .as_ref()
                .is_some_and(|terrain| self.resource(resource.index).may_lie_on(terrain.index))
            {
                return Err(bad_input!(
                    "a tile of home.rings has {}, and no terrain that it may lie on",
                    resource.name
                ));
            }
        }
        Ok(())
    }
}

fn check_names(kind: &str, names: &[String], most: usize) -> Result<()> {
    if names.len() > most {
        return Err(bad_input!("there are {} of {kind}s, and the limit is {most}", names.len()));
    }
    match (0..names.len()).find(|&index| names[..index].contains(&names[index])) {
        Some(index) => Err(bad_input!("two {kind}s are named \"{}\"", names[index])),
        None => Ok(()),
    }
}

fn resolve(reference: &mut Reference, kind: &str, names: &[String]) -> Result<()> {
    let Some(index) = names.iter().position(|name| *name == reference.name) else {
        let near = nearest(&reference.name, names.iter().map(String::as_str));
        let hint = near.map(|near| format!("; did you mean \"{near}\"?")).unwrap_or_default();
        return Err(bad_input!("no {kind} is named \"{}\"{hint}", reference.name));
    };
    reference.index = index as u8;
    Ok(())
}

fn check_range(what: &str, value: f64, range: RangeInclusive<f64>) -> Result<()> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(bad_input!("{what} must be from {} to {}, not {value}", range.start(), range.end()))
}
