//! Resolves the look of a cluster.

use std::sync::Arc;

use super::align;
use super::colour::Colour;
use super::colour::list::ColourList;
use super::label::{Ink, Label};
use super::link::{Identity, OWN_LINK};
use super::node::DEFAULT_PADDING;
use super::paint::{Fill, Pen, Style};
use super::reader::Reader;
use crate::graph::SubgraphId;
use crate::layout::problem::Title;
use crate::limits;

#[derive(Clone, Debug)]
pub struct Cluster {
    pub subgraph: SubgraphId,
    pub pen: Option<Pen>,
    pub fill: Option<Fill>,
    pub rounded: bool,
    pub invisible: bool,
    pub caption: Option<Caption>,
    pub identity: Option<Box<Identity>>,
}

/// The label of a cluster or of the graph.
#[derive(Clone, Debug)]
pub struct Caption {
    pub label: Label,
    pub title: Title,
}

impl Caption {
    pub fn read(usually_at_bottom: bool, reader: &mut Reader<'_, '_>) -> Option<Self> {
        reader.text("label")?;
        // PlantUML draws a tab round the place of its table, which only fits at the top.
        let is_text = reader.value("label").is_some_and(|value| !value.is_html);
        let label = Label::read(&OWN_LINK, &Ink::read(reader), reader)?;
        let asked = reader.initial("labelloc").filter(|initial| matches!(initial, 't' | 'b'));
        let title = Title {
            size: label.size.plus(DEFAULT_PADDING),
            at_bottom: asked.map_or(usually_at_bottom, |initial| initial == 'b'),
            may_change_side: is_text && asked.is_none(),
            align: align::horizontal(reader.initial("labeljust")),
        };
        Some(Self { title, label })
    }
}

impl Cluster {
    pub fn read(subgraph: SubgraphId, reader: &mut Reader<'_, '_>) -> Self {
        let style = Style::read(reader);
        let colours = reader.colours("color");
        let pen_colour = reader.colour("pencolor").or(colours.as_ref().map(ColourList::first)).unwrap_or(Colour::BLACK);
        let background = reader.colours("bgcolor");
        let fill_colours = if style.filled || style.striped {
            reader.colours("fillcolor").or(colours).or(background).or_else(|| Some(ColourList::of(Colour::LIGHT_GREY)))
        } else {
            background
        };
        let fill = fill_colours.map(|colours| match style.striped {
            true => Fill::Bands(Arc::new(colours)),
            false => style.gradient_or_solid(colours, reader),
        });
        Self {
            subgraph,
            pen: (reader.count("peripheries", limits::PERIPHERIES) != Some(0)).then(|| style.pen(pen_colour, reader)),
            fill,
            rounded: style.rounded,
            invisible: style.invisible,
            caption: Caption::read(false, reader),
            identity: Identity::read(&OWN_LINK, reader),
        }
    }
}
