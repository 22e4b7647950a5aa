//! Arrowheads by name: up to four parts, each of which may be open or halved.

use super::reader::Reader;
use crate::diagnostics::{Quoted, suggestion};

#[derive(Clone, Debug)]
pub struct Arrow {
    /// From the tip back.
    pub parts: Vec<Part>,
    /// The `arrowsize`.
    pub scale: f64,
    pub pen_width: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub kind: Kind,
    pub open: bool,
    /// The side that is kept, looking towards the tip.
    pub half: Option<Half>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Normal,
    Inverted,
    Box,
    Diamond,
    Dot,
    Crow,
    Vee,
    Tee,
    Curve,
    InvertedCurve,
    Gap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Half {
    Left,
    Right,
}

const KINDS: [(&str, Kind); 11] = [
    ("normal", Kind::Normal),
    ("inv", Kind::Inverted),
    ("box", Kind::Box),
    ("diamond", Kind::Diamond),
    ("dot", Kind::Dot),
    ("crow", Kind::Crow),
    ("vee", Kind::Vee),
    ("tee", Kind::Tee),
    ("curve", Kind::Curve),
    ("icurve", Kind::InvertedCurve),
    ("none", Kind::Gap),
];

/// Older names. One that holds another comes before it.
const SYNONYMS: [(&str, &str); 5] =
    [("invempty", "oinv"), ("empty", "onormal"), ("ediamond", "odiamond"), ("halfopen", "lvee"), ("open", "vee")];

const MOST_PARTS: usize = 4;
const NORMAL: Part = Part { kind: Kind::Normal, open: false, half: None };

impl Arrow {
    pub fn read(attribute: &str, pen_width: f64, reader: &mut Reader<'_, '_>) -> Option<Self> {
        let parts = reader.text(attribute).and_then(|name| {
            let parts = parse(name);
            if parts.is_none() {
                let names = KINDS.iter().map(|entry| entry.0).chain(SYNONYMS.iter().map(|entry| entry.0));
                reader.warn_once(name, || {
                    format!("unknown arrowhead {} is drawn as normal{}", Quoted(name), suggestion(name, names))
                });
            }
            parts
        });
        let (parts, scale) =
            (parts.unwrap_or_else(|| vec![NORMAL]), reader.number("arrowsize", 0.0..=1000.0).unwrap_or(1.0));
        (scale > 0.0 && parts.iter().any(|part| part.kind != Kind::Gap)).then_some(Self { parts, scale, pen_width })
    }

    pub fn length(&self) -> f64 {
        self.parts.iter().map(|part| part.length() * self.scale + part.overshoot() * self.pen_width).sum()
    }
}

impl Part {
    /// In points, at `arrowsize=1`.
    pub fn length(self) -> f64 {
        match self.kind {
            Kind::Diamond => 12.0,
            Kind::Dot => 8.0,
            Kind::Tee | Kind::Gap => 5.0,
            _ => 10.0,
        }
    }

    /// How far the stroke reaches beyond the part's front, in pen widths: a sharp tip has a long mitre.
    pub fn overshoot(self) -> f64 {
        match self.kind {
            Kind::Normal if self.half.is_none() => 1.5,
            Kind::Vee if self.half.is_none() => 1.2,
            Kind::Diamond => 0.9,
            Kind::Tee | Kind::Gap | Kind::InvertedCurve => 0.0,
            _ => 0.5,
        }
    }
}

fn parse(name: &str) -> Option<Vec<Part>> {
    let name = SYNONYMS.iter().fold(name.trim().to_ascii_lowercase(), |name, (old, new)| name.replace(old, new));
    let (mut rest, mut parts) = (name.as_str(), Vec::new());
    while !rest.is_empty() && parts.len() < MOST_PARTS {
        let (modifiers, shape) = rest.split_at(rest.find(|letter| !"olr".contains(letter))?);
        let &(word, kind) = KINDS.iter().find(|entry| shape.starts_with(entry.0))?;
        let half = [('l', Half::Left), ('r', Half::Right)].into_iter().find(|side| modifiers.contains(side.0));
        parts.push(Part { kind, open: modifiers.contains('o'), half: half.map(|side| side.1) });
        rest = &shape[word.len()..];
    }
    (!parts.is_empty()).then_some(parts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_combine_and_have_synonyms() {
        let parts = parse("lteeoldiamond").unwrap();
        assert_eq!(parts[0], Part { kind: Kind::Tee, open: false, half: Some(Half::Left) });
        assert_eq!(parts[1], Part { kind: Kind::Diamond, open: true, half: Some(Half::Left) });
        assert_eq!(parse("InvEmpty"), parse("oinv"));
        assert_eq!(parse("dotdotdotdotdot").unwrap().len(), 4);
        assert_eq!(parse("arrow"), None);
    }
}
