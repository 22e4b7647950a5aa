//! A layout as the attributes of positioned DOT: `pos`, `bb`, `lp` and their kin.

use super::buffer::Buffer;
use super::operations;
use crate::diagram::cluster::Caption;
use crate::dot::writer::Additions;
use crate::drawing::DrawnGraph;
use crate::geometry::{POINTS_PER_INCH, Point, Rect};
use crate::graph::{Object, ROOT};
use crate::ids::ClusterId;
use crate::layout::solution::Route;
use crate::scene::Part;

/// What an earlier layout may have left in the input.
const STALE: [&str; 10] = ["bb", "head_lp", "lheight", "lp", "lwidth", "pos", "rects", "tail_lp", "xdotversion", "xlp"];

/// Turns the layout's coordinates into those of DOT.
pub struct Positions<'a> {
    pub drawing: &'a DrawnGraph,
    invert_y: bool,
    /// The cluster that each subgraph is.
    clusters: Vec<Option<ClusterId>>,
}

impl<'a> Positions<'a> {
    pub fn new(drawing: &'a DrawnGraph, invert_y: bool) -> Self {
        let mut clusters = vec![None; drawing.graph.subgraphs.len()];
        for (index, cluster) in drawing.diagram.clusters.iter().enumerate() {
            clusters[cluster.subgraph] = Some(ClusterId::new(index));
        }
        Self { drawing, invert_y, clusters }
    }

    pub fn point(&self, point: Point) -> Point {
        let DrawnGraph { origin, bounds, .. } = self.drawing;
        let y = if self.invert_y { bounds.min.y + bounds.max.y - point.y } else { point.y };
        Point::new(point.x - origin.x, origin.y - y)
    }

    /// With the lesser coordinates first.
    pub fn rect(&self, rect: Rect) -> Rect {
        Rect::bounding([self.point(rect.min), self.point(rect.max)])
    }

    /// `None` for a subgraph that is not drawn.
    pub fn part(&self, object: Object) -> Option<Part> {
        match object {
            Object::Subgraph(ROOT) => Some(Part::Graph),
            Object::Subgraph(id) => self.clusters[id].map(Part::Cluster),
            Object::Node(id) => Some(Part::Node(id)),
            Object::Edge(id) => Some(Part::Edge(id)),
        }
    }

    pub fn annotate(&self, object: Object, additions: &mut Additions) {
        let DrawnGraph { graph, diagram, layout, bounds, caption, .. } = self.drawing;
        let written = graph.attributes(object);
        for (name, _) in written.own.iter().chain(written.inherited.iter()) {
            let drawing_operations =
                operations::ATTRIBUTES.iter().map(|entry| entry.0).filter(|_| name.starts_with('_'));
            if let Some(stale) = STALE.into_iter().chain(drawing_operations).find(|&stale| stale == name) {
                additions.add(stale, |_| {});
            }
        }
        match self.part(object) {
            None => {}
            Some(Part::Graph) => self.add_frame(*bounds, diagram.canvas.caption.as_ref().zip(*caption), additions),
            Some(Part::Cluster(id)) => {
                if let Some(frame) = layout.clusters[id.index()] {
                    self.add_frame(
                        frame.rect,
                        diagram.clusters[id.index()].caption.as_ref().zip(frame.title),
                        additions,
                    );
                }
            }
            Some(Part::Node(id)) => {
                let (node, place) = (&diagram.nodes[id.index()], &layout.nodes[id.index()]);
                add_inches("height", node.size.height, additions);
                add_inches("width", node.size.width, additions);
                self.add_points([("pos", Some(place.centre)), ("xlp", place.outside_label)], additions);
                if let Some(partition) = &node.partition {
                    let fields = partition.fields.iter().map(|field| field.shifted(place.centre));
                    additions.add("rects", |out| self.push_rects(out, fields));
                }
            }
            Some(Part::Edge(id)) => {
                let route = &layout.edges[id.index()];
                additions.add("pos", |out| {
                    for (index, spline) in self.drawing.splines(id).iter().enumerate() {
                        out.extend((index > 0).then_some(';'));
                        self.push_spline(out, spline);
                    }
                });
                let Route { label, outside_label, head_label, tail_label, .. } = *route;
                self.add_points(
                    [("lp", label), ("xlp", outside_label), ("head_lp", head_label), ("tail_lp", tail_label)],
                    additions,
                );
            }
        }
    }

    fn add_frame(&self, rect: Rect, caption: Option<(&Caption, Point)>, additions: &mut Additions) {
        additions.add("bb", |out| self.push_rects(out, [rect]));
        if let Some((caption, centre)) = caption {
            add_inches("lheight", caption.label.size.height, additions);
            add_inches("lwidth", caption.label.size.width, additions);
            self.add_points([("lp", Some(centre))], additions);
        }
    }

    fn add_points<const N: usize>(&self, points: [(&'static str, Option<Point>); N], additions: &mut Additions) {
        for (name, point) in points {
            point.into_iter().for_each(|point| additions.add(name, |out| out.push_point(self.point(point), ',')));
        }
    }

    fn push_rects(&self, out: &mut String, rects: impl IntoIterator<Item = Rect>) {
        for (index, rect) in rects.into_iter().map(|rect| self.rect(rect)).enumerate() {
            out.push_str(if index > 0 { " " } else { "" });
            out.push_point(rect.min, ',');
            out.push(',');
            out.push_point(rect.max, ',');
        }
    }

    fn push_spline(&self, out: &mut String, route: &Route) {
        let tips =
            [("s,", route.tail_tip), ("e,", route.head_tip)].into_iter().filter_map(|(mark, tip)| Some((mark, tip?)));
        let points = tips.filter(|_| !route.curve.is_empty()).chain(route.curve.iter().map(|&point| ("", point)));
        for (index, (mark, point)) in points.enumerate() {
            out.push_str(if index > 0 { " " } else { "" });
            out.push_str(mark);
            out.push_point(self.point(point), ',');
        }
    }
}

fn add_inches(name: &'static str, points: f64, additions: &mut Additions) {
    additions.add(name, |out| out.push_decimal(points / POINTS_PER_INCH, 5));
}
