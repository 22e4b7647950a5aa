//! Links and tooltips, and the names that an object goes by in the output.

use super::escapes;
use super::reader::Reader;
use crate::diagnostics::Quoted;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    pub url: Option<String>,
    pub tooltip: Option<String>,
    pub target: Option<String>,
}

/// The attributes that a link is read from, each list in order of precedence.
pub struct LinkNames {
    pub url: &'static [&'static str],
    pub tooltip: &'static [&'static str],
    pub target: &'static [&'static str],
    /// The label that stands in for a missing tooltip.
    pub label: &'static str,
}

pub const OWN_LINK: LinkNames =
    LinkNames { url: &["href", "URL"], tooltip: &["tooltip"], target: &["target"], label: "label" };

impl Link {
    pub fn read(names: &LinkNames, reader: &mut Reader<'_, '_>) -> Option<Self> {
        reader.first_text(names.url).or_else(|| reader.first_text(names.tooltip))?;
        let mut link = Some(Self::stated(names, reader)).filter(Self::has_effect)?;
        if link.tooltip.is_none() {
            let label = reader.value(names.label).filter(|label| !label.is_html && !label.text.is_empty());
            link.tooltip = label.map(|label| tooltip_text(&label.text, reader));
        }
        Some(link)
    }

    /// Only what the object's attributes say, which may be nothing.
    pub fn stated(names: &LinkNames, reader: &mut Reader<'_, '_>) -> Self {
        let [url, tooltip, target] = [names.url, names.tooltip, names.target].map(|names| reader.first_text(names));
        Self::new(url, tooltip, target, reader)
    }

    /// A target alone has none.
    pub fn has_effect(&self) -> bool {
        self.url.is_some() || self.tooltip.is_some()
    }

    pub fn inherit(&mut self, outer: &Self) {
        for (own, outer) in
            [(&mut self.url, &outer.url), (&mut self.tooltip, &outer.tooltip), (&mut self.target, &outer.target)]
        {
            if own.is_none() {
                own.clone_from(outer);
            }
        }
    }

    pub fn new(url: Option<&str>, tooltip: Option<&str>, target: Option<&str>, reader: &mut Reader<'_, '_>) -> Self {
        let url = url.map(|url| literal_text(url, reader)).filter(|url| is_allowed(url, reader));
        let tooltip = tooltip.map(|tooltip| tooltip_text(tooltip, reader));
        let target = target.map(|target| literal_text(target, reader));
        Self { url, tooltip, target }
    }
}

/// With names and entities filled in, and any other backslash kept: Doxygen's links read `\ref A`.
pub fn literal_text(text: &str, reader: &mut Reader<'_, '_>) -> String {
    escapes::decode_entities(&escapes::substitute(text, reader)).into_owned()
}

fn tooltip_text(text: &str, reader: &mut Reader<'_, '_>) -> String {
    let text = escapes::substitute(text, reader);
    escapes::lines(&text).map(|(line, _)| line).collect::<Vec<_>>().join("\n")
}

fn is_allowed(url: &str, reader: &mut Reader<'_, '_>) -> bool {
    if !reader.context.untrusted {
        return true;
    }
    // Browsers skip blanks and control characters in a scheme.
    let scheme = url.split_once(':').map_or("", |(scheme, _)| scheme);
    let scheme: String = scheme.chars().filter(char::is_ascii_graphic).map(|c| c.to_ascii_lowercase()).collect();
    let runs_code = matches!(scheme.as_str(), "javascript" | "vbscript" | "livescript" | "data" | "blob");
    if runs_code {
        reader.warn(format!("links with the scheme {} are dropped from untrusted input", Quoted(&scheme)));
    }
    !runs_code
}

/// What few objects have, and only some formats show.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Identity {
    pub id: Option<String>,
    pub class: Option<String>,
    pub comment: Option<String>,
    pub link: Option<Link>,
}

impl Identity {
    pub fn read(link_names: &LinkNames, reader: &mut Reader<'_, '_>) -> Option<Box<Self>> {
        let identity = Self {
            id: reader.text("id").map(|id| literal_text(id, reader)),
            class: reader.text("class").map(str::to_owned),
            comment: reader.text("comment").map(str::to_owned),
            link: Link::read(link_names, reader),
        };
        (identity != Self::default()).then(|| Box::new(identity))
    }
}
