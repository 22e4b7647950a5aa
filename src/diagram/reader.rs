//! Typed access to the attributes of one object. A value that makes no sense gives a warning, and counts as unset.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::colour::Colour;
use super::colour::css::{CssColour, CssColours, LastResort};
use super::colour::list::ColourList;
use super::image::{Image, Supplied, Unusable, is_data_uri};
use super::values::{leading_number, parse_flag};
use crate::diagnostics::{Error, Quoted, Warnings, suggestion};
use crate::geometry::{POINTS_PER_INCH, Size};
use crate::graph::{Attributes, Graph, Object, ROOT, Value};
use crate::limits::{self, Allowance, Limit};
use crate::support::sorting::Sorting;
use crate::text::{Face, FontSources, Ruler};

/// The attribute that wraps labels.
pub const WRAP: &str = "ulayout_wrap";

/// What the objects of one graph share while they are resolved.
pub struct Context<'g> {
    pub graph: &'g Graph,
    pub untrusted: bool,
    /// The graph's `ulayout_wrap`, in points.
    pub wrap: Option<f64>,
    fonts: &'g FontSources,
    pub ruler: Option<Ruler>,
    pub supplied_images: Supplied,
    /// Each name is looked up once; `None` if that failed.
    images: FxHashMap<Box<str>, Option<Arc<Image>>>,
    pub css_colours: CssColours,
    pub warnings: Warnings,
    faces: FxHashMap<Box<str>, Arc<Face>>,
    unknown_words: FxHashSet<Box<str>>,
    allowances: [Allowance; 3],
    /// The first limit that was passed. Reading goes on to the end of the object, with harmless values.
    failure: Option<Error>,
}

/// Something that all objects together may use only so much of.
#[derive(Clone, Copy)]
pub enum Resource {
    TextBytes,
    LabelPieces,
    Corners,
}

impl<'g> Context<'g> {
    pub fn new(graph: &'g Graph, untrusted: bool, fonts: &'g FontSources) -> Self {
        Self {
            graph,
            untrusted,
            wrap: None,
            fonts,
            ruler: None,
            supplied_images: Supplied::default(),
            images: FxHashMap::default(),
            css_colours: CssColours::default(),
            warnings: Warnings::default(),
            faces: FxHashMap::default(),
            unknown_words: FxHashSet::default(),
            allowances: [limits::TEXT_BYTES, limits::LABEL_PIECES, limits::CORNERS].map(Allowance::new),
            failure: None,
        }
    }

    /// Every image that was found, in the order of their names.
    pub fn images(&self) -> Vec<Arc<Image>> {
        let mut images: Vec<_> = self.images.values().flatten().cloned().collect();
        images.order_by(|a, b| a.name.cmp(&b.name));
        images
    }

    /// Runs `resolve` on an object, and fails if that passes a limit.
    pub fn read<T>(&mut self, object: Object, resolve: impl FnOnce(&mut Reader<'g, '_>) -> T) -> Result<T, Error> {
        let resolved = resolve(&mut Reader { attributes: self.graph.attributes(object), object, context: self });
        match self.failure.take() {
            Some(error) => Err(error.about(self.graph.describe(object), self.graph.line(object))),
            None => Ok(resolved),
        }
    }
}

pub struct Reader<'g, 'c> {
    pub object: Object,
    pub attributes: &'g Attributes,
    pub context: &'c mut Context<'g>,
}

impl<'g> Reader<'g, '_> {
    pub fn warn(&mut self, cause: String) {
        let graph = self.context.graph;
        self.context.warnings.add(graph.describe(self.object), graph.line(self.object), cause);
    }

    /// For causes that are costly to put into words, such as those with a suggestion.
    pub fn warn_once(&mut self, unknown_word: &str, cause: impl FnOnce() -> String) {
        if !self.context.warnings.is_full() && self.context.unknown_words.insert(unknown_word.into()) {
            self.warn(cause());
        }
    }

    /// Whether `count` is within the limit.
    pub fn check(&mut self, limit: Limit, count: usize) -> bool {
        self.note(limit.check(count))
    }

    /// Whether there was enough left.
    pub fn spend(&mut self, resource: Resource, count: usize) -> bool {
        let outcome = self.context.allowances[resource as usize].spend(count);
        self.note(outcome)
    }

    pub fn note(&mut self, outcome: Result<(), Error>) -> bool {
        outcome.map_err(|error| self.context.failure.get_or_insert(error)).is_ok()
    }

    /// The value, even if it is empty.
    #[inline]
    pub fn value(&mut self, name: &str) -> Option<&'g Value> {
        self.attributes.get(name).filter(|value| self.spend(Resource::TextBytes, value.text.len()))
    }

    #[inline]
    pub fn text(&mut self, name: &str) -> Option<&'g str> {
        self.value(name).map(|value| &*value.text).filter(|text| !text.is_empty())
    }

    pub fn first_text(&mut self, names: &[&str]) -> Option<&'g str> {
        names.iter().find_map(|name| self.text(name))
    }

    /// A number that is too small is raised in silence, as by `dot`: `height=0` is a common way to ask for the least.
    #[inline]
    pub fn number(&mut self, name: &str, range: RangeInclusive<f64>) -> Option<f64> {
        let text = self.text(name)?;
        if let Some((whole, fraction)) = text.split_once(',')
            && [whole, fraction].iter().all(|digits| digits.trim().parse::<u32>().is_ok())
            && name != "margin"
        {
            self.warn(format!("{name}={} ends at the comma; a fraction needs a decimal point", Quoted(text)));
        }
        self.parse_number(name, text, range)
    }

    pub fn parse_number(&mut self, name: &str, text: &str, range: RangeInclusive<f64>) -> Option<f64> {
        let Some(number) = leading_number(text) else {
            self.warn(format!("{name}={} is not a number, and is ignored", Quoted(text)));
            return None;
        };
        if number > *range.end() {
            self.warn(format!("{name}={} is cut down to {}, which is the limit", Quoted(text), range.end()));
        }
        Some(number.clamp(*range.start(), *range.end()))
    }

    /// A whole number that is not negative.
    pub fn count(&mut self, name: &str, limit: Limit) -> Option<usize> {
        let count = self.number(name, 0.0..=f64::MAX)? as usize;
        self.check(limit, count).then_some(count)
    }

    /// In degrees.
    pub fn angle(&mut self, name: &str) -> Option<f64> {
        self.number(name, f64::MIN..=f64::MAX).map(|degrees| degrees % 360.0)
    }

    /// A length given in inches, in points.
    pub fn inches(&mut self, name: &str, least: f64) -> Option<f64> {
        self.number(name, least..=limits::LONGEST_LENGTH / POINTS_PER_INCH).map(|inches| inches * POINTS_PER_INCH)
    }

    /// One or two lengths given in inches, in points.
    pub fn inch_pair(&mut self, name: &str) -> Option<Size> {
        let mut parts = self.text(name)?.split(',');
        let range = 0.0..=limits::LONGEST_LENGTH / POINTS_PER_INCH;
        let width = self.parse_number(name, parts.next()?, range.clone())?;
        let height = parts.next().and_then(|part| self.parse_number(name, part, range)).unwrap_or(width);
        Some(Size::new(width * POINTS_PER_INCH, height * POINTS_PER_INCH))
    }

    /// The width, in points, at which the object's labels wrap. The graph's own label is a title, and never does.
    pub fn wrap_width(&mut self) -> Option<f64> {
        let stated = self.inches(WRAP, 0.0).or(self.context.wrap);
        stated.filter(|&width| width > 0.0 && self.object != Object::Subgraph(ROOT))
    }

    pub fn flag(&mut self, name: &str) -> Option<bool> {
        let text = self.text(name)?;
        let flag = parse_flag(text);
        if flag.is_none() {
            self.warn(format!("{name}={} is neither true nor false, and is taken as false", Quoted(text)));
        }
        flag.or(Some(false))
    }

    pub fn is_set(&mut self, name: &str) -> bool {
        self.flag(name).unwrap_or(false)
    }

    pub fn keyword<T: Copy>(&mut self, name: &str, choices: &[(&str, T)]) -> Option<T> {
        let text = self.text(name)?;
        self.parse_keyword(name, text, choices)
    }

    pub fn parse_keyword<T: Copy>(&mut self, name: &str, text: &str, choices: &[(&str, T)]) -> Option<T> {
        let choice = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(text.trim()));
        if choice.is_none() {
            let words = choices.iter().map(|choice| choice.0);
            self.warn_once(text, || format!("unknown {name} {} is ignored{}", Quoted(text), suggestion(text, words)));
        }
        choice.map(|choice| choice.1)
    }

    /// The first letter in lower case, which is all that counts in values such as `labelloc=top`.
    pub fn initial(&mut self, name: &str) -> Option<char> {
        self.text(name)?.trim_start().chars().next().map(|letter| letter.to_ascii_lowercase())
    }

    /// The first colour, if the value is a list.
    pub fn colour(&mut self, name: &str) -> Option<Colour> {
        self.colours(name).map(|list| list.first())
    }

    pub fn colours(&mut self, name: &str) -> Option<ColourList> {
        self.text(name).map(|text| self.parse_colours(name, text))
    }

    pub fn parse_colours(&mut self, name: &str, text: &str) -> ColourList {
        self.check(limits::COLOURS, text.split(':').count());
        let usual = match name {
            "fillcolor" => Colour::LIGHT_GREY,
            "bgcolor" => Colour::WHITE,
            _ => Colour::BLACK,
        };
        ColourList::parse(text, |text| self.parse_colour_or(text, usual))
    }

    pub fn parse_colour(&mut self, text: &str) -> Colour {
        self.parse_colour_or(text, Colour::BLACK)
    }

    /// `usual` stands in for a CSS variable that has no fallback.
    fn parse_colour_or(&mut self, text: &str, usual: Colour) -> Colour {
        let Some((css, fallback)) = CssColour::parse(text) else { return self.parse_plain_colour(text) };
        let mut colour = match fallback {
            Some(fallback) => self.parse_plain_colour(fallback),
            None if css.last == LastResort::CurrentColour => Colour::BLACK,
            None => usual,
        };
        colour.css = self.context.css_colours.add(css).map_err(|error| self.note(Err(error))).ok();
        colour
    }

    fn parse_plain_colour(&mut self, text: &str) -> Colour {
        Colour::parse(text, self.text("colorscheme").unwrap_or_default()).unwrap_or_else(|| {
            self.warn_once(text, || format!("unknown colour {} is drawn black{}", Quoted(text), Colour::advice(text)));
            Colour::BLACK
        })
    }

    pub fn image(&mut self, name: &str) -> Option<Arc<Image>> {
        if let Some(known) = self.context.images.get(name) {
            return known.clone();
        }
        let opened = match self.context.untrusted {
            _ if let Some(bytes) = self.context.supplied_images.get(name) => Image::in_memory(name, bytes),
            untrusted if is_data_uri(name) => Image::from_data_uri(name, untrusted),
            true => Err("no files are read for untrusted input".into()),
            false => Image::open(name, self.context.graph),
        };
        let image = opened.map(Arc::new).map_err(|cause| match cause {
            Unusable::OverLimit(error) => _ = self.note(Err(error)),
            Unusable::Unreadable(why) => self.warn(format!("image {} is left out: {why}", Quoted(name))),
        });
        self.context.images.entry(name.into()).or_insert(image.ok()).clone()
    }

    pub fn face(&mut self, name: &str) -> Arc<Face> {
        if let Some(face) = self.context.faces.get(name) {
            return face.clone();
        }
        let face = Face { ruler: self.context.ruler.clone(), ..Face::named(name).measured_from(self.context.fonts) };
        self.context.faces.entry(name.into()).or_insert(Arc::new(face)).clone()
    }
}
