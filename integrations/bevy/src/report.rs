//! Logs an error that repeats every frame only once.

use std::{
    hash::Hash,
    mem::{Discriminant, discriminant},
};

use bevy::{log::error, platform::collections::HashSet};
use texelkit::Error;

/// The kinds of error that each subject has had. Their text is no key, since it may hold numbers that change.
pub struct Reports<Subject>(HashSet<(Subject, Discriminant<Error>)>);

impl<Subject> Default for Reports<Subject> {
    fn default() -> Self {
        Self(HashSet::new())
    }
}

impl<Subject: Copy + Eq + Hash> Reports<Subject> {
    pub fn log_once(&mut self, subject: Subject, error: &Error, attempt: impl FnOnce() -> String) {
        if self.0.insert((subject, discriminant(error))) {
            error!("cannot {}: {error}", attempt());
        }
    }

    pub fn retain(&mut self, exists: impl Fn(Subject) -> bool) {
        self.0.retain(|&(subject, _)| exists(subject));
    }
}
