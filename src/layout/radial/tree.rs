//! An ordered breadth-first tree, and the places that its wedges give.

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::geometry::Point;
use crate::layout::unlayered::network::{BodyId, Network, PerBody, Places};

pub struct Tree {
    /// Ring by ring, from the root.
    pub order: Vec<BodyId>,
    pub depths: PerBody<usize>,
    /// The root is its own.
    pub parents: PerBody<BodyId>,
    /// Clockwise.
    pub children: PerBody<Vec<BodyId>>,
    radii: Vec<f64>,
    /// The angle that each body takes up on its ring.
    angles: PerBody<f64>,
}

impl Tree {
    pub fn new(
        network: &Network,
        order: Vec<BodyId>,
        depths: PerBody<usize>,
        radii: Vec<f64>,
        angles: PerBody<f64>,
    ) -> Self {
        let (parents, children) = (network.bodies.ids().collect(), network.per_body(Vec::new()));
        let mut tree = Self { order, depths, parents, children, radii, angles };
        tree.adopt(network, |_, _| 0.0);
        tree
    }

    /// The neighbours of a body on the ring inside its own.
    pub fn possible_parents(&self, network: &Network, body: BodyId) -> impl Iterator<Item = BodyId> {
        network.neighbours[body].iter().map(|end| end.0).filter(move |&other| self.depths[other] < self.depths[body])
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
            self.children[body].sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
        }
    }

    pub fn places(&self) -> Places {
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
        middles.iter().zip(&self.depths).map(|(&angle, &depth)| Point::at_angle(angle) * self.radii[depth]).collect()
    }
}
