//! Runs a job on a page's one thread, in slices between the frames.
//!
//! Threads would need shared memory, which a browser gives only to a server with special headers.
//! So a job pauses at its checkpoints, through JavaScript Promise Integration (JSPI), and
//! `slices.js` decides whose turn is next.

// This is how wasm-bindgen marks its support for JSPI as new.
#![allow(deprecated)]

use crate::{Result, cancel::PAUSE};
use std::{
    any::Any,
    cell::{Cell, RefCell},
    collections::BTreeMap,
};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(module = "/src/app/job/slices.js")]
extern "C" {
    #[wasm_bindgen(js_name = addJob)]
    fn add_job(exports: JsValue, id: u32);
    #[wasm_bindgen(js_name = abandonJob)]
    fn abandon_job(id: u32);
    #[wasm_bindgen(js_name = isSliceOver)]
    fn is_slice_over() -> bool;
    #[wasm_bindgen(suspending, js_name = awaitNextSlice)]
    fn await_next_slice();
}

/// A job's result with its type erased.
type AnyResult = Box<dyn Any + Send>;

enum Progress {
    Waiting(Box<dyn FnOnce() -> AnyResult + Send>),
    Begun,
    Ended(AnyResult),
}

thread_local! {
    /// The jobs that are still wanted, by their ids.
    static JOBS: RefCell<BTreeMap<u32, Progress>> = const { RefCell::new(BTreeMap::new()) };
    static NEXT_ID: Cell<u32> = const { Cell::new(0) };
}

pub(super) struct Worker {
    id: u32,
}

impl Worker {
    pub fn spawn(work: Box<dyn FnOnce() -> AnyResult + Send>) -> Self {
        let id = NEXT_ID.replace(NEXT_ID.get().wrapping_add(1));
        JOBS.with_borrow_mut(|jobs| jobs.insert(id, Progress::Waiting(work)));
        add_job(wasm_bindgen::exports(), id);
        Self { id }
    }

    pub fn has_ended(&self) -> bool {
        JOBS.with_borrow(|jobs| matches!(jobs.get(&self.id), Some(Progress::Ended(_))))
    }

    /// It is never an error, because in a page a panic ends the program.
    pub fn join(self) -> Option<Result<AnyResult>> {
        match JOBS.with_borrow_mut(|jobs| jobs.remove(&self.id))? {
            Progress::Ended(result) => Some(Ok(result)),
            Progress::Waiting(_) | Progress::Begun => None,
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        JOBS.with_borrow_mut(|jobs| jobs.remove(&self.id));
        abandon_job(self.id);
    }
}

/// Gives what the job's progress was, or nothing if the job is no longer wanted.
fn advance(id: u32, progress: Progress) -> Option<Progress> {
    JOBS.with_borrow_mut(|jobs| jobs.get_mut(&id).map(|known| std::mem::replace(known, progress)))
}

/// `slices.js` calls this on a stack of its own, which can be set aside and taken up again.
#[wasm_bindgen(jspi)]
pub fn terraswarm_run_job(id: u32) {
    if let Some(Progress::Waiting(work)) = advance(id, Progress::Begun) {
        PAUSE.set(Some(pause_if_due));
        let result = work();
        PAUSE.set(None);
        advance(id, Progress::Ended(result));
    }
}

fn pause_if_due() {
    if is_slice_over() {
        // The frames that are drawn meanwhile pass checkpoints too, and cannot pause.
        PAUSE.set(None);
        await_next_slice();
        PAUSE.set(Some(pause_if_due));
    }
}
