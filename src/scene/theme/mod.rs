//! The dark picture. Each colour is judged on what lies behind it, and changes only if it would not show there.

mod backdrops;
mod contrast;
mod probes;
mod rules;
#[cfg(test)]
mod tests;

use self::backdrops::{Backdrops, Behind, Depth, Patch};
use self::contrast::{Rgb, over};
use self::rules::{PAPER, WHITE};
use super::{Colours, Item, Mark, Paint, Part, Role, Scene};
use crate::diagram::colour::Colour;
use crate::diagram::contour::Contour;
use crate::diagram::paint::Fill;
use crate::drawing::DrawnGraph;
use crate::geometry::{Point, Rect};
use crate::ids::{ClusterId, EdgeId, NodeId};

/// How a format takes the dark colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Darkness {
    /// In the place of the light ones.
    Instead,
    /// The same, and already mixed with what lies behind them, for a format that would mix them with white.
    #[cfg(feature = "ink")]
    Opaque,
    /// In `Item::in_dark`, for the viewer to choose.
    Beside,
}

/// What it takes to darken any part of one drawing, in any order.
pub struct Shading {
    darkness: Darkness,
    /// In the place of the graph's background.
    background: [Colour; 2],
    backdrops: Backdrops,
}

impl Shading {
    pub fn new(drawing: &DrawnGraph, darkness: Darkness) -> Self {
        let light = match &drawing.diagram.canvas.fill {
            Some(Fill::Solid(colour)) => [*colour; 2],
            Some(Fill::Gradient(gradient)) => gradient.colours,
            Some(Fill::Bands(_)) | None => [Colour::WHITE; 2],
        };
        let is_paper = light.iter().all(|colour| colour.rgb() == WHITE);
        let background = if is_paper { light.map(|colour| colour.with_rgb(PAPER)) } else { light };
        let backdrops = Backdrops::new(
            light.map(|colour| over(colour.rgba, WHITE)),
            background.map(|colour| over(colour.rgba, PAPER)),
        );
        let mut shading = Self { darkness, background, backdrops };
        shading.find_backdrops(drawing);
        shading
    }

    /// The background, unless it lets through what the picture is laid over.
    #[cfg(feature = "pdf")]
    pub fn margin_colour(&self) -> Option<Colour> {
        let colour = self.background[0];
        (self.is_opaque() || !colour.is_transparent()).then(|| colour.with_rgb(over(colour.rgba, PAPER)))
    }

    pub fn darkness(&self) -> Darkness {
        self.darkness
    }

    /// Whether a transparent background has to be painted all the same.
    pub fn is_opaque(&self) -> bool {
        !matches!(self.darkness, Darkness::Instead | Darkness::Beside)
    }

    fn find_backdrops(&mut self, drawing: &DrawnGraph) {
        let diagram = &drawing.diagram;
        let clusters = (0..diagram.clusters.len()).map(ClusterId::new).map(Part::Cluster);
        let nodes = (0..diagram.nodes.len()).map(NodeId::new).map(Part::Node);
        let edges = (0..diagram.edges.len()).filter(|&index| !diagram.edges[index].labels.is_empty());
        for part in [Part::Graph].into_iter().chain(clusters).chain(nodes).chain(edges.map(EdgeId::new).map(Part::Edge))
        {
            let items = Scene::new(drawing).group(part, drawing.bounds).items;
            self.add_backdrops(&items, &mut Depth { part, item: 0 });
        }
    }

    fn add_backdrops(&mut self, items: &[Item<'_>], depth: &mut Depth) {
        for item in items {
            depth.item += usize::from(takes_depth(item));
            match &item.mark {
                Mark::Link(anchor) => self.add_backdrops(&anchor.items, depth),
                Mark::Image { rect, .. } => self.backdrops.add_image(*rect, *depth),
                Mark::Shape { contour, paint: Some(_), .. }
                    if item.role != Role::Background && !is_line(item, depth.part) =>
                {
                    let light = item.colours();
                    let dark = self.dark_fill(contour, light, *depth);
                    let [light, dark] = [light.fill, dark].map(|ends| ends.map(|colour| colour.rgba));
                    self.backdrops.add(Patch {
                        depth: *depth,
                        contour: contour.shifted(Point::default()),
                        light,
                        dark,
                    });
                }
                Mark::Shape { .. } | Mark::Text { .. } => {}
            }
        }
    }

    pub fn darken(&self, drawing: &DrawnGraph, part: Part, items: &mut Vec<Item<'_>>) {
        // One colour for a whole edge and its arrowheads, whatever clusters it passes. It only touches nodes.
        let along_edge = match part {
            Part::Edge(id) => {
                let curve = Contour::Curve(drawing.layout.edges[id.index()].curve.as_slice().into());
                self.backdrops.behind(probes::along(&curve), Depth { part: Part::Node(NodeId::new(0)), item: 0 })
            }
            _ => Behind::default(),
        };
        self.darken_items(items, &along_edge, &mut Depth { part, item: 0 });
    }

    fn darken_items(&self, items: &mut Vec<Item<'_>>, along_edge: &Behind, depth: &mut Depth) {
        for mut item in std::mem::take(items) {
            depth.item += usize::from(takes_depth(&item));
            let light = item.colours();
            let is_line = is_line(&item, depth.part);
            match &mut item.mark {
                Mark::Link(anchor) => self.darken_items(&mut anchor.items, along_edge, depth),
                Mark::Image { .. } => {}
                Mark::Shape { .. } if item.role == Role::Background => {
                    self.apply(&mut item, Colours { fill: self.background, ..light }, &[PAPER]);
                }
                Mark::Shape { pen, .. } if is_line => {
                    let line = rules::line(light.line, along_edge);
                    let is_solid = pen.is_none() || light.fill[0] == light.line;
                    let rule = if is_solid { rules::line } else { rules::fill };
                    let fill = light.fill.map(|colour| rule(colour, along_edge));
                    self.apply(&mut item, Colours { line, fill }, &along_edge.dark);
                }
                Mark::Shape { contour, .. } => {
                    let fill = self.dark_fill(contour, light, *depth);
                    let behind = self.backdrops.behind(probes::along(contour), *depth);
                    let is_solid = light.fill[0] == light.line;
                    let line = if is_solid { fill[0] } else { rules::line(light.line, &behind) };
                    self.apply(&mut item, Colours { line, fill }, &behind.dark);
                }
                Mark::Text { run, at, .. } => {
                    let rect = probes::text_box(run, *at);
                    items.extend(self.darken_text(&mut item, rect, *depth));
                }
            }
            items.push(item);
        }
    }

    fn dark_fill(&self, contour: &Contour<'_>, light: Colours, depth: Depth) -> [Colour; 2] {
        // Without a rim of another colour, a white shape that turned into paper would be gone.
        let is_all_white = [light.line, light.fill[0]].iter().all(|colour| colour.rgba == Colour::WHITE.rgba);
        if is_all_white || light.fill.iter().all(|colour| colour.is_transparent()) {
            return light.fill;
        }
        let behind = self.backdrops.behind([contour.bounds().centre()], depth);
        match light.fill {
            [from, to] if from == to => [rules::fill(from, &behind); 2],
            gradient => gradient,
        }
    }

    /// Returns a plate to lay under the text, if no colour can be read on all that lies behind it.
    fn darken_text(&self, item: &mut Item<'_>, rect: Rect, depth: Depth) -> Option<Item<'static>> {
        let light = item.colours();
        let middle = rect.centre();
        let mut behind = self.backdrops.behind(probes::across(rect), depth);
        let mut colour = rules::text(light.fill[0], &behind);
        // The colours of an image are unknown, but the author's text could be read on them.
        let leaves_image = colour != light.fill[0] && self.backdrops.has_image(middle, depth);
        let plate = (leaves_image || !rules::is_legible(colour, &behind.dark)).then(|| {
            behind = self.backdrops.behind([middle], depth);
            behind.dark.truncate(1);
            colour = rules::text(light.fill[0], &behind);
            let paint = Some(Paint::Solid(Colour::TRANSPARENT));
            let mut plate =
                Item::new(item.role, Mark::Shape { contour: Contour::rectangle(rect, false), pen: None, paint });
            let fill = [Colour::WHITE.with_rgb(behind.dark[0]); 2];
            self.apply(&mut plate, Colours { line: Colour::TRANSPARENT, fill }, &behind.dark);
            plate
        });
        self.apply(item, Colours { fill: [colour; 2], ..light }, &behind.dark);
        plate
    }

    fn apply(&self, item: &mut Item<'_>, dark: Colours, behind: &[Rgb]) {
        if self.darkness == Darkness::Beside {
            item.in_dark = (dark != item.colours()).then(|| Box::new(dark));
        } else if self.is_opaque() {
            let keeps_clear = item.role != Role::Background;
            let mixed = |colour: Colour| match colour.is_transparent() && keeps_clear {
                true => colour,
                false => colour.with_rgb(over(colour.rgba, behind[0])).with_opacity(255),
            };
            item.set_colours(Colours { line: mixed(dark.line), fill: dark.fill.map(mixed) });
        } else {
            item.set_colours(dark);
        }
    }
}

/// The background is not counted, since only some formats have one.
fn takes_depth(item: &Item<'_>) -> bool {
    item.role != Role::Background && !matches!(item.mark, Mark::Link(_))
}

/// Whether an item is the line of an edge, or one of its arrowheads.
fn is_line(item: &Item<'_>, part: Part) -> bool {
    matches!(part, Part::Edge(_)) && matches!(item.role, Role::Body | Role::HeadArrow | Role::TailArrow)
}
