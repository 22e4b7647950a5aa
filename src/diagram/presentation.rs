//! The options that change a picture, but not its layout. The table feeds the flags and the `ulayout_*` attributes.

use super::values::parse_flag;
use crate::diagnostics::{Quoted, suggestion};

/// The colours that a picture is painted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Theme {
    /// As the graph states them. The default of every format but HTML.
    Light,
    /// On a dark background. Colours that would vanish there are made lighter.
    Dark,
    /// SVG and HTML follow the reader's light or dark setting. Other formats are light.
    Auto,
}

const THEMES: [(&str, Theme); 3] = [("light", Theme::Light), ("dark", Theme::Dark), ("auto", Theme::Auto)];

/// `None` leaves the choice to the graph, and then to the format.
#[derive(Clone, Copy, Debug, Default)]
pub struct Presentation {
    pub theme: Option<Theme>,
    pub embed_images: Option<bool>,
    pub accessible: Option<bool>,
}

pub struct PictureOption {
    pub name: &'static str,
    /// `None` for a switch.
    pub value_name: Option<&'static str>,
    pub choices: &'static [&'static str],
    pub help: &'static str,
    /// Returns `None` if the option does not take the value.
    apply: fn(&mut Presentation, &str) -> Option<()>,
}

pub const PICTURE_OPTIONS: &[PictureOption] = &[
    PictureOption {
        name: "theme",
        value_name: Some("THEME"),
        choices: &[THEMES[0].0, THEMES[1].0, THEMES[2].0],
        help: "The colours of pictures; with auto, SVG and HTML follow the reader's setting [default: light, and auto for HTML]",
        apply: |presentation, value| {
            let theme = THEMES.iter().find(|theme| theme.0.eq_ignore_ascii_case(value));
            theme.map(|theme| presentation.theme = Some(theme.1))
        },
    },
    PictureOption {
        name: "embed-images",
        value_name: None,
        choices: &[],
        help: "Put each image into the SVG, so that the file can be moved",
        apply: |presentation, value| parse_flag(value).map(|is_on| presentation.embed_images = Some(is_on)),
    },
    PictureOption {
        name: "accessible",
        value_name: None,
        choices: &[],
        help: "In SVG, name nodes and edges by their labels and order them along the flow, for screen readers",
        apply: |presentation, value| parse_flag(value).map(|is_on| presentation.accessible = Some(is_on)),
    },
];

impl PictureOption {
    /// Letter case is ignored, and `_` stands for `-`.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.replace('_', "-");
        PICTURE_OPTIONS.iter().find(|option| option.name.eq_ignore_ascii_case(&name))
    }

    pub fn set(&self, presentation: &mut Presentation, value: &str) -> Result<(), String> {
        (self.apply)(presentation, value.trim()).ok_or_else(|| {
            let expected = match self.choices {
                [] => "true or false".to_owned(),
                words => format!("one of {}{}", words.join(", "), suggestion(value, words.iter().copied())),
            };
            format!("{} is no value for {}: expected {expected}", Quoted(value), self.name)
        })
    }
}

impl Presentation {
    /// Takes what is left open from `other`.
    pub fn or(self, other: Self) -> Self {
        Self {
            theme: self.theme.or(other.theme),
            embed_images: self.embed_images.or(other.embed_images),
            accessible: self.accessible.or(other.accessible),
        }
    }
}
