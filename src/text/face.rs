//! What a `fontname` stands for: a family and a style.

#[cfg(feature = "ink")]
use std::sync::Arc;

#[cfg(feature = "ink")]
use super::glyphs::{Family, Library};
use super::repertoire::Repertoire;
use super::{FontSources, Ruler};

/// The kind of typeface, which picks the widths and any stand-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Generic {
    Serif,
    SansSerif,
    Monospace,
}

#[derive(Clone, Debug)]
pub struct Face {
    /// As written.
    pub name: Box<str>,
    /// Without words for the style. Like a CSS `font-family`, it may be a list with commas.
    pub family: Box<str>,
    pub generic: Generic,
    /// Whether the widths are those of Times, Helvetica or Courier.
    pub is_standard: bool,
    /// Whether the name is one such as `sans-serif`, for which each viewer picks a font of its own.
    pub is_generic: bool,
    pub postscript: Option<&'static PostScriptFamily>,
    pub repertoire: Repertoire,
    pub bold: bool,
    pub italic: bool,
    pub condensed: bool,
    #[cfg_attr(not(feature = "ink"), expect(dead_code, reason = "only real fonts have a light face"))]
    pub light: bool,
    /// The fonts that the family is measured from, if it is not standard and is installed.
    #[cfg(feature = "ink")]
    pub installed: Option<Arc<Family>>,
    /// Is asked before any table or font.
    pub ruler: Option<Ruler>,
}

/// A family among the 35 fonts of PostScript.
#[derive(Debug)]
pub struct PostScriptFamily {
    name: &'static str,
    /// What browsers know it by.
    css: &'static str,
    generic: Generic,
    /// The ends of the names of its regular, bold, italic and bold italic fonts.
    #[cfg_attr(not(feature = "pdf"), expect(dead_code, reason = "only PostScript names the fonts"))]
    styles: [&'static str; 4],
}

const ROMAN: [&str; 4] = ["-Roman", "-Bold", "-Italic", "-BoldItalic"];
const OBLIQUE: [&str; 4] = ["", "-Bold", "-Oblique", "-BoldOblique"];

const fn family(
    name: &'static str,
    css: &'static str,
    generic: Generic,
    styles: [&'static str; 4],
) -> PostScriptFamily {
    PostScriptFamily { name, css, generic, styles }
}

/// The first of each kind stands in for the other families of that kind.
#[rustfmt::skip]
static POSTSCRIPT: [PostScriptFamily; 10] = [
    family("Times", "Times,serif", Generic::Serif, ROMAN),
    family("Helvetica", "Helvetica,sans-Serif", Generic::SansSerif, OBLIQUE),
    family("Courier", "Courier,monospace", Generic::Monospace, OBLIQUE),
    family("AvantGarde", "URW Gothic L,sans-Serif", Generic::SansSerif, ["-Book", "-Demi", "-BookOblique", "-DemiOblique"]),
    family("Bookman", "URW Bookman L,serif", Generic::Serif, ["-Light", "-Demi", "-LightItalic", "-DemiItalic"]),
    family("NewCenturySchlbk", "Century Schoolbook L,serif", Generic::Serif, ROMAN),
    family("Palatino", "Palatino Linotype,serif", Generic::Serif, ROMAN),
    family("ZapfChancery", "URW Chancery L,serif", Generic::Serif, ["-MediumItalic"; 4]),
    family("Symbol", "Symbol,fantasy", Generic::Serif, [""; 4]),
    family("ZapfDingbats", "Dingbats,fantasy", Generic::Serif, [""; 4]),
];

/// Families with the standard widths, in lower case and without spaces or hyphens.
#[rustfmt::skip]
const STANDARD: [(Generic, &[&str]); 3] = [
    (Generic::Serif, &["times", "timesnew", "timesnewroman", "liberationserif", "tinos", "freeserif", "nimbusroman"]),
    (Generic::SansSerif, &["helvetica", "arial", "arialmt", "liberationsans", "arimo", "freesans", "nimbussans"]),
    (Generic::Monospace, &["courier", "couriernew", "liberationmono", "cousine", "freemono", "nimbusmono"]),
];

/// Names that leave the choice of a font to the viewer, spelt in the same way.
const GENERIC_NAMES: [&str; 11] = [
    "serif",
    "sans",
    "sansserif",
    "mono",
    "monospace",
    "cursive",
    "fantasy",
    "systemui",
    "uiserif",
    "uisansserif",
    "uimonospace",
];

const MONOSPACE_HINTS: [&str; 7] = ["mono", "courier", "consol", "menlo", "monaco", "code", "typewriter"];
const SERIF_HINTS: [&str; 6] = ["serif", "times", "georgia", "garamond", "mincho", "cambria"];

impl Face {
    pub fn named(name: &str) -> Self {
        let (mut bold, mut italic, mut condensed, mut light) = (false, false, false, false);
        let mut family = name.trim();
        let is_list = family.contains(',');
        while let Some(at) = family.rfind(['-', ' ', ':']).filter(|&at| at > 0 && !is_list) {
            let after_hyphen = family[at..].starts_with('-');
            match family[at + 1..].to_ascii_lowercase().as_str() {
                "bold" | "demi" => bold = true,
                "italic" | "oblique" | "bookoblique" | "lightitalic" | "mediumitalic" => italic = true,
                "bolditalic" | "boldoblique" | "demiitalic" | "demioblique" => (bold, italic) = (true, true),
                "narrow" | "condensed" if after_hyphen => condensed = true,
                "light" if after_hyphen => light = true,
                "roman" | "book" | "regular" if after_hyphen => {}
                _ => break,
            }
            family = family[..at].trim_end();
        }
        let first = family.split(',').next().unwrap_or_default();
        let key: String = first.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase()).collect();
        let postscript = POSTSCRIPT.iter().find(|entry| entry.name.eq_ignore_ascii_case(family));
        let standard = STANDARD.iter().find(|entry| entry.1.contains(&key.as_str())).map(|entry| entry.0);
        Self {
            name: name.into(),
            family: postscript.map_or(family, |entry| entry.css).into(),
            generic: standard.or(postscript.map(|entry| entry.generic)).unwrap_or_else(|| guess_generic(&key)),
            is_standard: standard.is_some(),
            is_generic: GENERIC_NAMES.contains(&key.as_str()),
            postscript,
            repertoire: match key.as_str() {
                "symbol" => Repertoire::Symbol,
                "zapfdingbats" => Repertoire::Dingbats,
                _ => Repertoire::Text,
            },
            bold,
            italic,
            condensed,
            light,
            #[cfg(feature = "ink")]
            installed: None,
            ruler: None,
        }
    }

    /// Looks for the first family among the installed fonts, unless its widths are known.
    #[cfg_attr(not(feature = "ink"), expect(unused_variables))]
    pub fn measured_from(self, sources: &FontSources) -> Self {
        #[cfg(feature = "ink")]
        if !self.is_standard && !self.is_generic {
            let first = self.families().next().unwrap_or_default();
            return Self { installed: Family::find(first, Library::of(sources)).map(Arc::new), ..self };
        }
        self
    }

    /// The font among the 35 of PostScript that is this face, or has its widths.
    #[cfg(feature = "pdf")]
    pub fn postscript_name(&self, bold: bool, italic: bool) -> Option<String> {
        let stand_in = || POSTSCRIPT.iter().find(|family| family.generic == self.generic);
        let family = self.postscript.or_else(|| stand_in().filter(|_| self.is_standard))?;
        let narrow = if self.condensed && family.name == "Helvetica" { "-Narrow" } else { "" };
        Some([family.name, narrow, family.styles[usize::from(bold) + 2 * usize::from(italic)]].concat())
    }

    /// The members of the list.
    #[cfg(feature = "ink")]
    pub fn families(&self) -> impl Iterator<Item = &str> {
        self.family.split(',').map(|family| family.trim().trim_matches(['"', '\'']))
    }
}

fn guess_generic(key: &str) -> Generic {
    let hinted = |hints: &[&str]| hints.iter().any(|hint| key.contains(hint));
    if hinted(&MONOSPACE_HINTS) && !key.contains("unicode") {
        Generic::Monospace
    } else if hinted(&SERIF_HINTS) && !key.contains("sans") {
        Generic::Serif
    } else {
        Generic::SansSerif
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn style_words_are_split_from_the_family() {
        let face = Face::named("Helvetica-Narrow-BoldOblique");
        assert_eq!((&*face.family, face.bold, face.italic, face.condensed), ("Helvetica,sans-Serif", true, true, true));
        let face = Face::named("Times New Roman Bold");
        assert_eq!((&*face.family, face.bold, face.is_standard), ("Times New Roman", true, true));
    }

    #[test]
    fn a_list_is_measured_by_its_first_family() {
        assert!(Face::named("Arial, Verdana, sans-serif").is_standard);
        assert!(!Face::named("Verdana, Arial").is_standard);
        assert_eq!(Face::named("Fira Code").generic, Generic::Monospace);
    }
}
