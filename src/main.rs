//! The terraswarm program.

#[cfg(not(all(target_family = "wasm", feature = "app")))]
fn main() -> std::process::ExitCode {
    terraswarm::cli::main()
}

/// A page has no command line.
#[cfg(all(target_family = "wasm", feature = "app"))]
fn main() {
    terraswarm::app::run_in_page();
}
