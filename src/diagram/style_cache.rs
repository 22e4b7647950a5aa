//! Lets objects that look alike share one resolved style, which saves most of the time and memory of a large graph.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::reader::Reader;
use crate::graph::Value;

/// The identity of the defaults, and the attributes that the object sets itself.
type Key<'g> = (usize, Vec<(&'g str, &'g Value)>);

pub struct StyleCache<'g, T> {
    styles: FxHashMap<Key<'g>, Arc<T>>,
    /// The identities of the last object's two lists, and its style.
    last: Option<([usize; 2], Arc<T>)>,
}

/// Attributes that tend to differ from object to object. A style must not be made from any of them.
fn is_individual(name: &str) -> bool {
    matches!(
        name,
        "label"
            | "xlabel"
            | "headlabel"
            | "taillabel"
            | "URL"
            | "href"
            | "tooltip"
            | "id"
            | "comment"
            | "headport"
            | "tailport"
            | "pos"
            | "lp"
            | "rects"
            | "key"
    )
}

impl<'g, T> StyleCache<'g, T> {
    pub fn new() -> Self {
        Self { styles: FxHashMap::default(), last: None }
    }

    pub fn get(&mut self, reader: &mut Reader<'g, '_>, resolve: impl FnOnce(&mut Reader<'g, '_>) -> T) -> Arc<T> {
        let attributes = reader.attributes;
        let identities = [attributes.inherited.identity(), attributes.own.identity()];
        if let Some((_, style)) = self.last.as_ref().filter(|last| last.0 == identities) {
            return style.clone();
        }
        let key = (identities[0], attributes.own.iter().filter(|(name, _)| !is_individual(name)).collect());
        let style = self.styles.entry(key).or_insert_with(|| Arc::new(resolve(reader)));
        self.last.insert((identities, style.clone())).1.clone()
    }
}
