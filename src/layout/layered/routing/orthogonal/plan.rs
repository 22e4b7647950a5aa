//! Gives each edge a pin in each level that it passes, and ties the pins to the order and the room of their rows.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::pins::{Hold, Link, Pin, Pins, Range, intersection};
use super::tips::{self, Tip};
use crate::layout::layered::dummies::{ChainId, Grid, Role, RowId, VertexId};
use crate::layout::layered::job::Job;
use crate::layout::layered::placement::Placed;
use crate::layout::lengths::{LEAST_STEP, LINE_GAP};
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::support::index::{Id, IndexVec};

const UNBOUNDED: PerSide<f64> = [f64::NEG_INFINITY, f64::INFINITY];

/// The places among a chain's stops of each two that follow each other on levels.
pub fn steps(grid: &Grid, chain: ChainId) -> impl Iterator<Item = PerSide<usize>> {
    let stops = &grid.stops[chain];
    let on_levels = (0..stops.len()).filter(|&stop| grid.line_of(stops[stop]).is_multiple_of(2));
    on_levels.clone().zip(on_levels.skip(1)).map(|(upper, lower)| [upper, lower])
}

pub struct Plan<'a> {
    pub job: &'a Job<'a>,
    pub placed: &'a Placed,
    pub pins: Pins,
    /// For each stop of each chain. Invisible edges have none, nor have stops between two levels.
    pub stops: Vec<Option<Pin>>,
    /// For each vertex: how far to either side an edge may run before it meets a node, a frame or another component.
    pub room: IndexVec<VertexId, PerSide<f64>>,
    /// Above and below each node, from left to right.
    pub tips: IndexVec<VertexId, PerSide<Vec<Tip>>>,
    /// For the top or bottom of a node: how far left and right of its centre the nearest arch stands on it.
    pub feet: FxHashMap<(VertexId, Side), PerSide<f64>>,
    /// The width of the labels between a pin and the next to its right.
    pub labels: BTreeMap<PerSide<Pin>, f64>,
}

impl<'a> Plan<'a> {
    pub fn new(job: &'a Job<'a>, placed: &'a Placed) -> Self {
        let grid = &placed.grid;
        let mut plan = Self {
            job,
            placed,
            pins: Pins::default(),
            stops: vec![None; grid.stops.entries().len()],
            room: IndexVec::filled(UNBOUNDED, grid.vertices.len()),
            tips: IndexVec::filled(Default::default(), grid.vertices.len()),
            feet: tips::feet(job, grid),
            labels: BTreeMap::new(),
        };
        let levels = grid.rows.ids().filter(|&row| grid.lines[row].is_multiple_of(2));
        let extent = if placed.lanes.is_empty() { UNBOUNDED } else { placed.extent() };
        for row in levels.clone() {
            plan.measure_room(row, extent);
            grid.rows[row].ids().for_each(|vertex| plan.add_pins(vertex));
        }
        let mut links = Vec::new();
        levels.for_each(|row| plan.link_level(row, &mut links));
        grid.rows.ids().for_each(|row| plan.link_labels(row, &mut links));
        plan.pins.link(&links);
        let with_labels = links.iter().filter(|link| link.gap > LINE_GAP);
        plan.labels = with_labels.map(|link| (link.pins, link.gap - LINE_GAP)).collect();
        plan
    }

    pub fn is_visible(&self, chain: ChainId) -> bool {
        !self.job.edge(self.placed.grid.chains[chain].edge).invisible
    }

    /// The next vertex on a level, from the end of a chain at which it heads towards `facing`.
    pub fn next_on_level(&self, chain: ChainId, facing: Side) -> VertexId {
        let grid = &self.placed.grid;
        let stops = &grid.stops[chain];
        let from_end = |steps: usize| stops[[stops.len() - 1 - steps, steps][facing]];
        from_end(1 + grid.line_of(from_end(1)) % 2)
    }

    /// The pin of that vertex.
    pub fn next_pin(&self, chain: ChainId, facing: Side) -> Option<Pin> {
        let grid = &self.placed.grid;
        let row = grid.vertices[self.next_on_level(chain, facing)].row;
        self.stops[self.placed.grid.stop(chain, row)].filter(|_| !grid.chains[chain].bypass)
    }

    fn measure_room(&mut self, row: RowId, extent: PerSide<f64>) {
        let (placed, grid) = (self.placed, &self.placed.grid);
        // An edge turns between the levels, so it must keep to the limits of those next to this one too.
        let level = grid.lines[row] / 2 - placed.component.top;
        let near = (level.saturating_sub(1)..=level + 1).filter_map(|level| placed.limits.get(level));
        let limits = near.copied().fold(extent, intersection);
        for side in BOTH {
            let mut wall = limits[side];
            let first = grid.rows[row].ends().map(|ends| ends[side]);
            for vertex in std::iter::successors(first, |&vertex| grid.neighbour(vertex, side.opposite())) {
                self.room[vertex][side] = wall;
                wall = self.wall(vertex, side.opposite()).unwrap_or(wall);
            }
        }
    }

    /// The nearest x at which an edge may pass on one side of a vertex. `None` for a vertex that can give way.
    fn wall(&self, vertex: VertexId, side: Side) -> Option<f64> {
        let own = &self.placed.grid.vertices[vertex];
        let distance = match own.role {
            Role::Node(_) => own.span(side) + LINE_GAP.max(self.job.gaps.node_to_edge.midpoint(0.0)),
            Role::Border(cluster, border) if border != side => {
                self.job.inset(&self.placed.component.cluster(self.job, cluster), border.horizontal()).max(LINE_GAP)
            }
            Role::Border(..) => LINE_GAP,
            Role::Dummy | Role::Label | Role::Trunk => return None,
        };
        Some(self.placed.x[vertex] + side.sign() * distance)
    }

    fn add_pins(&mut self, vertex: VertexId) {
        let grid = &self.placed.grid;
        let own = &grid.vertices[vertex];
        if own.is_node() {
            self.tips[vertex] = BOTH.map(|facing| tips::add(self, vertex, facing));
            BOTH.into_iter().for_each(|facing| tips::spread(self, vertex, facing));
        } else if self.passing(vertex).next().is_some() {
            let roomy = BOTH.map(|side| self.room[vertex][side] - side.sign() * own.span(side));
            let tight = BOTH.map(|side| roomy[side] + side.sign() * LEAST_STEP / 2.0);
            let pin = self.pins.add(self.placed.x[vertex], Range { roomy, tight }, Hold::Dummy);
            for chain in self.passing(vertex).collect::<Vec<_>>() {
                let stop = self.placed.grid.stop(chain, own.row);
                self.stops[stop] = Some(pin);
            }
        }
    }

    /// The visible chains that pass a vertex which is no node.
    fn passing(&self, vertex: VertexId) -> impl Iterator<Item = ChainId> {
        self.placed.grid.stubs[DOWN][vertex].iter().map(|stub| stub.chain).filter(|&chain| self.is_visible(chain))
    }

    /// The pins of a vertex that are outermost on one side, each with the room that its label takes there.
    fn outermost(&self, vertex: VertexId, side: Side) -> Vec<(Pin, f64)> {
        let own = &self.placed.grid.vertices[vertex];
        if own.is_node() {
            let outer = self.tips[vertex].iter().filter_map(|tips| [tips.first(), tips.last()][side]);
            return outer.map(|tip| (tip.pin, 0.0)).collect();
        }
        let pin = self.passing(vertex).next().and_then(|chain| self.stops[self.placed.grid.stop(chain, own.row)]);
        pin.map(|pin| (pin, own.span(side))).into_iter().collect()
    }

    fn link_level(&self, row: RowId, links: &mut Vec<Link>) {
        let mut before = Vec::new();
        for vertex in self.placed.grid.rows[row].ids() {
            for (right, right_span) in self.outermost(vertex, LEFT) {
                for &(left, left_span) in &before {
                    self.link([left, right], left_span + right_span, links);
                }
            }
            for pair in self.tips[vertex].iter().flat_map(|tips| tips.windows(2)) {
                self.link([pair[0].pin, pair[1].pin], 0.0, links);
            }
            before = Some(self.outermost(vertex, RIGHT)).filter(|own| !own.is_empty()).unwrap_or(before);
        }
    }

    /// Edges pass a row of labels at the x that they have in the level whose order it has, so there they keep the room.
    fn link_labels(&self, row: RowId, links: &mut Vec<Link>) {
        let grid = &self.placed.grid;
        let Some(&side) = grid.follows.get(&row) else { return };
        let level = if side == UP { row.previous() } else { row.next() };
        let pinned = grid.rows[row].ids().filter_map(|vertex| {
            let pin = self.stops[self.placed.grid.stop(self.passing(vertex).next()?, level)]?;
            Some((pin, &grid.vertices[vertex]))
        });
        for ((left, before), (right, after)) in pinned.clone().zip(pinned.skip(1)) {
            if before.role == Role::Label || after.role == Role::Label {
                self.link([left, right], before.span(RIGHT) + after.span(LEFT), links);
            }
        }
    }

    /// `labels` is the width of those between the two.
    fn link(&self, pins: PerSide<Pin>, labels: f64, links: &mut Vec<Link>) {
        if self.pins.x(pins[LEFT]) < self.pins.x(pins[RIGHT]) {
            links.push(Link { pins, gap: labels + LINE_GAP });
        }
    }
}
