//! Work off the main thread, which stops when it is no longer wanted and cannot bring the window down.

use crate::{Error, Result, cancel::CancelFlag};
use bevy::prelude::*;
use std::{
    any::Any,
    marker::PhantomData,
    thread::{self, JoinHandle},
};

/// A job's result with its type erased, so that the threads' machinery is compiled only once.
type AnyResult = Box<dyn Any + Send>;

/// At most one piece of work, whose result is a `T`. Dropping the job cancels the work.
///
/// The work gets a thread of its own, because it mostly waits for rayon, and on a small machine
/// would block Bevy's only thread for long tasks.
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

    /// The result, once, when the work has ended. It is an error if the work panicked.
    pub fn take_result(&mut self) -> Option<Result<T>> {
        let result = self.worker.take_if(|worker| worker.has_ended())?.join()?;
        result.map(|any| any.downcast().ok().map(|value| *value)).transpose()
    }
}

struct Worker {
    flag: CancelFlag,
    /// It is an error if the system would not give a thread, and is taken when the result is.
    thread: Option<std::io::Result<JoinHandle<thread::Result<AnyResult>>>>,
}

impl Worker {
    fn spawn(work: Box<dyn FnOnce() -> AnyResult + Send>) -> Self {
        let flag = CancelFlag::default();
        let its_flag = flag.clone();
        Self { flag, thread: Some(thread::Builder::new().spawn(move || its_flag.run(work))) }
    }

    fn has_ended(&self) -> bool {
        !matches!(&self.thread, Some(Ok(thread)) if !thread.is_finished())
    }

    fn join(mut self) -> Option<Result<AnyResult>> {
        Some(match self.thread.take()? {
            Ok(thread) => thread.join().flatten().map_err(|panic| panic_as_error(&*panic)),
            Err(error) => Err(Error::Failed(format!("cannot start a thread: {error}"))),
        })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.flag.cancel();
    }
}

fn panic_as_error(panic: &(dyn Any + Send)) -> Error {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    Error::Failed(format!("an internal error ({})", text.unwrap_or("it gave no message")))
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
