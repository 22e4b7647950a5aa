//! Colours by name, by number in a scheme, and as RGB(A) or HSV(A).

pub mod css;
pub mod list;
mod names;

use self::css::CssId;
use crate::diagnostics::suggestion;
use crate::support::names::define_names;

define_names!(SVG: u32 = names::SVG);
define_names!(X11_UNLESS_SVG: u32 = names::X11_UNLESS_SVG);
define_names!(BREWER: [u16; 2] = names::BREWER);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour {
    /// Red, green, blue and opacity.
    pub rgba: [u8; 4],
    /// An index into `SVG`.
    svg_name: Option<u8>,
    /// What a web page may put in its place.
    pub css: Option<CssId>,
}

impl Colour {
    pub const BLACK: Self = Self::from_svg_table(7);
    pub const LIGHT_GREY: Self = Self::from_svg_table(73);
    pub const WHITE: Self = Self::from_svg_table(144);
    pub const TRANSPARENT: Self = Self { rgba: [255, 255, 254, 0], svg_name: None, css: None };

    const fn opaque(rgb: u32) -> Self {
        Self { rgba: (rgb << 8 | 0xff).to_be_bytes(), svg_name: None, css: None }
    }

    const fn from_svg_table(index: u8) -> Self {
        Self { svg_name: Some(index), ..Self::opaque(SVG.values[index as usize]) }
    }

    /// The name that the colour was given by, if SVG knows it too.
    pub fn svg_name(self) -> Option<&'static str> {
        self.svg_name.map(|index| SVG.name(index.into()))
    }

    pub fn rgb(self) -> [u8; 3] {
        [self.rgba[0], self.rgba[1], self.rgba[2]]
    }

    pub fn with_rgb(self, rgb @ [red, green, blue]: [u8; 3]) -> Self {
        if rgb == self.rgb() { self } else { Self { rgba: [red, green, blue, self.rgba[3]], svg_name: None, ..self } }
    }

    pub fn with_opacity(mut self, opacity: u8) -> Self {
        self.rgba[3] = opacity;
        self
    }

    pub fn is_transparent(self) -> bool {
        self.rgba[3] == 0
    }

    /// `scheme` is the `colorscheme` in force, or empty.
    pub fn parse(text: &str, scheme: &str) -> Option<Self> {
        let text = text.trim();
        if let Some(digits) = text.strip_prefix('#') {
            return from_hex(digits.trim_start());
        }
        from_hsv(text).or_else(|| {
            let name: String = text.chars().filter(|&c| c != ' ').map(|c| c.to_ascii_lowercase()).collect();
            let scheme = scheme.trim().to_ascii_lowercase();
            match name.strip_prefix('/').map(|path| path.split_once('/').unwrap_or(("x11", path))) {
                None => in_scheme(&scheme, &name).or_else(|| from_x11(&name)),
                Some(("", name)) => in_scheme(&scheme, name),
                Some((scheme, name)) => in_scheme(scheme, name).map(|colour| Self { svg_name: None, ..colour }),
            }
        })
    }

    /// The end of a message about a colour that `parse` does not know.
    pub fn advice(text: &str) -> String {
        if css::looks_like_var(text) {
            "; write var(--name) or var(--name, colour), with letters, digits, - and _ in the name".to_owned()
        } else if from_hex(text).is_some() && text.len() >= 6 {
            format!("; did you mean \"#{text}\"?")
        } else if text.parse::<u8>().is_ok() {
            "; a number needs a colorscheme that has so many colours".to_owned()
        } else {
            suggestion(text, SVG.all().chain(X11_UNLESS_SVG.all()))
        }
    }
}

fn in_scheme(scheme: &str, name: &str) -> Option<Colour> {
    match scheme {
        "" | "x11" => from_x11(name),
        "svg" => SVG.position(name).map(|index| Colour::from_svg_table(index as u8)),
        _ => {
            let [start, end] = BREWER.get(scheme)?;
            let colours = &names::BREWER_COLOURS[start.into()..end.into()];
            colours.get(name.parse::<usize>().ok()?.checked_sub(1)?).copied().map(Colour::opaque)
        }
    }
}

fn from_x11(name: &str) -> Option<Colour> {
    if matches!(name, "transparent" | "none" | "invis") {
        return Some(Colour::TRANSPARENT);
    }
    let svg = in_scheme("svg", name);
    let Some(rgb) = X11_UNLESS_SVG.get(name) else { return svg };
    Some(Colour { svg_name: svg.and_then(|colour| colour.svg_name), ..Colour::opaque(rgb) })
}

fn from_hex(digits: &str) -> Option<Colour> {
    let nibbles: Vec<u8> = digits.chars().map_while(|digit| digit.to_digit(16)).take(8).map(|n| n as u8).collect();
    let digits_per_channel = match nibbles.len() {
        3 | 4 if nibbles.len() == digits.len() => 1,
        6.. => 2,
        _ => return None,
    };
    let mut rgba = [255; 4];
    for (channel, digits) in rgba.iter_mut().zip(nibbles.chunks_exact(digits_per_channel)) {
        *channel = digits[0] * 16 + digits[digits_per_channel - 1];
    }
    Some(Colour { rgba, svg_name: None, css: None })
}

fn from_hsv(text: &str) -> Option<Colour> {
    let words = text.split([',', ' ', '\t', '\n']).filter(|word| !word.is_empty());
    let share =
        |word: &str| word.parse::<f64>().ok().filter(|share| share.is_finite()).map(|share| share.clamp(0.0, 1.0));
    let (hue, saturation, value, opacity) = match words.map(share).collect::<Option<Vec<_>>>()?[..] {
        [hue, saturation, value] => (hue, saturation, value, 1.0),
        [hue, saturation, value, opacity] => (hue, saturation, value, opacity),
        _ => return None,
    };
    let channel = |phase: f64| {
        let sextant = (phase + hue * 6.0) % 6.0;
        value * (1.0 - saturation * sextant.min(4.0 - sextant).clamp(0.0, 1.0))
    };
    let rgba = [channel(5.0), channel(3.0), channel(1.0), opacity].map(|share| (share * 255.0) as u8);
    Some(Colour { rgba, svg_name: None, css: None })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rgba(text: &str, scheme: &str) -> Option<u32> {
        Colour::parse(text, scheme).map(|colour| u32::from_be_bytes(colour.rgba))
    }

    #[test]
    fn the_constants_point_at_their_names() {
        let names = [Colour::BLACK, Colour::LIGHT_GREY, Colour::WHITE].map(Colour::svg_name);
        assert_eq!(names, [Some("black"), Some("lightgrey"), Some("white")]);
    }

    #[test]
    fn every_notation_is_read() {
        for (text, scheme, expected) in [
            ("ToMaTo4", "", 0x8b3626ff),
            ("green", "", 0x00ff00ff),
            ("green", "svg", 0x008000ff),
            ("/svg/green", "", 0x008000ff),
            ("/red", "blues9", 0xff0000ff),
            ("3", "Blues9", 0xc6dbefff),
            ("//3", "blues9", 0xc6dbefff),
            ("red", "blues9", 0xff0000ff),
            ("#1133AA80", "", 0x1133aa80),
            ("#f80", "", 0xff8800ff),
            ("0.5, 1 1", "", 0x00ffffff),
            ("0 1 1 0.5", "", 0xff00007f),
        ] {
            assert_eq!(rgba(text, scheme), Some(expected), "{text} in {scheme}");
        }
    }

    #[test]
    fn nonsense_is_no_colour() {
        for text in ["", "#12", "#gggggg", "0", "10", "nan nan nan", "/blues9/0", "/nope/1", "é"] {
            assert_eq!(rgba(text, "blues9"), None, "{text}");
        }
    }
}
