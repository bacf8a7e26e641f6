//! One setting's value, to and from TOML.

use crate::{
    schema::{Colour, Slot},
    seed::{Seed, composed},
};
use toml::{Value, de::DeValue};

/// Stores a value, or gives `None` if it is of the wrong type. `spelling` is its text in the file.
pub(super) fn assign(slot: &mut Slot<'_>, value: &DeValue<'_>, spelling: &str) -> Option<()> {
    let is_word = |word: &str| value.as_str().is_some_and(|text| text.trim().eq_ignore_ascii_case(word));
    match slot {
        Slot::Real(real) => **real = number(value)?,
        Slot::OptionalReal(real) => **real = if is_word("none") { None } else { Some(number(value)?) },
        Slot::CostFactor(factor) => **factor = if is_word("never") { None } else { Some(number(value)?) },
        // Like any table, it keeps the entries that are not given.
        Slot::Amounts(amounts) => {
            for (name, amount) in value.as_table()? {
                let amount = whole(number(amount.get_ref())?)?.try_into().ok()?;
                amounts.insert(composed(&name.get_ref().to_lowercase()), amount);
            }
        }
        Slot::Whole(count) => **count = whole(number(value)?)?.try_into().ok()?,
        Slot::Flag(flag) => {
            **flag =
                value.as_bool().or_else(|| (is_word("true") || is_word("false")).then(|| is_word("true")))?
        }
        Slot::Point(place) => **place = point(value)?,
        Slot::Points(places) => {
            // One pair may stand without the brackets of a list.
            **places =
                point(value).map(|only| vec![only]).or_else(|| list(value)?.iter().map(point).collect())?
        }
        Slot::Name(only) => **only = name(value)?,
        Slot::Names(names) => **names = list(value)?.iter().map(name).collect::<Option<_>>()?,
        Slot::Seed(seed) => {
            **seed = match value {
                DeValue::String(text) => Seed::from(text.as_ref()),
                DeValue::Integer(digits) => u64::from_str_radix(digits.as_str(), digits.radix())
                    .map_or_else(|_| spelling.into(), Seed::from),
                DeValue::Array(_) | DeValue::Table(_) => return None,
                _ => Seed::from(spelling),
            }
        }
        Slot::Colour(colour) => **colour = Colour::parse(value.as_str()?)?,
        Slot::Path(path) => **path = Some(value.as_str()?).filter(|text| !text.is_empty()).map(Into::into),
        Slot::Paths(paths) => {
            let path = |item: &DeValue<'_>| Some(item.as_str()?.into());
            **paths = list(value)?.iter().map(path).collect::<Option<_>>()?
        }
        Slot::Choice(choice) => choice.select(position(choice.names(), value)?),
        Slot::Subset(subset) => {
            let names = subset.names();
            *subset.bits() =
                list(value)?.iter().try_fold(0, |bits, name| Some(bits | 1 << position(names, name)?))?;
        }
        Slot::Table(_) => return None,
    }
    Some(())
}

/// Stores what was typed into a text box, if it is a value of the right type.
#[cfg(feature = "app")]
pub(crate) fn assign_text(slot: &mut Slot<'_>, text: &str) {
    let value = DeValue::parse(text).map_or_else(|_| DeValue::String(text.into()), toml::Spanned::into_inner);
    assign(slot, &value, text);
}

pub(super) fn number(value: &DeValue<'_>) -> Option<f64> {
    match value {
        DeValue::Integer(digits) => Some(i128::from_str_radix(digits.as_str(), digits.radix()).ok()? as f64),
        DeValue::Float(digits) => digits.as_str().parse().ok(),
        DeValue::String(text) => text.trim().parse().ok(),
        _ => None,
    }
}

/// A name in the one spelling that is stored, whatever its letter case and the form of its accents.
fn name(value: &DeValue<'_>) -> Option<String> {
    Some(composed(&value.as_str()?.trim().to_lowercase()))
}

fn point(value: &DeValue<'_>) -> Option<[i64; 2]> {
    list(value)?.iter().map(|part| whole(number(part)?)).collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn whole(number: f64) -> Option<i64> {
    (number.fract() == 0.0).then_some(number as i64)
}

/// An array's items. A shell strips the quotes from `["a", "b"]`, so text with commas counts too.
fn list<'a>(value: &DeValue<'a>) -> Option<Vec<DeValue<'a>>> {
    match value {
        DeValue::Array(items) => Some(items.iter().map(|item| item.get_ref().clone()).collect()),
        DeValue::String(text) => {
            let items = text.trim_matches(['[', ']']).split(',').filter(|item| !item.trim().is_empty());
            Some(items.map(|item| DeValue::String(item.trim().to_owned().into())).collect())
        }
        _ => None,
    }
}

/// Finds a name whatever its letter case and its separators.
fn position(names: &[&str], value: &DeValue<'_>) -> Option<usize> {
    let plain = |name: &str| name.replace(['_', '-', ' '], "").to_lowercase();
    let wanted = plain(value.as_str()?);
    names.iter().position(|name| plain(name) == wanted)
}

pub(super) fn to_toml(slot: &mut Slot<'_>) -> Value {
    match slot {
        Slot::Real(real) => (**real).into(),
        Slot::OptionalReal(real) => real.map_or("none".into(), Value::from),
        Slot::CostFactor(factor) => factor.map_or("never".into(), Value::from),
        Slot::Amounts(amounts) => amounts.clone().into(),
        Slot::Whole(count) => (**count).into(),
        Slot::Flag(flag) => (**flag).into(),
        Slot::Point(point) => point.to_vec().into(),
        Slot::Points(points) => points.iter().map(|point| point.to_vec()).collect::<Vec<_>>().into(),
        Slot::Name(name) => name.as_str().into(),
        Slot::Names(names) => names.clone().into(),
        // Many TOML readers stop at 2⁶³ − 1, so a larger seed goes in quotes.
        Slot::Seed(seed) => seed
            .number()
            .and_then(|number| i64::try_from(number).ok())
            .map_or(seed.to_string().into(), Value::from),
        Slot::Colour(colour) => colour.to_string().into(),
        Slot::Path(path) => {
            path.as_ref().map_or(String::new(), |path| path.to_string_lossy().into_owned()).into()
        }
        Slot::Paths(paths) => {
            paths.iter().map(|path| path.to_string_lossy().into_owned()).collect::<Vec<_>>().into()
        }
        Slot::Choice(choice) => choice.names()[choice.index()].into(),
        Slot::Subset(subset) => {
            let bits = *subset.bits();
            let names = subset.names().iter().enumerate().filter(|(index, _)| bits >> index & 1 == 1);
            names.map(|(_, name)| *name).collect::<Vec<_>>().into()
        }
        Slot::Table(fields) => Value::Table(
            fields.iter_mut().map(|field| (field.key.to_owned(), to_toml(&mut field.slot))).collect(),
        ),
    }
}
