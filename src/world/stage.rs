//! Runs a stage, unless an earlier world ran it on the same inputs.

use crate::{error::Result, shared::Shared, terrain::strokes::Strokes};
use std::{
    any::Any,
    convert::Infallible,
    fmt::Debug,
    sync::{Arc, Mutex, PoisonError},
};

/// Runs a stage of a world: `stage!(stages, "name", |first, second| ...)`.
///
/// The closure's parameters name local variables, which are cloned to be the stage's inputs, and
/// which its body sees by reference. It can read nothing else. So if an earlier world ran the stage
/// on equal inputs, that world's result is still right, and is shared.
macro_rules! stage {
    ($stages:expr, $name:expr, |$($input:ident),+ $(,)?| $body:expr) => {
        $stages.run($name, ($($input.to_owned(),)+), |($($input,)+)| $body)
    };
}
pub(super) use stage;

/// Like [`stage!`], for a stage that can fail.
macro_rules! try_stage {
    ($stages:expr, $name:expr, |$($input:ident),+ $(,)?| $body:expr) => {
        $stages.try_run($name, ($($input.to_owned(),)+), |($($input,)+)| $body)
    };
}
pub(super) use try_stage;

/// A stage's result. Tests compare results by their `Debug` text.
pub(super) trait Output: Any + Debug + Send + Sync {}

impl<T: Any + Debug + Send + Sync> Output for T {}

/// What a stage was given, and what it gave.
#[derive(Clone)]
pub(super) struct Record {
    pub name: &'static str,
    inputs: Arc<dyn Any + Send + Sync>,
    pub output: Arc<dyn Output>,
}

/// The inputs of a stage that applies strokes, and the layers from which a later world can carry on.
struct Painting<I, O> {
    inputs: I,
    /// The finished layer, and then the one that it was continued from, each with the strokes in it.
    /// The second saves replaying all strokes when the last one grows or is undone.
    states: Vec<(Strokes, Arc<O>)>,
}

/// The stages of a world that is being built.
pub(super) struct Stages<'a> {
    /// Those of the world that is being regenerated, if any.
    earlier: &'a [Record],
    done: Mutex<Vec<Record>>,
}

impl<'a> Stages<'a> {
    pub fn after(earlier: &'a [Record]) -> Self {
        Self { earlier, done: Mutex::default() }
    }

    /// `compute` is a plain function, so it can read nothing but the inputs that are compared.
    pub fn run<I: PartialEq + Any + Send + Sync, O: Output>(
        &self,
        name: &'static str,
        inputs: I,
        compute: fn(&I) -> O,
    ) -> Shared<O> {
        let Ok(output) = self.reuse_or::<_, _, Infallible>(name, inputs, |inputs| Ok(compute(inputs)));
        output
    }

    pub fn try_run<I: PartialEq + Any + Send + Sync, O: Output>(
        &self,
        name: &'static str,
        inputs: I,
        compute: fn(&I) -> Result<O>,
    ) -> Result<Shared<O>> {
        self.reuse_or(name, inputs, compute)
    }

    /// A layer that starts `blank` and takes strokes in order. Those that an earlier world applied are skipped.
    pub fn paint<I: PartialEq + Any + Send + Sync, O: Output + Clone>(
        &self,
        name: &'static str,
        inputs: I,
        strokes: Strokes,
        blank: fn(&I) -> O,
        apply: fn(&mut O, &Strokes, &I),
    ) -> Shared<O> {
        let earlier = self.earlier.iter().find(|record| record.name == name);
        let earlier = earlier.and_then(|record| record.inputs.downcast_ref::<Painting<I, O>>());
        let known =
            earlier.filter(|earlier| earlier.inputs == inputs).map_or(&[][..], |earlier| &earlier.states);
        let mut states: Vec<_> =
            known.iter().filter(|(done, _)| strokes.starts_with(done)).cloned().collect();
        if states.first().is_none_or(|(done, _)| done.len() < strokes.len()) {
            states.truncate(1);
            let (done, mut layer) = states
                .first()
                .map_or_else(|| (0, blank(&inputs)), |(done, layer)| (done.len(), O::clone(layer)));
            apply(&mut layer, &strokes.without_first(done), &inputs);
            states.insert(0, (strokes, Arc::new(layer)));
        }
        let output = states[0].1.clone();
        self.record(name, Painting { inputs, states }, output)
    }

    fn reuse_or<I: PartialEq + Any + Send + Sync, O: Output, E>(
        &self,
        name: &'static str,
        inputs: I,
        compute: impl FnOnce(&I) -> Result<O, E>,
    ) -> Result<Shared<O>, E> {
        let is_same = |record: &&Record| record.name == name && record.inputs.downcast_ref() == Some(&inputs);
        let kept =
            self.earlier.iter().find(is_same).and_then(|record| {
                (record.output.clone() as Arc<dyn Any + Send + Sync>).downcast::<O>().ok()
            });
        let output = kept.map_or_else(|| compute(&inputs).map(Arc::new), Ok)?;
        Ok(self.record(name, inputs, output))
    }

    fn record<O: Output>(
        &self,
        name: &'static str,
        inputs: impl Any + Send + Sync,
        output: Arc<O>,
    ) -> Shared<O> {
        let record = Record { name, inputs: Arc::new(inputs), output: output.clone() };
        self.done.lock().unwrap_or_else(PoisonError::into_inner).push(record);
        Shared(output)
    }

    pub fn into_records(self) -> Arc<[Record]> {
        self.done.into_inner().unwrap_or_else(PoisonError::into_inner).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::terrain::strokes::{Stroke, Tool};

    #[test]
    fn a_stroke_that_is_added_grown_or_undone_replays_no_other() {
        let mut records: Arc<[Record]> = Arc::default();
        // The layer lists the strokes of each call that went into it.
        for (input, wanted, expected) in [
            (0, &[1, 2, 3][..], &[&[1, 2, 3][..]][..]),
            (0, &[1, 2, 3, 4], &[&[1, 2, 3], &[4]]),
            (0, &[1, 2, 3, 4], &[&[1, 2, 3], &[4]]),
            (0, &[1, 2, 3, 5], &[&[1, 2, 3], &[5]]),
            (0, &[1, 2, 3, 5, 6], &[&[1, 2, 3], &[5], &[6]]),
            (0, &[1, 2, 3, 5], &[&[1, 2, 3], &[5]]),
            (0, &[1, 7, 3, 5], &[&[1, 7, 3, 5]]),
            (1, &[1, 7, 3, 5, 8], &[&[1, 7, 3, 5, 8]]),
        ] {
            let stages = Stages::after(&records);
            let mut strokes = Strokes::default();
            wanted.iter().for_each(|&x| strokes.push(Stroke::new(Tool::Raise, [[x.into(), 0.0]])).unwrap());
            let calls = stages.paint(
                "calls",
                input,
                strokes,
                |_| Vec::new(),
                |calls, strokes, _| {
                    calls.push(strokes.iter().map(|stroke| stroke.points[0][0] as i32).collect::<Vec<_>>())
                },
            );
            assert_eq!(*calls, expected);
            records = stages.into_records();
        }
    }
}
