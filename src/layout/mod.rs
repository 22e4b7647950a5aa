//! Boxes and links in, coordinates and curves out.

mod layering;
pub mod options;
mod ordering;
pub mod problem;
mod random;
pub mod solution;

pub use options::Options;
pub use problem::Problem;
pub use solution::{Error, Layout};

use crate::geometry::{Point, Size};

/// Puts the nodes in one column and joins them with straight lines.
pub fn lay_out(problem: &Problem, _options: &Options) -> Result<Layout, Error> {
    let width = problem.nodes.iter().map(|node| node.size.width).fold(0.0, f64::max);
    let mut layout = Layout { clusters: vec![None; problem.clusters.len()], ..Layout::default() };
    let mut top = 0.0;
    for node in &problem.nodes {
        let centre = Point::new(width / 2.0, top + node.size.height / 2.0);
        layout.nodes.push(solution::Place { centre, outside_label: node.outside_label.map(|_| centre) });
        layout.size = Size::new(width, top + node.size.height);
        top += node.size.height + problem.settings.level_gap;
    }
    for edge in &problem.edges {
        let half = |node: usize| Point::new(0.0, problem.nodes[node].size.height / 2.0);
        let (tail, head) = (edge.tail.node.index(), edge.head.node.index());
        let (from, to) = (layout.nodes[tail].centre + half(tail), layout.nodes[head].centre - half(head));
        let along = (to - from).unit();
        let (start, end) = (from + along * edge.tail.arrow_length, to - along * edge.head.arrow_length);
        layout.edges.push(solution::Route {
            curve: vec![start, start.lerp(end, 0.3), start.lerp(end, 0.7), end],
            tail_tip: (edge.tail.arrow_length > 0.0).then_some(from),
            head_tip: (edge.head.arrow_length > 0.0).then_some(to),
            label: edge.label.map(|_| from.lerp(to, 0.5)),
            outside_label: edge.outside_label.map(|_| from.lerp(to, 0.5)),
            tail_label: edge.tail.label.map(|_| from),
            head_label: edge.head.label.map(|_| to),
        });
    }
    Ok(layout)
}
