//! Scenarios in links.
//!
//! A link's fragment is `scenario=` and then the TOML of the settings that differ from the defaults,
//! compressed with zlib and written in the Base64 for URLs, without padding.

use super::{
    Scenario,
    file::{MAX_PAINTED_FILE_BYTES, check_length},
    given::GivenKeys,
};
use crate::error::{Error, Result, bad_input};
use base64::{
    Engine,
    alphabet::URL_SAFE,
    engine::{GeneralPurpose, general_purpose::NO_PAD},
};
use flate2::{
    Compression,
    read::{ZlibDecoder, ZlibEncoder},
};
use std::io::Read;
use toml::{Table, Value};

const START: &str = "scenario=";
/// Spare bits are allowed, so that a link that was cut short is always found out by its missing checksum.
const BASE_64: GeneralPurpose = GeneralPurpose::new(&URL_SAFE, NO_PAD.with_decode_allow_trailing_bits(true));

impl Scenario {
    /// This scenario as the fragment of an address, to stand after its `#`. One that names a file, such as a heightmap, is refused.
    ///
    /// ```
    /// use terraswarm::Scenario;
    ///
    /// let scenario = Scenario::preset("archipelago")?;
    /// let address = format!("https://example.org/maps/#{}", scenario.to_link()?);
    /// assert_eq!(Scenario::from_link(&address)?, scenario);
    /// # Ok::<(), terraswarm::Error>(())
    /// ```
    pub fn to_link(&self) -> Result<String> {
        self.validate()?;
        if let Some((key, _)) = self.clone().named_files().first() {
            return Err(bad_input!(
                "a link cannot hold the file of {key}; save the scenario, and share it together with that file"
            ));
        }
        let mut settings = self.settings_table();
        let mut defaults = Self::default().settings_table();
        // The format is always written, so that an older release can say that a link is too new for it.
        defaults.remove("format");
        remove_defaults(&mut settings, &defaults);
        let text = self.with_strokes(&settings);
        check_length(text.as_bytes(), &"the link")?;
        let mut packed = Vec::new();
        ZlibEncoder::new(text.as_bytes(), Compression::default())
            .read_to_end(&mut packed)
            .map_err(|error| Error::Failed(format!("cannot compress the link: {error}")))?;
        Ok(format!("{START}{}", BASE_64.encode(packed)))
    }

    /// Reads a link that [`to_link`](Self::to_link) made: the whole address, or only its fragment.
    ///
    /// A link has the limits of a scenario file, and one that names a file is refused. Nothing is fetched.
    pub fn from_link(link: &str) -> Result<Self> {
        Self::read_link(link).map(|(scenario, _)| scenario)
    }

    /// Whether a text is meant as a link to a scenario, though it may be damaged.
    pub(crate) fn is_link(text: &str) -> bool {
        payload(text).is_some()
    }

    /// Like [`Self::from_link`], and also says which keys the link gave.
    pub(crate) fn read_link(link: &str) -> Result<(Self, GivenKeys)> {
        let payload =
            payload(link).ok_or_else(|| bad_input!("the link holds no scenario: it has no \"#{START}\""))?;
        let bytes = unpack(payload)
            .ok_or_else(|| bad_input!("the link is cut short or damaged; copy the whole of it again"))?;
        check_length(&bytes, &"the link")?;
        let mut scenario = Self::default();
        let given = scenario.apply_bytes(&bytes).map_err(|error| error.within("the link"))?.given;
        if let Some((key, _)) = scenario.named_files().first() {
            return Err(bad_input!("the link names a file in {key}, and a link may not open files"));
        }
        scenario.validate().map_err(|error| error.within("the link"))?;
        Ok((scenario, given))
    }
}

/// Defaults never change, because saved scenarios rely on them, so a link need not repeat them.
fn remove_defaults(settings: &mut Table, defaults: &Table) {
    settings.retain(|key, value| match (value, defaults.get(key)) {
        (Value::Table(inner), Some(Value::Table(inner_defaults))) => {
            remove_defaults(inner, inner_defaults);
            !inner.is_empty()
        }
        (value, default) => Some(&*value) != default,
    });
}

/// What follows `scenario=` in the fragment. Some programs pass an address on with its `=` escaped.
fn payload(link: &str) -> Option<&str> {
    let fragment = link.rsplit('#').next()?.trim_start();
    [START, "scenario%3D", "scenario%3d"].into_iter().find_map(|start| fragment.strip_prefix(start))
}

/// The text in a link, up to one byte past the limit of a file.
fn unpack(payload: &str) -> Option<Vec<u8>> {
    // A mail may break a link into lines, and a sentence may leave its full stop or bracket on the end.
    let letters = payload.bytes().filter(|letter| !letter.is_ascii_whitespace());
    let letters: Vec<u8> =
        letters.take_while(|letter| letter.is_ascii_alphanumeric() || b"-_".contains(letter)).collect();
    let packed = BASE_64.decode(letters).ok()?;
    let mut bytes = Vec::new();
    ZlibDecoder::new(&packed[..]).take(MAX_PAINTED_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).ok()?;
    (!bytes.is_empty()).then_some(bytes)
}
