//! Picks the processor's widest instruction set at run time.

use fearless_simd::Level;

/// The widest instruction set that this processor has.
pub(crate) fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = forced::LEVEL.get() {
        return level;
    }
    Level::new()
}

/// Compiles an expression once for each instruction set, with that set's token bound to a name, and
/// runs the copy that suits this processor: `dispatch!(simd => work(simd))`.
///
/// The library's own macro also makes a copy for SSE4.2. Few processors have that without AVX2, and
/// it would add a third to the code that is compiled here, so they run the SSE2 copy.
#[cfg(target_arch = "x86_64")]
macro_rules! dispatch {
    ($simd:pat => $work:expr) => {{
        let level = $crate::simd::level();
        if let Some(token) = level.as_avx512() {
            $crate::simd::dispatch!(@with token, $simd => $work)
        } else if let Some(token) = level.as_avx2() {
            $crate::simd::dispatch!(@with token, $simd => $work)
        } else {
            let token = level.as_sse2().expect("every x86-64 processor has SSE2");
            $crate::simd::dispatch!(@with token, $simd => $work)
        }
    }};
    (@with $token:ident, $simd:pat => $work:expr) => {{
        let $simd = $token;
        fearless_simd::Simd::vectorize($token, #[inline(always)] || $work)
    }};
}

#[cfg(not(target_arch = "x86_64"))]
macro_rules! dispatch {
    ($simd:pat => $work:expr) => {
        fearless_simd::dispatch!($crate::simd::level(), $simd => $work)
    };
}

pub(crate) use dispatch;

/// Lets the compiler vectorise `work`, which must be `#[inline(always)]`, for this processor.
/// Rust never fuses or reorders float operations, so every path gives the same bits.
#[inline(always)]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    dispatch!(_simd => work())
}

/// Lets a test choose the instruction set.
#[cfg(test)]
pub(crate) mod forced {
    use super::Level;
    use std::cell::Cell;

    thread_local!(pub(super) static LEVEL: Cell<Option<Level>> = const { Cell::new(None) });

    /// Every path that this machine can run.
    pub(crate) fn levels() -> Vec<Level> {
        let best = Level::new();
        let mut levels = vec![Level::baseline(), best];
        #[cfg(target_arch = "x86_64")]
        levels.extend(best.as_avx2().map(Level::Avx2));
        levels
    }

    /// Runs `work` on a pool of so many threads, which all use this instruction set.
    pub(crate) fn run<R: Send>(level: Level, threads: usize, work: impl FnOnce() -> R + Send) -> R {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        pool.start_handler(move |_| LEVEL.set(Some(level))).build().unwrap().install(work)
    }
}
