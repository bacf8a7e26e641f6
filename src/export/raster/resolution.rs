//! The pixel size of an export's images.

use crate::{
    error::{Error, Result, bad_input},
    grid::check_size,
};
use std::{fmt, str::FromStr};

/// The width and height of an image, in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Resolution(pub [usize; 2]);

impl Resolution {
    pub fn check(self) -> Result<Self> {
        check_size(&self.0).map(|()| self).map_err(|error| error.within("the resolution"))
    }

    /// The resolution whose longer side has this many pixels, and that has the map's shape.
    pub fn keeping_shape(side: usize, map: [usize; 2]) -> Self {
        let longest = map[0].max(map[1]);
        Self(map.map(|cells| ((cells * side + longest / 2) / longest).max(1)))
    }

    /// A warning, if a map of this size would change its shape by more than rounding must.
    pub fn stretch_warning(self, map @ [width, height]: [usize; 2]) -> Option<String> {
        let long = usize::from(height > width);
        let short = 1 - long;
        // A side can be measured from edge to edge, or from its first sample to its last, which is one less.
        let keeps_shape = [0, 1].into_iter().any(|less| {
            let [pixels, cells] = [self.0, map].map(|size| size.map(|side| side - less));
            (pixels[short] * cells[long]).abs_diff(pixels[long] * cells[short]) < cells[long]
        });
        (!keeps_shape).then(|| {
            let fitting = Self::keeping_shape(self.0[long], map);
            format!("a resolution of {self} stretches the {width} × {height} map; {fitting} keeps its shape")
        })
    }
}

impl FromStr for Resolution {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
        match [width, height].map(|side| side.trim().parse()) {
            [Ok(width), Ok(height)] => Self([width, height]).check(),
            _ => Err(bad_input!("a resolution is N or WxH in whole pixels, such as 1025, not \"{text}\"")),
        }
    }
}

impl fmt::Display for Resolution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}x{}", self.0[0], self.0[1])
    }
}
