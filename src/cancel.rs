//! Stops long work that is no longer wanted.
//!
//! Work that may be cancelled runs on a thread pool of its own, whose threads all know its flag.
//! Long loops call [`checkpoint`], which unwinds the stack once the flag is set. So no stage needs
//! to pass a flag down or an error up, and outside such a pool a checkpoint does nothing.
//!
//! A page has neither threads nor unwinding. There a checkpoint is where a job pauses, to let the
//! page draw and other jobs run. So no lock that they need may be held across one.

use std::{
    cell::OnceCell,
    panic,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

thread_local! {
    /// The flag of the work that this thread serves.
    static FLAG: OnceCell<CancelFlag> = const { OnceCell::new() };
}

#[cfg(target_family = "wasm")]
thread_local! {
    /// What a checkpoint calls. It is set only while a job has the thread.
    pub(crate) static PAUSE: std::cell::Cell<Option<fn()>> = const { std::cell::Cell::new(None) };
}

/// Tells one piece of work to stop. Its clones are the same flag.
#[derive(Clone, Default)]
pub(crate) struct CancelFlag(Arc<AtomicBool>);

/// What cancelled work unwinds with, in place of a panic's message.
pub(crate) struct Cancelled;

/// Leaves the current work if it has been cancelled. Call it at least every few tens of milliseconds.
#[inline]
pub(crate) fn checkpoint() {
    #[cfg(target_family = "wasm")]
    if let Some(pause) = PAUSE.get() {
        pause();
    }
    let is_cancelled = FLAG.with(|flag| flag.get().is_some_and(|flag| flag.0.load(Ordering::Relaxed)));
    // Where a panic aborts the program, the work has to run to its end.
    if is_cancelled && cfg!(panic = "unwind") {
        // Unlike `panic!`, this prints nothing.
        panic::resume_unwind(Box::new(Cancelled));
    }
}

#[cfg(any(all(feature = "app", not(target_family = "wasm")), test))]
impl CancelFlag {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Runs `work` and waits for it. The error holds [`Cancelled`], or else the payload of a panic.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> std::thread::Result<T> {
        let flag = self.clone();
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(rayon::current_num_threads())
            .start_handler(move |_| FLAG.with(|slot| _ = slot.set(flag.clone())))
            .build();
        panic::catch_unwind(panic::AssertUnwindSafe(|| match pool {
            Ok(pool) => pool.install(work),
            // Without threads of its own the work still gets done, though it cannot be stopped.
            Err(_) => work(),
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Scenario, World};

    #[test]
    fn cancelled_work_stops_and_other_work_goes_on() {
        let generate = || World::generate(&Scenario::default()).is_ok();
        let flag = CancelFlag::default();
        assert!(flag.run(generate).is_ok_and(|is_made| is_made));
        flag.cancel();
        assert!(flag.run(generate).is_err_and(|payload| payload.is::<Cancelled>()));
        assert!(generate());
    }
}
