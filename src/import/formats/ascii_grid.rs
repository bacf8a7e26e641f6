//! ESRI ASCII grids: a header of keys and values, and then the samples as text. Rows may wrap anywhere.

use crate::{
    error::{Result, bad_input},
    files::text::{self, TextBlocks},
    import::{
        bytes::damaged,
        header::{Header, excerpt, real},
        raster::{Raster, RowSink, check_file_size},
        source::Source,
    },
};

/// The value that the format gives to voids if the header names none.
const DEFAULT_NODATA: f64 = -9999.0;
/// Header keys that say where on Earth the grid lies.
const PLACE_KEYS: [&str; 7] = ["xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy"];

pub(super) fn open(source: &Source) -> Result<Raster> {
    let header = GridHeader::parse(&text::decode(&source.start()?).0)?;
    let [width, height] = header.size;
    if source.length < width as u64 * height as u64 {
        return Err(bad_input!("the file is truncated: it is too short for its {width} × {height} values"));
    }
    let nodata = Some(header.nodata);
    let georeference = header.place_keys.esri_georeference(height);
    let source = source.clone();
    let raster = Raster::new(header.size, move |sink| read_samples(&source, &header, sink));
    Ok(Raster { nodata, has_unit: true, georeference, ..raster })
}

struct GridHeader {
    size: [usize; 2],
    nodata: f64,
    place_keys: Header,
    /// How many words the header has.
    length: usize,
    /// What separates words besides white space. A spreadsheet saves the grid with commas or semicolons.
    separator: char,
}

impl GridHeader {
    fn parse(text: &str) -> Result<Self> {
        let after_first_key =
            text.trim_start().chars().find(|&letter| !letter.is_alphabetic() && letter != '"');
        let separator = after_first_key.filter(|letter| matches!(letter, ',' | ';')).unwrap_or(' ');
        let mut header = Self {
            size: [0; 2],
            nodata: DEFAULT_NODATA,
            place_keys: Header::default(),
            length: 0,
            separator,
        };
        // A sample may be spelt "nan".
        let is_key =
            |(_, word): &(usize, &str)| word.starts_with(char::is_alphabetic) && real(word).is_none();
        let mut words = words(text, 1, separator).peekable();
        while let Some((line, key)) = words.next_if(is_key) {
            let (_, value) = words
                .next()
                .ok_or_else(|| bad_input!("the file is truncated after {} on line {line}", excerpt(key)))?;
            header.set(key, value).map_err(|error| error.within(format_args!("line {line}")))?;
            header.length += 2;
        }
        if header.size.contains(&0) {
            return Err(bad_input!("an ESRI ASCII grid starts with ncols and nrows, and this does not"));
        }
        check_file_size(header.size).map(|()| header)
    }

    fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let side = || match number(value)? {
            side if side >= 1.0 && side.fract() == 0.0 => Ok(side as usize),
            _ => Err(bad_input!("{key} must be a whole number above 0, not {value}")),
        };
        match key.to_lowercase().as_str() {
            "ncols" => self.size[0] = side()?,
            "nrows" => self.size[1] = side()?,
            "nodata_value" | "nodata" => self.nodata = number(value)?,
            key if PLACE_KEYS.contains(&key) => self.place_keys.push(key, value),
            _ => return Err(bad_input!("{} is no header key of an ESRI ASCII grid", excerpt(key))),
        }
        Ok(())
    }
}

fn read_samples(source: &Source, header: &GridHeader, sink: &mut dyn RowSink) -> Result<()> {
    let [width, height] = header.size;
    let mut blocks = TextBlocks::new(source.open()?);
    let mut first_line = 1;
    let mut header_words_left = header.length;
    let mut row = Vec::with_capacity(width);
    let mut y = 0;
    let mut commas = CommaUse::default();
    while let Some(block) = blocks.next_block().map_err(damaged)? {
        for (line, word) in words(&block, first_line, header.separator) {
            if header_words_left > 0 {
                header_words_left -= 1;
                continue;
            } else if y == height {
                return Err(bad_input!(
                    "line {line}: there are more values than the {width} × {height} of the header"
                ));
            }
            row.push(number(word).map_err(|error| error.within(format_args!("line {line}")))? as f32);
            commas.note(line, word);
            if row.len() == width {
                sink.put([0, y as i64], &mut row);
                row.clear();
                y += 1;
            }
        }
        first_line += block.matches('\n').count();
    }
    if y < height {
        let count = y * width + row.len();
        return Err(bad_input!("the file is truncated: it has {count} of its {width} × {height} values"));
    }
    commas.doubt()?.into_iter().for_each(|warning| sink.warn(warning));
    Ok(())
}

/// Each word with its line number. Spreadsheets may put quotes round a word, and DOS a Ctrl-Z after the last.
fn words(text: &str, first_line: usize, separator: char) -> impl Iterator<Item = (usize, &str)> {
    let ends_word =
        move |letter: char| letter.is_whitespace() || [separator, '"', '\u{1a}'].contains(&letter);
    (first_line..).zip(text.split('\n')).flat_map(move |(number, line)| {
        line.split(ends_word).filter(|word| !word.is_empty()).map(move |word| (number, word))
    })
}

fn number(word: &str) -> Result<f64> {
    real(word).ok_or_else(|| bad_input!("{} is not a number", excerpt(word)))
}

/// Watches whether the commas in a grid's values are surely decimal commas. In "1,250" one could also group thousands.
#[derive(Default)]
struct CommaUse {
    /// The first value whose comma could be either, with its line.
    ambiguous: Option<String>,
    has_sure_decimal_comma: bool,
    has_decimal_point: bool,
}

impl CommaUse {
    fn note(&mut self, line: usize, word: &str) {
        let Some((whole, fraction)) = word.split_once(',') else {
            self.has_decimal_point = self.has_decimal_point || word.contains('.');
            return;
        };
        let whole = whole.trim_start_matches('-');
        if fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0') {
            self.ambiguous.get_or_insert_with(|| format!("line {line}: {}", excerpt(word)));
        } else {
            self.has_sure_decimal_comma = true;
        }
    }

    /// A warning if the commas may group thousands, and an error if they very likely do.
    fn doubt(self) -> Result<Option<String>> {
        match self.ambiguous.filter(|_| !self.has_sure_decimal_comma) {
            Some(value) if self.has_decimal_point => {
                Err(bad_input!("{value} seems to have a comma between its thousands; save the grid without them"))
            }
            value => Ok(value.map(|value| {
                format!("{value} is read with a decimal comma; if that comma separates thousands, save the grid without them")
            })),
        }
    }
}
