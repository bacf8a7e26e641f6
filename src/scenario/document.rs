//! A TOML text that is being read into settings. It says exactly what is wrong, and where, when that fails.

use super::{Scenario, given::GivenKeys, value::assign};
use crate::{
    error::{Error, Result, bad_input},
    files::text,
    schema::{Field, Slot, join_key, nearest},
};
use std::cell::RefCell;
use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

/// The text of a scenario file, or of one `--set`.
pub(super) struct Document<'a> {
    text: &'a str,
    /// Whether the user wrote the text as lines, so that a line number helps them.
    has_lines: bool,
    /// The keys that have been applied so far.
    given: RefCell<GivenKeys>,
}

/// A key with its value, which may be a table of further entries.
pub(super) struct Entry<'a> {
    /// The key, in lower case.
    pub key: String,
    /// The byte of the text at which the key starts.
    pub at: usize,
    pub value: &'a Spanned<DeValue<'a>>,
}

impl<'text> Document<'text> {
    pub fn new(text: &'text str, has_lines: bool) -> Self {
        Self { text, has_lines, given: RefCell::default() }
    }

    pub fn parse(&self) -> Result<Spanned<DeTable<'text>>> {
        DeTable::parse(self.text).map_err(|error| self.syntax_error(&error))
    }

    /// The keys that have been applied.
    pub fn given(&self) -> GivenKeys {
        self.given.borrow().clone()
    }

    /// The entries of a table whose own key is `path`.
    pub fn entries<'a>(&self, table: &'a DeTable<'a>, path: &str) -> Result<Vec<Entry<'a>>> {
        let mut keys = std::collections::HashSet::new();
        let entries = table.iter().map(|(key, value)| {
            let at = key.span().start;
            let key = key.get_ref().to_lowercase();
            let key = if key == "color" && path != "resources" { "colour".to_owned() } else { key };
            if !keys.insert(key.clone()) && !value.get_ref().is_table() {
                return Err(self.locate(at, bad_input!("{} is given twice", join_key(path, &key))));
            }
            Ok(Entry { key, at, value })
        });
        entries.collect()
    }

    /// The entries of the table that is the value of `entry`.
    pub fn entries_under<'a>(&self, entry: &Entry<'a>, path: &str) -> Result<Vec<Entry<'a>>> {
        match entry.value.get_ref() {
            DeValue::Table(table) => self.entries(table, path),
            _ => Err(self.locate(
                entry.at,
                bad_input!("{path} must be a table of settings, not {}", self.spelling(entry)),
            )),
        }
    }

    /// Stores an entry's value in the one of `fields` that has its key. `table` is the path to those fields.
    pub fn apply(&self, entry: &Entry<'_>, fields: &mut [Field<'_>], table: &str) -> Result<()> {
        let path = join_key(table, &entry.key);
        let Some(field) = fields.iter_mut().find(|field| field.key == entry.key) else {
            let near = nearest_key(table, &entry.key, fields);
            return Err(self.locate(entry.at, bad_input!("unknown key {path}; did you mean {near}?")));
        };
        if let Slot::Table(inner) = &mut field.slot {
            return self
                .entries_under(entry, &path)?
                .iter()
                .try_for_each(|entry| self.apply(entry, inner, &path));
        }
        let spelling = self.spelling(entry);
        if assign(&mut field.slot, entry.value.get_ref(), spelling).is_some() && field.check(table).is_ok() {
            self.given.borrow_mut().insert(path);
            return Ok(());
        }
        let is_number = matches!(
            field.slot,
            Slot::Real(_) | Slot::OptionalReal(_) | Slot::CostFactor(_) | Slot::Whole(_)
        );
        let hint = if is_number { comma_hint(spelling) } else { None };
        Err(self.locate(entry.at, field.refusal(table, format!("{spelling}{}", hint.unwrap_or_default()))))
    }

    /// An entry's value as the user wrote it.
    pub fn spelling(&self, entry: &Entry<'_>) -> &str {
        self.text_of(entry.value)
    }

    pub fn text_of(&self, value: &Spanned<DeValue<'_>>) -> &str {
        self.text.get(value.span()).unwrap_or_default()
    }

    /// Adds the line of the byte `at` to an error.
    pub fn locate(&self, at: usize, error: Error) -> Error {
        if self.has_lines { error.within(format_args!("line {}", self.line_index(at) + 1)) } else { error }
    }

    fn line_index(&self, at: usize) -> usize {
        self.text.bytes().take(at).filter(|&byte| byte == b'\n').count()
    }

    fn syntax_error(&self, error: &toml::de::Error) -> Error {
        let at = error.span().map_or(0, |span| span.start);
        let line = self.text.lines().nth(self.line_index(at)).unwrap_or_default().trim();
        let value =
            line.split_once('=').map_or("", |(_, value)| value.split(" #").next().unwrap_or(value).trim());
        let hint = comma_hint(value).or_else(|| {
            let in_single_quotes = " (a backslash in a path needs single quotes around the path, or write /)";
            let curly = " (it has curly quotes; write straight ones)";
            [(&['\\'][..], in_single_quotes), (&['“', '”', '‘', '’'], curly)]
                .into_iter()
                .find_map(|(marks, hint)| value.contains(marks).then(|| hint.to_owned()))
        });
        let excerpt: String = line.chars().take(80).filter(|letter| !letter.is_control()).collect();
        self.locate(
            at,
            bad_input!("cannot read `{excerpt}`{}: {}", hint.unwrap_or_default(), error.message()),
        )
    }
}

fn comma_hint(value: &str) -> Option<String> {
    let pointed = text::with_decimal_point(value.trim_matches(['"', '\'']))?;
    Some(format!(" (a number cannot hold a comma; if it is a decimal comma, write {pointed})"))
}

/// The valid key nearest to a wrong one: a key of that name in another table, or else the closest spelling.
fn nearest_key(table: &str, key: &str, fields: &[Field<'_>]) -> String {
    let top = if table.is_empty() { &["format", "resources", "strokes"][..] } else { &[] };
    let near =
        nearest(key, fields.iter().map(|field| field.key).chain(top.iter().copied())).unwrap_or_default();
    let elsewhere = Scenario::default().fields().into_iter().find_map(|other| match &other.slot {
        Slot::Table(inner) if inner.iter().any(|field| field.key == key) => Some(join_key(other.key, key)),
        _ => (other.key == key).then(|| format!("{key}, at the top level")),
    });
    elsewhere.filter(|_| strsim::damerau_levenshtein(key, near) > 2).unwrap_or_else(|| join_key(table, near))
}
