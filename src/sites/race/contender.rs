//! One swarm in a race.

use crate::{
    error::{Result, bad_input},
    scenario::Scenario,
    sites::swarm_for,
    swarm::{Swarm, SwarmSettings},
    world::World,
};

/// The most swarms that are shown side by side.
pub(crate) const MAX_CONTENDERS: usize = 4;

/// The keys that make up a budget. They are the scenario's for every contender.
const BUDGET_KEYS: [&str; 2] = ["evaluations", "budget_share"];

/// A swarm's settings, under the name that plots and tables give it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Contender {
    pub label: String,
    pub swarm: SwarmSettings,
}

impl Contender {
    /// Reads a contender such as `ring: strategy=classic, topology=ring`, whose other settings are
    /// those of `base`. The label is optional, and a word on its own is a strategy.
    pub fn parse(text: &str, base: &SwarmSettings) -> Result<Self> {
        let (label, settings) = match text.split_once(':') {
            Some((label, settings)) if !label.trim().is_empty() => (label, settings),
            Some((_, settings)) => (settings, settings),
            None => (text, text),
        };
        let mut scenario = Scenario { swarm: base.clone(), ..Scenario::default() };
        // Spaces part the settings, so those around an equals sign must go first.
        let settings = settings.split('=').map(str::trim).collect::<Vec<_>>().join("=");
        for setting in settings.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty())
        {
            let (key, value) = setting.split_once('=').unwrap_or(("strategy", setting));
            let key = key.to_lowercase();
            let key = key.strip_prefix("swarm.").unwrap_or(&key);
            if BUDGET_KEYS.contains(&key) {
                return Err(bad_input!("all contenders have the same budget: use --set swarm.{key}={value}"));
            } else if key.contains('.') {
                return Err(bad_input!("contenders differ only in swarm settings: use --set {key}={value}"));
            }
            scenario.set(&format!("swarm.{key}"), value)?;
        }
        if label.trim().is_empty() {
            return Err(bad_input!("a contender needs a label or a setting, such as \"topology=ring\""));
        }
        Ok(Self { label: label.trim().to_owned(), swarm: scenario.swarm })
    }

    /// The contender's swarm at the start of a search of the whole world, on the world's budget.
    pub fn swarm_on(&self, world: &World) -> Result<Swarm<2>> {
        let mut scenario = world.scenario().clone();
        scenario.swarm =
            SwarmSettings { evaluations: scenario.budget(), budget_share: 0.0, ..self.swarm.clone() };
        // A race is for the best cell of the whole map, so nothing may rule that cell out.
        scenario.sites.edge_margin = 0.0;
        scenario.sites.pinned.clear();
        if scenario.is_balanced() {
            scenario.sites = Default::default();
        }
        swarm_for(&scenario, &scenario.sites)
    }

    /// The same contender, with its seed this many steps further on.
    pub(super) fn reseeded(&self, steps: u64) -> Self {
        let swarm = SwarmSettings { seed: self.swarm.seed.after(steps), ..self.swarm.clone() };
        Self { label: self.label.clone(), swarm }
    }
}

/// A label for each swarm that names the settings in which it differs from the others, such as
/// "classic, inertia 0.4". Swarms that do not differ are named by their strategy.
#[cfg(any(feature = "app", test))]
pub(crate) fn labels(swarms: &[SwarmSettings]) -> Vec<String> {
    let table = |swarm: &SwarmSettings| {
        let scenario = Scenario { swarm: swarm.clone(), ..Scenario::default() };
        scenario.settings_table()["swarm"].as_table().cloned().unwrap_or_default()
    };
    let tables: Vec<_> = swarms.iter().map(table).collect();
    let label = |(swarm, table): (&SwarmSettings, &toml::Table)| {
        let mut parts = Vec::new();
        for (key, value) in table {
            let mut readers = swarms.iter().zip(&tables).filter(|(other, _)| other.strategy.reads(key));
            let differs = readers.any(|(_, other)| other.get(key) != Some(value));
            if differs && swarm.strategy.reads(key) && !BUDGET_KEYS.contains(&key.as_str()) {
                let value = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
                let part = if key == "strategy" { value } else { format!("{key} {value}") };
                parts.push(part.replace('_', " "));
            }
        }
        if parts.is_empty() { swarm.strategy.to_string() } else { parts.join(", ") }
    };
    swarms.iter().zip(&tables).map(label).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::swarm::{Strategy, Topology};

    fn parse(text: &str) -> Result<Contender> {
        Contender::parse(text, &SwarmSettings::default())
    }

    #[test]
    fn a_contender_reads_as_people_would_type_it() {
        let swarm =
            SwarmSettings { strategy: Strategy::Classic, topology: Topology::Ring, ..Default::default() };
        for (text, label) in [
            ("a ring: strategy=classic, topology=ring", "a ring"),
            ("w=0.5:Classic Swarm.Topology = ring", "w=0.5"),
            ("classic,topology=ring", "classic,topology=ring"),
        ] {
            assert_eq!(parse(text).unwrap(), Contender { label: label.to_owned(), swarm: swarm.clone() });
        }
    }

    #[test]
    fn a_contender_cannot_change_the_budget_or_the_world() {
        for (text, words) in [
            ("evaluations=5", "same budget"),
            ("swarm.budget_share=1", "same budget"),
            ("terrain.scale=5", "only in swarm settings"),
            ("inertia=9", "swarm.inertia must be"),
            ("inertai=1", "did you mean swarm.inertia"),
            (" : ", "needs a label"),
        ] {
            assert!(parse(text).unwrap_err().to_string().contains(words), "{text}");
        }
    }

    #[test]
    fn labels_name_only_what_differs_and_matters() {
        let labelled =
            |texts: &[&str]| labels(&texts.iter().map(|text| parse(text).unwrap().swarm).collect::<Vec<_>>());
        assert_eq!(labelled(&["classic inertia=0.4", "classic inertia=0.9"]), ["inertia 0.4", "inertia 0.9"]);
        assert_eq!(labelled(&["classic topology=ring", "random"]), ["classic", "random"]);
        assert_eq!(labelled(&["scout", "scout"]), ["scout", "scout"]);
    }
}
