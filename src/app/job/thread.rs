//! Runs a job on a thread of its own.
//!
//! The work mostly waits for rayon, and on a small machine would block Bevy's only thread for long tasks.

use crate::{Error, Result, cancel::CancelFlag};
use std::{
    any::Any,
    thread::{self, JoinHandle},
};

/// A job's result with its type erased, so that the threads' machinery is compiled only once.
type AnyResult = Box<dyn Any + Send>;

pub(super) struct Worker {
    flag: CancelFlag,
    /// It is an error if the system would not give a thread, and is taken when the result is.
    thread: Option<std::io::Result<JoinHandle<thread::Result<AnyResult>>>>,
}

impl Worker {
    pub fn spawn(work: Box<dyn FnOnce() -> AnyResult + Send>) -> Self {
        let flag = CancelFlag::default();
        let its_flag = flag.clone();
        Self { flag, thread: Some(thread::Builder::new().spawn(move || its_flag.run(work))) }
    }

    pub fn has_ended(&self) -> bool {
        !matches!(&self.thread, Some(Ok(thread)) if !thread.is_finished())
    }

    pub fn join(mut self) -> Option<Result<AnyResult>> {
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
