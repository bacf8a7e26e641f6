//! Resources from afar: a tinted field for each vein, with one icon.

mod fields;
mod icons;
mod richness;
mod shown_kind;
mod veins;

#[cfg(feature = "app")]
pub(super) use richness::FIELD_MARGIN;
pub(super) use shown_kind::ShownKind;
pub(crate) use veins::Vein;
pub(super) use veins::{find_veins, has_veins};
