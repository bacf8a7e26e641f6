//! How a setting is declared. Its default, range and help are stated once, and files, options,
//! validation, sliders and the manual all read them from that declaration.

mod colour;

pub use colour::Colour;

use crate::{
    error::{Result, bad_input},
    seed::Seed,
};
use std::{collections::BTreeMap, ops::RangeInclusive, path::PathBuf};

/// One setting, open for reading and writing.
pub(crate) struct Field<'a> {
    pub key: &'static str,
    #[cfg_attr(not(any(feature = "app", test)), expect(dead_code, reason = "it is the panel's tooltip"))]
    pub help: &'static str,
    /// The values that a number may have. Other types ignore it.
    pub range: RangeInclusive<f64>,
    pub slot: Slot<'a>,
}

/// A reference to the value of one setting, by its type.
pub(crate) enum Slot<'a> {
    Real(&'a mut f64),
    OptionalReal(&'a mut Option<f64>),
    /// A number, or `None` for "never".
    CostFactor(&'a mut Option<f64>),
    Whole(&'a mut u32),
    Flag(&'a mut bool),
    Point(&'a mut [i64; 2]),
    Points(&'a mut Vec<[i64; 2]>),
    Name(&'a mut String),
    Names(&'a mut Vec<String>),
    /// Whole numbers under names that the user chooses.
    Amounts(&'a mut BTreeMap<String, u32>),
    Seed(&'a mut Seed),
    Colour(&'a mut Colour),
    Path(&'a mut Option<PathBuf>),
    Paths(&'a mut Vec<PathBuf>),
    Choice(&'a mut dyn Choice),
    Subset(&'a mut dyn Subset),
    /// A table of further settings.
    Table(Vec<Field<'a>>),
}

/// A value that can stand in a settings struct.
pub(crate) trait Setting {
    fn slot(&mut self) -> Slot<'_>;
}

macro_rules! plain_settings {
    ($($type:ty => $variant:ident),*) => {$(
        impl Setting for $type {
            fn slot(&mut self) -> Slot<'_> {
                Slot::$variant(self)
            }
        }
    )*};
}
plain_settings!(
    f64 => Real, Option<f64> => OptionalReal, u32 => Whole, bool => Flag, [i64; 2] => Point,
    Seed => Seed, Colour => Colour, Option<PathBuf> => Path, Vec<[i64; 2]> => Points, String => Name, Vec<String> => Names,
    Vec<PathBuf> => Paths, BTreeMap<String, u32> => Amounts
);

/// What a cost is multiplied by. `None` forbids the thing altogether, and files spell it `"never"`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
pub struct CostFactor(pub Option<f64>);

impl Setting for CostFactor {
    fn slot(&mut self) -> Slot<'_> {
        Slot::CostFactor(&mut self.0)
    }
}

/// One of a few named values.
pub(crate) trait Choice {
    fn names(&self) -> &'static [&'static str];
    fn index(&self) -> usize;
    fn select(&mut self, index: usize);
}

/// Any number of a few named values, as one bit for each.
pub(crate) trait Subset {
    fn names(&self) -> &'static [&'static str];
    fn bits(&mut self) -> &mut u16;
}

impl Field<'_> {
    /// What the setting accepts, in words.
    pub fn allowed(&self) -> String {
        let low = self.range.start();
        let high = self.range.end();
        match &self.slot {
            Slot::Real(_) => format!("a number from {low} to {high}"),
            Slot::OptionalReal(_) => format!("a number from {low} to {high}, or \"none\""),
            Slot::CostFactor(_) => format!("a number from {low} to {high}, or \"never\""),
            Slot::Amounts(_) => format!("a table of whole numbers from {low} to {high}"),
            Slot::Whole(_) => format!("a whole number from {low} to {high}"),
            Slot::Flag(_) => "true or false".into(),
            Slot::Point(_) => format!("[x, y], whole numbers from {low} to {high}"),
            Slot::Points(_) => format!("a list of [x, y], whole numbers from {low} to {high}"),
            Slot::Name(_) => "a name".into(),
            Slot::Names(_) => "a list of names".into(),
            Slot::Seed(_) => "a whole number or any text".into(),
            Slot::Colour(_) => "a colour such as \"#d9a520\"".into(),
            Slot::Path(_) => "a file's path".into(),
            Slot::Paths(_) => "a list of files' paths".into(),
            Slot::Choice(choice) => format!("one of {}", choice.names().join(", ")),
            Slot::Subset(subset) => format!("a list of {}", subset.names().join(", ")),
            Slot::Table(_) => "a table of settings".into(),
        }
    }

    /// Refuses a number outside its range. `table` is the path that leads to the field.
    pub fn check(&self, table: &str) -> Result<()> {
        let numbers: &[f64] = match &self.slot {
            Slot::Real(value) => &[**value],
            Slot::OptionalReal(value) | Slot::CostFactor(value) => value.as_slice(),
            Slot::Amounts(amounts) => &amounts.values().map(|&amount| f64::from(amount)).collect::<Vec<_>>(),
            Slot::Whole(value) => &[f64::from(**value)],
            Slot::Point(point) => &point.map(|coordinate| coordinate as f64),
            Slot::Points(points) => &points.as_flattened().iter().map(|&at| at as f64).collect::<Vec<_>>(),
            Slot::Table(fields) => return check_all(fields, &join_key(table, self.key)),
            _ => &[],
        };
        match numbers.iter().find(|number| !self.range.contains(number)) {
            Some(number) => Err(self.refusal(table, number)),
            None => Ok(()),
        }
    }

    pub fn refusal(&self, table: &str, found: impl std::fmt::Display) -> crate::Error {
        bad_input!("{} must be {}, not {found}", join_key(table, self.key), self.allowed())
    }
}

pub(crate) fn check_all(fields: &[Field<'_>], table: &str) -> Result<()> {
    fields.iter().try_for_each(|field| field.check(table))
}

pub(crate) fn join_key(table: &str, key: &str) -> String {
    if table.is_empty() { key.to_owned() } else { format!("{table}.{key}") }
}

/// The name that is spelt most like `word`.
pub(crate) fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    names.into_iter().min_by_key(|name| strsim::damerau_levenshtein(word, name))
}

/// Declares a settings struct, a line for each setting: `key: Type = default, range;`.
/// A setting's doc comment is also its tooltip.
macro_rules! settings {
    (
        $(#[doc = $about:literal])*
        $name:ident { $( $(#[doc = $help:literal])+ $key:ident: $type:ty = $default:expr $(, $range:expr)?; )* }
    ) => {
        $(#[doc = $about])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        #[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
        pub struct $name {
            $( $(#[doc = $help])+ pub $key: $type, )*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $( $key: $default, )* }
            }
        }

        impl $name {
            pub(crate) fn fields(&mut self) -> Vec<$crate::schema::Field<'_>> {
                vec![$( $crate::schema::Field {
                    key: stringify!($key),
                    help: concat!($($help),+).trim_ascii(),
                    range: $crate::schema::settings!(@range $($range)?),
                    slot: $crate::schema::Setting::slot(&mut self.$key),
                }, )*]
            }
        }

        impl $crate::schema::Setting for $name {
            fn slot(&mut self) -> $crate::schema::Slot<'_> {
                $crate::schema::Slot::Table(self.fields())
            }
        }
    };
    (@range) => { 0.0..=0.0 };
    (@range $range:expr) => {{
        let range = $range;
        f64::from(*range.start())..=f64::from(*range.end())
    }};
}
pub(crate) use settings;

/// Declares an enum whose variants have names in files. The first variant is the default.
macro_rules! choice {
    (
        $(#[doc = $about:literal])*
        $visibility:vis $name:ident { $( $(#[doc = $help:literal])* $variant:ident = $text:literal, )+ }
    ) => {
        $(#[doc = $about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[repr(u8)]
        #[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
        $visibility enum $name {
            $( $(#[doc = $help])* $variant, )+
        }

        impl $name {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),+];
            pub(crate) const NAMES: &[&str] = &[$($text),+];
            #[allow(dead_code, reason = "few choices are explained one by one")]
            const HELP: &[&str] = &[$(concat!($($help),*)),+];

            /// The name that files and the command line use.
            $visibility fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::ALL[0]
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                let found = Self::ALL.iter().find(|value| value.name().eq_ignore_ascii_case(text.trim()));
                found.copied().ok_or_else(|| {
                    $crate::error::bad_input!("\"{text}\" is not one of {}", Self::NAMES.join(", "))
                })
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.name())
            }
        }

        impl $crate::schema::Choice for $name {
            fn names(&self) -> &'static [&'static str] {
                Self::NAMES
            }

            fn index(&self) -> usize {
                *self as usize
            }

            fn select(&mut self, index: usize) {
                *self = Self::ALL[index];
            }
        }

        impl $crate::schema::Setting for $name {
            fn slot(&mut self) -> $crate::schema::Slot<'_> {
                $crate::schema::Slot::Choice(self)
            }
        }
    };
}
pub(crate) use choice;
