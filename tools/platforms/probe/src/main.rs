//! The probe as a program. It takes the commands that `probe.cjs` takes.
//!
//!     probe-program simd
//!     probe-program hashes SCENARIO [FILE...]
//!     probe-program export SCENARIO FORMATS >export.zip

use probe::Probe;
use std::{
    env, fs,
    io::{self, Write},
};

fn main() -> io::Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let probe = Probe::new();
    let output = match &arguments[..] {
        [command] if command == "simd" => Probe::instruction_set().into_bytes(),
        [command, scenario, heightmaps @ ..] if command == "hashes" => {
            for path in heightmaps {
                probe.add(path, &fs::read(path)?);
            }
            probe.hashes(&fs::read(scenario)?).into_bytes()
        }
        [command, scenario, formats] if command == "export" => probe.export(&fs::read(scenario)?, formats),
        _ => return Err(io::Error::other("the commands are simd, hashes and export")),
    };
    io::stdout().write_all(&output)
}
