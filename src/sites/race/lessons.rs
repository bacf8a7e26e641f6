//! The lessons: ready races, each of which shows one thing about swarms.
#![cfg(any(feature = "app", test))]

use super::Contender;
use crate::{
    error::{Result, bad_input},
    scenario::Scenario,
};
use serde::Deserialize;
use std::sync::LazyLock;

macro_rules! lesson_files {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../assets/lessons/", $name, ".toml")))),*]
    };
}

/// Each lesson's name and the text of its file.
const FILES: [(&str, &str); 5] = lesson_files!("collapse", "explosion", "topology", "valley", "random");

/// A race, with a few sentences on what to watch.
pub(crate) struct Lesson {
    /// The name of its file.
    pub name: &'static str,
    pub title: String,
    pub text: String,
    /// The landscape and the budget.
    pub scenario: Scenario,
    pub contenders: Vec<Contender>,
}

/// A file in assets/lessons.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonFile {
    title: String,
    text: String,
    /// Each is written as for `compare --contender`.
    contenders: Vec<String>,
    /// The keys that differ from the default scenario.
    scenario: toml::Table,
}

/// The lessons, in the order in which they are best taken.
pub(crate) fn lessons() -> &'static [Lesson] {
    static LESSONS: LazyLock<[Lesson; FILES.len()]> =
        LazyLock::new(|| FILES.map(|(name, text)| read(name, text).expect("the tests read every lesson")));
    LESSONS.as_slice()
}

fn read(name: &'static str, text: &str) -> Result<Lesson> {
    let file: LessonFile = toml::from_str(text).map_err(|error| bad_input!("{error}"))?;
    let mut scenario = Scenario::default();
    scenario.merge_toml(&file.scenario.to_string())?;
    let contenders = file.contenders.iter().map(|text| Contender::parse(text, &scenario.swarm));
    let contenders = contenders.collect::<Result<_>>()?;
    Ok(Lesson { name, title: file.title, text: file.text, scenario, contenders })
}
