//! The last touches: single nodes and frames move within the room that their neighbours leave.

use super::centring::Families;
use super::model::{Model, Separation};
use super::placed::Positions;
use crate::layout::layered::dummies::{Grid, Role, VertexId};
use crate::layout::model::side::{BOTH, LEFT, RIGHT, Side};
use crate::support::index::IndexVec;
use crate::support::lists::Lists;

/// An edge that slants by less looks like a mistake, and is set upright if one of its ends is free to move.
const SLIGHT_SLANT: f64 = 8.0;
const UPRIGHT: f64 = 0.2;

pub fn settle(grid: &Grid, model: &Model, families: &Families, x: &mut Positions) {
    let separations = model.separations.iter().flat_map(|apart| [apart.left, apart.right].map(|end| (end, apart)));
    let room = Room { grid, model, separations: Lists::new(x.len(), separations) };
    let mut settled = IndexVec::filled(false, x.len());
    families.0.iter().for_each(|family| settled[family.head] = true);
    for family in &families.0 {
        // A head stays in line with a node that would not follow it.
        let is_held = room
            .ends_beyond(family.head, family.side.opposite())
            .any(|other| !settled[other] && (x[other] - x[family.head]).abs() < UPRIGHT);
        if !is_held {
            x[family.head] = room.nearest(x, family.head, family.centre(x));
        }
    }
    room.set_upright(&mut settled, x);
    room.centre_frames(x);
}

struct Room<'a> {
    grid: &'a Grid,
    model: &'a Model,
    separations: Lists<&'a Separation, VertexId>,
}

impl Room<'_> {
    fn ends_beyond(&self, vertex: VertexId, side: Side) -> impl Iterator<Item = VertexId> {
        self.grid.stubs[side][vertex].iter().map(move |stub| self.grid.ends(stub.chain)[side])
    }

    fn nearest(&self, x: &Positions, vertex: VertexId, wanted: f64) -> f64 {
        let [mut least, mut most] = self.model.bounds(self.grid, x, [vertex; 2]);
        for apart in &self.separations[vertex] {
            match apart.left == vertex {
                true => most = most.min(x[apart.right] - apart.length),
                false => least = least.max(x[apart.left] + apart.length),
            }
        }
        wanted.clamp(least.min(x[vertex]), most.max(x[vertex]))
    }

    fn set_upright(&self, settled: &mut IndexVec<VertexId, bool>, x: &mut Positions) {
        let short =
            self.grid.chains.ids().filter(|&chain| self.grid.span(chain) == 1).map(|chain| self.grid.ends(chain));
        let upright = short.clone().filter(|&[upper, lower]| (x[upper] - x[lower]).abs() < UPRIGHT);
        let ported = self
            .model
            .segments
            .iter()
            .filter(|segment| segment.offset != 0.0)
            .map(|segment| [segment.from, segment.to]);
        upright.chain(ported).flatten().for_each(|end| settled[end] = true);
        for [own, other] in short.flat_map(|[upper, lower]| [[upper, lower], [lower, upper]]) {
            // Going only part of the way would leave a slighter slant.
            if !settled[own] && (x[own] - x[other]).abs() < SLIGHT_SLANT && self.nearest(x, own, x[other]) == x[other] {
                (x[own], settled[own], settled[other]) = (x[other], true, true);
            }
        }
    }

    /// A frame that its title made wider than what it holds goes round the middle of that, as far as it can.
    fn centre_frames(&self, x: &mut Positions) {
        if self.model.frames.len() == 1 {
            return;
        }
        let borders = self.grid.vertices.entries().filter_map(|(id, vertex)| match vertex.role {
            Role::Border(cluster, side) => Some((cluster, (side, id))),
            _ => None,
        });
        let borders = Lists::new(self.model.frames.len(), borders);
        for cluster in self.model.frames.ids().skip(1).rev().filter(|&cluster| !self.model.has_title_aside[cluster]) {
            // How far the left borders, and the right ones, could move to the left and to the right.
            let mut play = [[f64::INFINITY; 2]; 2];
            for &(side, border) in &borders[cluster] {
                let bounds = self.model.bounds(self.grid, x, [border; 2]);
                play[side] = BOTH.map(|way| play[side][way].min((bounds[way] - x[border]) * way.sign()));
            }
            let shift = (play[LEFT][RIGHT] - play[RIGHT][LEFT]) / 2.0;
            let shift = shift.clamp(-play[LEFT][LEFT].max(0.0), play[RIGHT][RIGHT].max(0.0));
            borders[cluster].iter().for_each(|&(_, border)| x[border] += shift);
        }
    }
}
