//! Whole layouts, from DOT text, held against what every drawing must satisfy and what particular graphs must show.

mod arrangement;
mod cases;
mod compose;
mod control;
mod crossings;
mod edges;
mod ends;
mod engines;
mod fitting;
pub mod invariants;
mod large;
mod loops;
mod measures;
mod owners;
mod placement;
mod properties;
mod ranking;
mod readability;
mod reference;
mod right_angles;
mod structure;

use super::{Layout, Options, Problem, lay_out};
use crate::geometry::bezier;
use crate::geometry::{Point, Rect};
use crate::testing;

pub struct Drawn {
    pub names: Vec<String>,
    pub problem: Problem,
    pub options: Options,
    pub layout: Layout,
}

/// `settings` are words like `layering=aco`. Fails if the drawing breaks an invariant.
fn draw_with(text: &str, settings: &str) -> Drawn {
    let crate::diagram::Resolved { problem, mut options, .. } = testing::resolve(text);
    for (name, value) in settings.split_whitespace().filter_map(|word| word.split_once('=')) {
        options.set(name, value).unwrap();
    }
    let layout = lay_out(&problem, &options).unwrap_or_else(|error| panic!("{error} under {settings} in {text}"));
    let names = testing::graph(text).nodes.iter().map(|node| node.name.text.to_string()).collect();
    let drawn = Drawn { names, problem, options, layout };
    assert_eq!(invariants::faults(&drawn), Vec::<String>::new(), "under {settings} in {text}");
    drawn
}

fn draw(text: &str) -> Drawn {
    draw_with(text, "")
}

impl Drawn {
    /// Of a whole run, in which the engine may have amended the graph.
    pub fn of(drawing: &crate::drawing::DrawnGraph) -> Self {
        let resolved = testing::resolve_with(&drawing.graph, Default::default()).unwrap();
        let names = drawing.graph.nodes.iter().map(|node| node.name.text.to_string()).collect();
        Self { names, problem: resolved.problem, options: resolved.options, layout: drawing.layout.clone() }
    }

    fn body(&self, node: usize) -> Rect {
        Rect::around(self.layout.nodes[node].centre, self.problem.nodes[node].size)
    }

    fn number(&self, name: &str) -> usize {
        self.names.iter().position(|other| other == name).unwrap_or_else(|| panic!("no node {name}"))
    }

    fn node(&self, name: &str) -> Rect {
        self.body(self.number(name))
    }

    fn x(&self, name: &str) -> f64 {
        self.node(name).centre().x
    }

    fn y(&self, name: &str) -> f64 {
        self.node(name).centre().y
    }

    fn frame(&self, cluster: usize) -> Rect {
        self.layout.clusters[cluster].unwrap().rect
    }

    /// Without its padding.
    fn title(&self, cluster: usize) -> Rect {
        let padded = Rect::around(
            self.layout.clusters[cluster].unwrap().title.unwrap(),
            self.problem.clusters[cluster].title.unwrap().size,
        );
        let padding = Point::new(8.0, 4.0);
        Rect { min: padded.min + padding, max: padded.max - padding }
    }

    /// From the tail's tip to the head's.
    fn line(&self, edge: usize) -> Vec<Point> {
        let route = &self.layout.edges[edge];
        route.tail_tip.into_iter().chain(bezier::flatten(&route.curve)).chain(route.head_tip).collect()
    }

    fn ends(&self, edge: usize) -> [Point; 2] {
        let line = self.line(edge);
        [line[0], line[line.len() - 1]]
    }

    fn runs_through(&self, edge: usize, rect: Rect) -> bool {
        self.line(edge).windows(2).any(|pair| rect.clip(pair[0], pair[1]).is_some())
    }

    fn any_edge_through(&self, rect: Rect) -> bool {
        (0..self.problem.edges.len()).any(|edge| self.runs_through(edge, rect))
    }

    /// The boxes of all visible labels but those of nodes and clusters.
    fn labels(&self) -> Vec<Rect> {
        let of_edges = self.problem.edges.iter().zip(&self.layout.edges).filter(|(edge, _)| !edge.invisible).flat_map(
            |(edge, route)| {
                let centres = [route.label, route.outside_label, route.tail_label, route.head_label];
                centres.into_iter().zip([edge.label, edge.outside_label, edge.tail.label, edge.head.label])
            },
        );
        let of_nodes = self
            .layout
            .nodes
            .iter()
            .zip(&self.problem.nodes)
            .map(|(place, node)| (place.outside_label, node.outside_label));
        let boxed = |(centre, size): (Option<Point>, Option<_>)| {
            size.map(|size| Rect::around(centre.expect("a label was dropped"), size))
        };
        of_edges.chain(of_nodes).filter_map(boxed).collect()
    }

    /// Of the visible curves as drawn.
    fn crossings(&self) -> usize {
        let visible = self.edges().filter(|&edge| !self.problem.edges[edge].invisible);
        let lines: Vec<Vec<Point>> = visible.map(|edge| self.line(edge)).collect();
        (0..lines.len())
            .flat_map(|a| (0..a).map(move |b| (a, b)))
            .map(|(a, b)| crossings_of(&lines[a], &lines[b]))
            .sum()
    }

    /// The nodes level with `name`, from left to right.
    fn row(&self, name: &str) -> Vec<&str> {
        let mut row: Vec<&str> =
            self.names.iter().map(String::as_str).filter(|other| self.y(other) == self.y(name)).collect();
        row.sort_by(|a, b| self.x(a).total_cmp(&self.x(b)));
        row
    }
}

fn assert_near(found: f64, wanted: f64) {
    assert!((found - wanted).abs() < 0.3, "{found} is not {wanted}");
}

fn on_border(rect: Rect, point: Point) -> bool {
    rect.grown(0.5).contains(point) && !rect.grown(-0.5).contains(point)
}

fn crossings_of(a: &[Point], b: &[Point]) -> usize {
    let straddles =
        |a: &[Point], b: &[Point]| ((a[1] - a[0]).cross(b[0] - a[0]) > 0.0) != ((a[1] - a[0]).cross(b[1] - a[0]) > 0.0);
    a.windows(2).flat_map(|a| b.windows(2).filter(move |b| straddles(a, b) && straddles(b, a))).count()
}
