//! The options that a caller has set, which win over those of a graph.

use std::fmt;
use std::sync::Arc;

use super::{EngineKind, OptionError, Options};

type Change = dyn Fn(&mut Options) -> Result<(), OptionError> + Send + Sync;

#[derive(Clone, Default)]
pub struct Overrides {
    /// It stands apart, since the attributes of a graph cannot be read until it is known.
    pub engine: Option<EngineKind>,
    changes: Vec<Arc<Change>>,
}

impl Overrides {
    /// A change that fails makes every drawing fail.
    pub fn push(&mut self, change: impl Fn(&mut Options) -> Result<(), OptionError> + Send + Sync + 'static) {
        self.changes.push(Arc::new(change));
    }

    /// By the name of a flag, as `Options::set` takes it.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        let mut trial = Options::default();
        trial.set(name, value)?;
        if name.eq_ignore_ascii_case("engine") {
            self.engine = Some(trial.engine);
        } else {
            let (name, value) = (name.to_owned(), value.to_owned());
            self.push(move |options| options.set(&name, &value));
        }
        Ok(())
    }

    pub fn apply(&self, options: &mut Options) -> Result<(), OptionError> {
        options.engine = self.engine.unwrap_or(options.engine);
        self.changes.iter().try_for_each(|change| change(options))
    }
}

impl fmt::Debug for Overrides {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Overrides").field("engine", &self.engine).finish_non_exhaustive()
    }
}
