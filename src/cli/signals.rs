//! Ends cleanly on a signal, unless the program was started with that signal ignored.

use crate::files;

const INTERRUPTED: i32 = 130;

/// Without its handler a signal still ends the program, so failing to set one is not fatal.
pub(super) fn exit_cleanly_when_stopped() {
    let stop = || files::exit_cleanly(INTERRUPTED);
    // If Ctrl-C was ignored when the program started, this leaves it so.
    #[cfg(not(target_family = "wasm"))]
    let _ = ctrlc::try_set_handler(stop);
    // WebAssembly has no signals.
    #[cfg(target_family = "wasm")]
    let _ = stop;
    #[cfg(unix)]
    watch_for_termination();
}

#[cfg(unix)]
fn watch_for_termination() {
    use signal_hook::{
        consts::{SIGHUP, SIGTERM},
        iterator::Signals,
    };
    // Where the system does not say which signals are ignored, assume that hang-ups are, as under `nohup`.
    let ignored = ignored_signals().unwrap_or(1 << (SIGHUP - 1));
    let watched = [SIGHUP, SIGTERM].into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0);
    if let Ok(mut signals) = Signals::new(watched) {
        std::thread::spawn(move || {
            if signals.forever().next().is_some() {
                files::exit_cleanly(INTERRUPTED)
            }
        });
    }
}

/// The signals that this process ignores, as one bit for each from signal 1 up. Only Linux tells.
#[cfg(unix)]
fn ignored_signals() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    u64::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()
}
