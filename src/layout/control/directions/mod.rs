//! Clusters with a direction of their own.
//!
//! Each is laid out alone, and stands in the drawing around it as one node. A first such drawing shows by which side
//! each edge leaves the cluster. The edges are led from their nodes to those sides, and the final drawing takes them
//! over there, at ports.

mod exits;
mod parts;

use self::exits::Exit;
use self::parts::{Crossing, Parts};
use super::splice;
use crate::geometry::{Point, Rect, Size, bezier};
use crate::layout::compose::Engine;
use crate::layout::compose::fitting::Best;
use crate::layout::model::side::Side;
use crate::layout::problem::{Direction, Port};
use crate::layout::{Error, Layout, Options, Problem};

/// Each change of direction within another copies all that it holds, and deepens the recursion.
const MOST_NESTED_CHANGES: u64 = 32;

pub struct OwnDirections<'a>(pub &'a dyn Engine);

impl Engine for OwnDirections<'_> {
    fn lay_out(&self, problem: &Problem, options: &Options) -> Result<Layout, Error> {
        let Some(mut parts) = Parts::cut(problem) else { return self.0.lay_out(problem, options) };
        if nested_changes(problem) > MOST_NESTED_CHANGES {
            return Err(Error::TooLarge { what: "changes of direction within each other", limit: MOST_NESTED_CHANGES });
        }
        let mut insides = Vec::new();
        for inner in &parts.inner {
            let inside = filling_its_frame(self.lay_out(&inner.part.problem, options)?);
            parts.outer.problem.nodes[inner.stand_in.index()].size = inside.size;
            insides.push(inside);
        }
        let mut outside = self.0.lay_out(&parts.outer.problem, options)?;
        let mut all_exits = Vec::new();
        for (inner, inside) in parts.inner.iter().zip(&insides) {
            let aim = |crossing| aim(&parts.outer.problem, &outside, crossing);
            all_exits.push(exits::lead_out(&inner.part.problem, inside, inner.crossings.iter().map(aim).collect()));
        }
        for ((inner, inside), exits) in parts.inner.iter().zip(&insides).zip(&all_exits) {
            let middle = Rect::at(Point::default(), inside.size).centre();
            for (crossing, Exit { way, curve }) in inner.crossings.iter().zip(exits) {
                let end = crossing.tip.of_mut(&mut parts.outer.problem.edges[crossing.outer_edge.index()]);
                let area = Rect::around(curve[curve.len() - 1] - middle, Size::default());
                (end.port, end.arrow_length) = (Port { area: Some(area), compass: Some(splice::compass(*way)) }, 0.0);
            }
        }
        if all_exits.iter().any(|exits| !exits.is_empty()) {
            outside = self.0.lay_out(&parts.outer.problem, options)?;
        }
        Ok(join(problem, &parts, &outside, insides, all_exits))
    }

    fn reshape(&self, problem: &Problem, options: &Options, best: &mut Best) -> Result<(), Error> {
        if Parts::cut(problem).is_some() { Ok(()) } else { self.0.reshape(problem, options, best) }
    }
}

fn nested_changes(problem: &Problem) -> u64 {
    let mut flows: Vec<(Direction, u64)> = Vec::new();
    for cluster in &problem.clusters {
        let (around, changes) = cluster.parent.map_or((problem.direction(), 0), |parent| flows[parent.index()]);
        let own = cluster.direction.unwrap_or(around);
        flows.push((own, changes + u64::from(own != around)));
    }
    flows.into_iter().map(|(_, changes)| changes).max().unwrap_or(0)
}

/// Grows the first frame round the loops and labels that stick out of it.
fn filling_its_frame(mut layout: Layout) -> Layout {
    layout.clusters[0].iter_mut().for_each(|frame| frame.rect = Rect::at(Point::default(), layout.size));
    layout
}

/// An edge leaves by the side that faces the level of its other end, or on its own level that end itself.
fn aim<'a>(problem: &Problem, layout: &Layout, crossing: &'a Crossing) -> exits::Aim<'a> {
    let edge = problem.edge(crossing.outer_edge);
    let [own, other] = [crossing.tip, crossing.tip.other()].map(|tip| layout.nodes[tip.of(edge).node.index()]);
    let offset = problem.direction().inward(other.centre - own.centre);
    let way = if own.level == other.level { Side::of(offset.x).horizontal() } else { Side::of(offset.y).vertical() };
    exits::Aim {
        end: &crossing.end,
        way: problem.direction().outward(way),
        towards: other.centre,
        corner_radius: edge.corner_radius,
    }
}

fn join(problem: &Problem, parts: &Parts, outside: &Layout, insides: Vec<Layout>, exits: Vec<Vec<Exit>>) -> Layout {
    let mut whole = Layout {
        size: outside.size,
        nodes: vec![Default::default(); problem.nodes.len()],
        edges: vec![Default::default(); problem.edges.len()],
        clusters: vec![None; problem.clusters.len()],
        stats: outside.stats.clone(),
        ..Layout::default()
    };
    parts.outer.copy_into(&mut whole, outside.clone());
    for ((inner, mut inside), exits) in parts.inner.iter().zip(insides).zip(exits) {
        let place = outside.nodes[inner.stand_in.index()];
        let corner = Rect::around(place.centre, inside.size).min;
        inside.shift(corner);
        inside.nodes.iter_mut().for_each(|node| node.level = place.level);
        whole.stats.crossings += inside.stats.crossings;
        inner.part.copy_into(&mut whole, inside);
        for (crossing, exit) in inner.crossings.iter().zip(exits) {
            let edge = parts.outer.edges[crossing.outer_edge.index()];
            splice::continue_route(&mut whole.edges[edge.index()], problem.edge(edge), crossing.tip, |curve| {
                let mut inwards = exit.curve.iter().rev().map(|&point| point + corner);
                inwards.next().into_iter().for_each(|first| bezier::line_to(curve, first));
                curve.extend(inwards);
            });
        }
    }
    splice::place_titles(problem, &mut whole, parts.inner.iter().map(|inner| inner.part.clusters[0]));
    splice::place_labels(problem, &mut whole);
    whole
}
