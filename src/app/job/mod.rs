//! Work in the background, which stops when it is no longer wanted and cannot bring the window down.

#[cfg(target_family = "wasm")]
mod slices;
#[cfg(not(target_family = "wasm"))]
mod thread;

use crate::{Error, Result};
use bevy::prelude::*;
#[cfg(target_family = "wasm")]
use slices::Worker;
use std::marker::PhantomData;
#[cfg(not(target_family = "wasm"))]
use thread::Worker;

/// At most one piece of work, whose result is a `T`. Dropping the job cancels the work.
pub(super) struct Job<T> {
    worker: Option<Worker>,
    result: PhantomData<fn() -> T>,
}

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self { worker: None, result: PhantomData }
    }
}

impl<T: Send + 'static> Job<T> {
    /// Cancels any earlier work.
    pub fn start(&mut self, work: impl FnOnce() -> T + Send + 'static) {
        self.worker = Some(Worker::spawn(Box::new(move || Box::new(work()))));
    }

    /// Stops the work at its next checkpoint. Its result is never given, even if it is ready.
    pub fn cancel(&mut self) {
        self.worker = None;
    }

    /// Whether there is work whose result has not been taken.
    pub fn is_running(&self) -> bool {
        self.worker.is_some()
    }

    /// Whether there is work that has not ended.
    #[cfg(not(target_family = "wasm"))]
    pub fn is_working(&self) -> bool {
        self.worker.as_ref().is_some_and(|worker| !worker.has_ended())
    }

    /// The result, once, when the work has ended. It is an error if the work panicked.
    pub fn take_result(&mut self) -> Option<Result<T>> {
        let result = self.worker.take_if(|worker| worker.has_ended())?.join()?;
        result.map(|any| any.downcast().ok().map(|value| *value)).transpose()
    }
}

/// Background work has failed, and nothing else shows why. The text is for the user.
#[derive(Message)]
pub(super) struct JobFailed(pub String);

impl JobFailed {
    /// `task` completes the words "Cannot ...". The failure is logged too, for a host without the workbench.
    pub fn new(task: &str, error: &Error) -> Self {
        let text = format!("Cannot {task}: {error}.");
        error!("{text}");
        Self(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cancel::checkpoint;
    use std::{
        sync::mpsc::{self, RecvTimeoutError},
        thread,
        time::Duration,
    };

    fn wait_for<T: Send + 'static>(job: &mut Job<T>) -> Result<T> {
        loop {
            if let Some(result) = job.take_result() {
                return result;
            }
            thread::yield_now();
        }
    }

    #[test]
    fn work_stops_when_it_is_cancelled_replaced_or_dropped() {
        let ways: [fn(&mut Job<()>); 3] = [Job::cancel, |job| job.start(|| ()), |job| *job = Job::default()];
        for stop in ways {
            let (sender, receiver) = mpsc::channel();
            let mut job = Job::default();
            job.start(move || {
                sender.send(()).unwrap();
                loop {
                    checkpoint();
                    thread::yield_now();
                }
            });
            receiver.recv().unwrap();
            stop(&mut job);
            // The sender goes when the work's stack unwinds.
            assert_eq!(receiver.recv_timeout(Duration::from_secs(60)), Err(RecvTimeoutError::Disconnected));
        }
    }

    #[test]
    fn a_panic_becomes_an_error_and_the_job_can_be_used_again() {
        let mut job = Job::<u8>::default();
        job.start(|| panic!("the dam broke"));
        assert!(wait_for(&mut job).unwrap_err().to_string().contains("the dam broke"));
        job.start(|| 7);
        assert_eq!(wait_for(&mut job).unwrap(), 7);
    }
}
