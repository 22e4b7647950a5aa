//! An ordered breadth-first tree, and the places that its wedges give.

use std::collections::VecDeque;
use std::f64::consts::{FRAC_PI_2, TAU};

use crate::geometry::Point;
use crate::layout::unlayered::network::{BodyId, LinkId, Network, PerBody, Places};
use crate::support::sorting::Sorting;

#[derive(Clone)]
pub struct Tree {
    /// Ring by ring, from the root.
    pub order: Vec<BodyId>,
    pub depths: PerBody<usize>,
    /// The root is its own.
    pub parents: PerBody<BodyId>,
    /// Clockwise.
    pub children: PerBody<Vec<BodyId>>,
    /// Of each ring, as the wedges take them to be.
    pub radii: Vec<f64>,
    /// The angle that each body takes up on its ring.
    angles: PerBody<f64>,
}

impl Tree {
    /// It has no radii yet.
    pub fn new(network: &Network) -> Self {
        let depths = depths(network);
        let mut order: Vec<BodyId> = network.bodies.ids().collect();
        order.order_by_key(|&body| depths[body]);
        let (parents, children) = (network.bodies.ids().collect(), network.per_body(Vec::new()));
        let mut tree = Self { order, depths, parents, children, radii: Vec::new(), angles: PerBody::default() };
        tree.adopt(network, |_, _| 0.0);
        tree
    }

    /// The bodies of each ring, from the root.
    pub fn rings(&self) -> impl Iterator<Item = &[BodyId]> {
        self.order.chunk_by(|&a, &b| self.depths[a] == self.depths[b])
    }

    /// Gives each body the angle that its width takes on its ring.
    pub fn share_out(&mut self, widths: &PerBody<f64>) {
        let angle = |(width, &ring): (&f64, &usize)| width.max(1.0) / self.radii[ring.max(1)];
        self.angles = widths.iter().zip(&self.depths).map(angle).collect();
    }

    /// The neighbours of a body on the ring inside its own. A link without weight counts only if no other does.
    pub fn possible_parents(&self, network: &Network, body: BodyId) -> impl Iterator<Item = BodyId> {
        let inwards = network.neighbours[body].iter().filter(move |end| self.depths[end.0] + 1 == self.depths[body]);
        let has_weight = |end: &&(BodyId, LinkId)| network.links[end.1].weight > 0.0;
        let has_choice = inwards.clone().any(|end| has_weight(&end));
        inwards.filter(move |end| !has_choice || has_weight(end)).map(|end| end.0)
    }

    fn adopt(&mut self, network: &Network, distance: impl Fn(BodyId, BodyId) -> f64) {
        self.children.iter_mut().for_each(Vec::clear);
        for &body in &self.order[1..] {
            let nearest =
                self.possible_parents(network, body).min_by(|&a, &b| distance(a, body).total_cmp(&distance(b, body)));
            self.parents[body] = nearest.unwrap_or(body);
            self.children[self.parents[body]].push(body);
        }
    }

    /// Takes parents and the order of children from another drawing.
    pub fn follow(&mut self, network: &Network, model: &Places) {
        self.adopt(network, |a, b| model[a].distance(model[b]));
        for &body in &self.order {
            let inwards = model[body] - model[self.parents[body]];
            let ahead = if inwards == Point::default() { Point::new(1.0, 0.0) } else { inwards };
            let bearing = |&child: &BodyId| (model[child] - model[body]).turned(Point::new(ahead.x, -ahead.y)).angle();
            self.children[body].order_by(|a, b| bearing(a).total_cmp(&bearing(b)));
        }
    }

    pub fn places(&self) -> Places {
        self.ways().iter().zip(&self.depths).map(|(&way, &ring)| way * self.radii[ring]).collect()
    }

    /// The unit vector from the root to each body.
    pub fn ways(&self) -> Places {
        let (mut needs, mut of_children) = (self.angles.clone(), PerBody::filled(0.0, self.order.len()));
        for &body in self.order[1..].iter().rev() {
            needs[body] = needs[body].max(of_children[body]);
            of_children[self.parents[body]] += needs[body];
        }
        let root = self.order[0];
        let (mut wedges, mut middles) = (PerBody::filled(TAU, needs.len()), PerBody::filled(0.0, needs.len()));
        // The first child lies straight above the root, or to its left if that makes the drawing wide.
        let first = self.children[root].first().map_or(0.0, |&child| needs[child] / of_children[root]);
        middles[root] = FRAC_PI_2 - TAU * first / 2.0 - if self.children[root].len() <= 2 { FRAC_PI_2 } else { 0.0 };
        for &body in self.order.iter().filter(|&&body| !self.children[body].is_empty()) {
            let depth = self.depths[body];
            // Children beyond the tangent at their parent would be reached across the parent's ring.
            let within_tangent =
                if depth == 0 { TAU } else { 2.0 * (self.radii[depth] / self.radii[depth + 1]).acos() };
            let wedge = wedges[body].min(within_tangent.max(of_children[body]));
            let mut from = middles[body] - wedge / 2.0;
            for &child in &self.children[body] {
                wedges[child] = wedge * needs[child] / of_children[body];
                middles[child] = from + wedges[child] / 2.0;
                from += wedges[child];
            }
        }
        middles.iter().map(|&angle| Point::at_angle(angle)).collect()
    }
}

/// By a breadth-first search from the root. It takes a link without weight only when no other leads anywhere new.
fn depths(network: &Network) -> PerBody<usize> {
    let mut depths = network.per_body(usize::MAX);
    let (mut open, mut put_off) = (VecDeque::from([(network.root(), 0)]), VecDeque::new());
    while let Some((body, depth)) = open.pop_front().or_else(|| put_off.pop_front()) {
        if depths[body] != usize::MAX {
            continue;
        }
        depths[body] = depth;
        for &(other, link) in network.neighbours[body].iter().filter(|end| depths[end.0] == usize::MAX) {
            if network.links[link].weight > 0.0 { &mut open } else { &mut put_off }.push_back((other, depth + 1));
        }
    }
    depths
}
