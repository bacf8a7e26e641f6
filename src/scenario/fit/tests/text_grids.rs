//! ESRI grids as Windows and spreadsheets save them.

use super::{
    assert_refused,
    files::{cells, elevations, slope},
    open,
};
use crate::files::text::TextBlocks;

fn ground(x: usize, y: usize) -> f64 {
    slope(x, y) + 0.25
}

fn clean() -> String {
    let rows = cells(|x, y| format!("{}{}", ground(x, y), if x == 39 { '\n' } else { ' ' })).concat();
    format!(
        "ncols 40\nnrows 24\nxllcorner 500000.0\nyllcorner 5000000.0\ncellsize 30.0\nNODATA_value -9999.0\n{rows}"
    )
}

fn utf_16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn decimal_commas_separators_and_encodings_change_nothing() {
    let with_commas = clean().replace('.', ",");
    let variants: [Vec<u8>; 6] = [
        with_commas.clone().into(),
        with_commas.replace(' ', ";").replace('\n', ";;\r\n").into(),
        utf_16(&with_commas.replace(' ', "\t")),
        clean().replace(' ', ",").into(),
        format!("\"{}", clean().replace(' ', "\",\"").replace('\n', "\"\n\"")).into(),
        (clean().replace('\n', "\r") + "\u{1a}").into(),
    ];
    for (index, bytes) in variants.into_iter().enumerate() {
        let opened = open(&[("land.txt", bytes)]);
        assert_eq!(opened.elevations(), elevations(ground), "{index}");
        assert_eq!(opened.world.geo([2, 1]), Some([500_075.0, 5_000_675.0]), "{index}");
        assert_eq!(opened.said.lines().count(), 1, "{}", opened.said);
    }
}

#[test]
fn a_comma_that_may_group_thousands_is_not_read_without_a_word() {
    let grid = |values: &str| [("land.asc", format!("ncols 2\nnrows 2\n{values}").into())];
    assert!(
        open(&grid("1,250 1,300 1,350 1,400"))
            .said
            .contains("line 3: \"1,250\" is read with a decimal comma")
    );
    assert!(!open(&grid("1,250 1,3 1,35 1,4")).said.contains("decimal comma"));
    assert_refused(
        &grid("990.5 995.5\n1,000 1,005"),
        "line 4: \"1,000\" seems to have a comma between its thousands",
    );
}

#[test]
fn blocks_of_a_long_text_end_between_words() {
    let text = "123456 ".repeat(2_500_000);
    for bytes in [text.clone().into_bytes(), utf_16(&text[..text.len() / 2])] {
        let mut reader = TextBlocks::new(&bytes[..]);
        let blocks: Vec<String> = std::iter::from_fn(|| reader.next_block().unwrap()).collect();
        assert!(blocks.len() == 2 && blocks[0].ends_with(" 123456") && blocks[1].starts_with(" 123456 "));
        assert!(text.starts_with(&blocks.concat()));
    }
}
