//! What a `fontname` stands for: a family and a style.

#[cfg(feature = "ink")]
use std::sync::Arc;

use super::FontSources;
#[cfg(feature = "ink")]
use super::glyphs::{Family, Library};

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
    /// Whether `name` is one of the 35 fonts of PostScript.
    pub is_postscript: bool,
    pub bold: bool,
    pub italic: bool,
    pub condensed: bool,
    /// The fonts that the family is measured from, if it is not standard and is installed.
    #[cfg(feature = "ink")]
    pub installed: Option<Arc<Family>>,
}

/// The PostScript families, and the names that browsers know them by.
const POSTSCRIPT: [(&str, &str, Generic); 10] = [
    ("Times", "Times,serif", Generic::Serif),
    ("Helvetica", "Helvetica,sans-Serif", Generic::SansSerif),
    ("Courier", "Courier,monospace", Generic::Monospace),
    ("AvantGarde", "URW Gothic L,sans-Serif", Generic::SansSerif),
    ("Bookman", "URW Bookman L,serif", Generic::Serif),
    ("NewCenturySchlbk", "Century Schoolbook L,serif", Generic::Serif),
    ("Palatino", "Palatino Linotype,serif", Generic::Serif),
    ("ZapfChancery", "URW Chancery L,serif", Generic::Serif),
    ("Symbol", "Symbol,fantasy", Generic::Serif),
    ("ZapfDingbats", "Dingbats,fantasy", Generic::Serif),
];

/// Families with the standard widths, in lower case and without spaces or hyphens.
#[rustfmt::skip]
const STANDARD: [(Generic, &[&str]); 3] = [
    (Generic::Serif, &["times", "timesnew", "timesnewroman", "serif", "liberationserif", "tinos", "freeserif", "nimbusroman"]),
    (Generic::SansSerif, &["helvetica", "arial", "arialmt", "sans", "sansserif", "liberationsans", "arimo", "freesans", "nimbussans"]),
    (Generic::Monospace, &["courier", "couriernew", "mono", "monospace", "liberationmono", "cousine", "freemono", "nimbusmono"]),
];

const MONOSPACE_HINTS: [&str; 7] = ["mono", "courier", "consol", "menlo", "monaco", "code", "typewriter"];
const SERIF_HINTS: [&str; 6] = ["serif", "times", "georgia", "garamond", "mincho", "cambria"];

impl Face {
    pub fn named(name: &str) -> Self {
        let (mut bold, mut italic, mut condensed) = (false, false, false);
        let mut family = name.trim();
        let is_list = family.contains(',');
        while let Some(at) = family.rfind(['-', ' ', ':']).filter(|&at| at > 0 && !is_list) {
            let after_hyphen = family[at..].starts_with('-');
            match family[at + 1..].to_ascii_lowercase().as_str() {
                "bold" | "demi" => bold = true,
                "italic" | "oblique" | "bookoblique" | "lightitalic" | "mediumitalic" => italic = true,
                "bolditalic" | "boldoblique" | "demiitalic" | "demioblique" => (bold, italic) = (true, true),
                "narrow" if after_hyphen => condensed = true,
                "roman" | "book" | "light" | "regular" if after_hyphen => {}
                _ => break,
            }
            family = family[..at].trim_end();
        }
        let first = family.split(',').next().unwrap_or_default();
        let key: String = first.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase()).collect();
        let postscript = POSTSCRIPT.iter().find(|entry| entry.0.eq_ignore_ascii_case(family));
        let standard = STANDARD.iter().find(|entry| entry.1.contains(&key.as_str())).map(|entry| entry.0);
        Self {
            name: name.into(),
            family: postscript.map_or(family, |entry| entry.1).into(),
            generic: standard.or(postscript.map(|entry| entry.2)).unwrap_or_else(|| guess_generic(&key)),
            is_standard: standard.is_some(),
            is_postscript: postscript.is_some(),
            bold,
            italic,
            condensed,
            #[cfg(feature = "ink")]
            installed: None,
        }
    }

    /// Looks for the first family among the installed fonts, unless its widths are known.
    #[cfg_attr(not(feature = "ink"), expect(unused_variables))]
    pub fn measured_from(self, sources: &FontSources) -> Self {
        #[cfg(feature = "ink")]
        if !self.is_standard {
            let first = self.families().next().unwrap_or_default();
            return Self { installed: Family::find(first, Library::of(sources)).map(Arc::new), ..self };
        }
        self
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
