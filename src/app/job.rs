//! Work off the main thread.


use std::thread::{self, JoinHandle};

/// At most one piece of work at a time. It gets a thread of its own, because it mostly waits for
/// rayon, and on a small machine would block Bevy's only thread for long tasks.
pub(super) struct Job<T>(Option<JoinHandle<T>>);

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Send + 'static> Job<T> {
    /// The result of any earlier work is dropped.
    pub fn start(&mut self, work: impl FnOnce() -> T + Send + 'static) {
        self.0 = Some(thread::spawn(work));
    }

    pub fn is_running(&self) -> bool {
        self.0.is_some()
    }

    pub fn take_result(&mut self) -> Option<T> {
        let finished = self.0.take_if(|thread| thread.is_finished())?;
        Some(finished.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    }
}


