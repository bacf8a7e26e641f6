//! A job that paints the map, and knows when its picture is no longer wanted.

use super::{options::DisplayOptions, params::ShownWorld};
use crate::{
    World,
    app::{
        job::{Job, JobFailed},
        schedule::Busy,
        simulation::Generation,
    },
    picture::Style,
};
use bevy::{ecs::system::SystemParam, prelude::*};

/// What is to be painted, and where to say how it goes.
#[derive(SystemParam)]
pub(super) struct PaintContext<'w> {
    pub world: ShownWorld<'w>,
    pub display: Res<'w, DisplayOptions>,
    pub busy: ResMut<'w, Busy>,
    generation: Res<'w, Generation>,
    failures: MessageWriter<'w, JobFailed>,
}

impl PaintContext<'_> {
    /// The user's style, subdued if territories are to be laid over the picture.
    pub fn style(&self) -> Style {
        self.display.style.clone().under_territories(self.display.territories && self.world.has_territories())
    }
}

pub(super) struct PaintJob<T> {
    pub job: Job<T>,
    /// The world and style of the latest work.
    subject: Option<(World, Style)>,
    /// Whether that work failed. It is then not tried again until the world or the style changes.
    has_failed: bool,
}

impl<T> Default for PaintJob<T> {
    fn default() -> Self {
        Self { job: Job::default(), subject: None, has_failed: false }
    }
}

impl<T: Send + 'static> PaintJob<T> {
    /// Gives finished work, cancels outdated work, and reports a failure.
    pub fn poll(&mut self, context: &mut PaintContext) -> Option<T> {
        match self.job.take_result() {
            Some(Ok(result)) => return Some(result),
            Some(Err(error)) => {
                context.failures.write(JobFailed::new("paint the map", &error));
                self.has_failed = true;
            }
            None => {}
        }
        let wanted = context.world.get();
        let is_current = self.subject.as_ref().is_some_and(|(world, style)| {
            std::ptr::eq(world.scenario(), wanted.scenario())
                && world.layers.resources == wanted.layers.resources
                && world.board == wanted.board
                && *style == context.style()
        });
        // During a drag, worlds may come faster than they can be painted. Cancelling then would show none of them.
        if !is_current && !context.generation.is_running() {
            *self = Self::default();
        }
        context.busy.0 |= self.job.is_running();
        None
    }

    pub fn can_start(&self) -> bool {
        !self.job.is_running() && !self.has_failed
    }

    pub fn start(
        &mut self,
        context: &mut PaintContext,
        work: impl FnOnce(&World, &Style) -> T + Send + 'static,
    ) {
        let world = context.world.get().clone();
        let style = context.style();
        self.subject = Some((world.clone(), style.clone()));
        self.job.start(move || work(&world, &style));
        context.busy.0 = true;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        app::{
            tests::{headless, small},
            workbench::document::Notice,
        },
        picture::Layer,
    };
    use bevy::ecs::system::SystemState;

    #[test]
    fn outdated_painting_is_cancelled_and_a_failure_is_told_and_not_tried_again() {
        let mut app = headless(small());
        app.init_resource::<DisplayOptions>();
        let mut state = SystemState::<PaintContext>::new(app.world_mut());
        let mut job = PaintJob::<()>::default();
        let mut context = state.get_mut(app.world_mut()).unwrap();
        job.start(&mut context, |_, _| panic!("out of paint"));
        while job.job.is_running() {
            job.poll(&mut context);
        }
        assert!(!job.can_start());
        app.update();
        assert!(
            matches!(&app.world().resource::<Notice>().0, Some(Err(text)) if text.contains("out of paint"))
        );

        for layer in [Layer::Slope, Layer::Height] {
            app.world_mut().resource_mut::<DisplayOptions>().style.layer = layer;
            let mut context = state.get_mut(app.world_mut()).unwrap();
            job.poll(&mut context);
            assert!(job.can_start());
            job.start(&mut context, |_, _| {
                loop {
                    crate::cancel::checkpoint();
                    std::thread::yield_now();
                }
            });
            job.poll(&mut context);
            assert!(!job.can_start());
        }
    }
}
