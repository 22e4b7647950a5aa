//! `currentColor` and `var(--name, fallback)`, which a web page resolves.
//!
//! They are taken apart here and spelt afresh in SVG, so that no other CSS can ride along.

use std::num::NonZeroU16;

use rustc_hash::FxHashMap;

use crate::diagnostics::Error;
use crate::limits;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CssColour {
    /// Without their dashes. Each is the fallback of the one before.
    pub variables: Vec<Box<str>>,
    pub last: LastResort,
}

/// What counts if the page sets none of the variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LastResort {
    Nothing,
    CurrentColour,
    /// The `Colour` itself.
    Fallback,
}

impl CssColour {
    /// Also returns the text of the fallback, if that is an ordinary colour.
    pub fn parse(text: &str) -> Option<(Self, Option<&str>)> {
        let mut rest = text.trim();
        let mut variables = Vec::new();
        while let Some(arguments) = strip_var(rest) {
            let (name, fallback) = arguments.split_once(',').unwrap_or((arguments, ""));
            variables.push(name.trim().strip_prefix("--").filter(|name| is_name(name))?.into());
            rest = fallback.trim();
        }
        match rest {
            _ if rest.eq_ignore_ascii_case("currentColor") => {
                Some((Self { variables, last: LastResort::CurrentColour }, None))
            }
            _ if variables.is_empty() => None,
            "" => Some((Self { variables, last: LastResort::Nothing }, None)),
            _ => Some((Self { variables, last: LastResort::Fallback }, Some(rest))),
        }
    }
}

/// Whether the author seems to mean a variable, well formed or not.
pub fn looks_like_var(text: &str) -> bool {
    text.trim_start().get(..4).is_some_and(|start| start.eq_ignore_ascii_case("var("))
}

fn strip_var(text: &str) -> Option<&str> {
    looks_like_var(text).then(|| text[4..].strip_suffix(')'))?
}

fn is_name(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_')
}

/// A place in `CssColours`, which keeps a `Colour` small and `Copy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CssId(NonZeroU16);

/// The CSS colours of one graph.
#[derive(Clone, Debug, Default)]
pub struct CssColours {
    all: Vec<CssColour>,
    ids: FxHashMap<CssColour, CssId>,
}

impl CssColours {
    pub fn add(&mut self, colour: CssColour) -> Result<CssId, Error> {
        if let Some(&id) = self.ids.get(&colour) {
            return Ok(id);
        }
        limits::CSS_COLOURS.check(self.all.len() + 1)?;
        let id = CssId(NonZeroU16::MIN.saturating_add(self.all.len() as u16));
        self.all.push(colour.clone());
        self.ids.insert(colour, id);
        Ok(id)
    }

    pub fn get(&self, id: CssId) -> &CssColour {
        &self.all[usize::from(id.0.get()) - 1]
    }
}
