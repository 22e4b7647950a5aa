//! Parts a network into its core, in which every body has two links or more, and the trees that hang from that.

use std::f64::consts::{PI, TAU};

use crate::geometry::Point;
use crate::layout::unlayered::network::{self, BodyId, LinkId, Network, PerBody, Places};
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

/// A branch starts as long as its bodies to this power. At a half, the room that it takes would follow their number.
const LENGTH_POWER: f64 = 0.3;

#[derive(Clone, Copy)]
pub struct Branch {
    pub body: BodyId,
    pub parent: BodyId,
    pub link: LinkId,
}

pub struct Branches {
    /// In rising order. Of a tree, only its centre is left.
    pub core: Vec<BodyId>,
    /// Each comes after all that hang from it.
    pub inwards: Vec<Branch>,
    /// How many hang from each body, at any depth.
    loads: PerBody<f64>,
}

impl Branches {
    /// Takes off leaves until none is left, in linear time.
    pub fn of(network: &Network) -> Self {
        let mut degrees: PerBody<usize> = network.neighbours.iter().map(<[_]>::len).collect();
        let mut leaves: Vec<BodyId> = degrees.ids().filter(|&body| degrees[body] == 1).collect();
        let mut is_cut = network.per_body(false);
        let mut loads = network.per_body(0.0);
        let mut inwards = Vec::new();
        while let Some(&body) = leaves.get(inwards.len())
            && let Some(&(parent, link)) = network.neighbours[body].iter().find(|end| !is_cut[end.0])
        {
            is_cut[body] = true;
            inwards.push(Branch { body, parent, link });
            loads[parent] += loads[body] + 1.0;
            degrees[parent] -= 1;
            leaves.extend((degrees[parent] == 1).then_some(parent));
        }
        Self { core: is_cut.ids().filter(|&body| !is_cut[body]).collect(), inwards, loads }
    }

    /// Given the places of the core, gives each branch a cone of its own, so that no two of one tree cross.
    pub fn fan_out(&self, places: &mut Places) {
        let middle = network::middle(&self.core.iter().map(|&body| places[body]).collect());
        let width = if self.core.len() == 1 { TAU } else { PI };
        // The first angle of each body's cone, and its width.
        let mut cones: PerBody<(f64, f64)> =
            places.iter().map(|&at| ((at - middle).angle() - width / 2.0, width)).collect();
        let children = Lists::new(places.len(), self.inwards.iter().map(|branch| (branch.parent, branch.body)));
        for parent in self.core.iter().copied().chain(self.inwards.iter().rev().map(|branch| branch.body)) {
            let (mut from, width) = cones[parent];
            for child in self.heaviest_in_the_middle(&children[parent]) {
                let bodies = self.loads[child] + 1.0;
                let share = width * bodies / self.loads[parent];
                cones[child] = (from, share);
                places[child] = places[parent] + Point::at_angle(from + share / 2.0) * bodies.powf(LENGTH_POWER);
                from += share;
            }
        }
    }

    /// A heavy branch ends up leading straight on, and would sweep over the light ones on its way there.
    fn heaviest_in_the_middle(&self, children: &[BodyId]) -> Vec<BodyId> {
        let mut sorted = children.to_vec();
        sorted.order_by(|&a, &b| self.loads[a].total_cmp(&self.loads[b]));
        let rising = sorted.iter().step_by(2);
        rising.chain(sorted.iter().skip(1).step_by(2).rev()).copied().collect()
    }
}
