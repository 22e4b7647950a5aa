//! The links on one side of a lifted node: what they cost from each slot that the node could take, and their way there.

use std::ops::Range;

use super::passage::{self, Passage};
use super::penalties::Penalties;
use crate::layout::layered::graph::levels::{Item, LevelGraph, LinkId, Order};
use crate::layout::layered::ordering::strip::{self, Key, Segment, StripReader};
use crate::layout::model::side::{DOWN, Side};

/// In the weight crossed, for each place that a link strays on average.
const DEVIATION_PENALTY: f64 = 1.5;

/// A link, seen from its far end.
struct Branch {
    link: LinkId,
    /// The step that leaves the row of its far end.
    first_step: usize,
    port: Key,
    /// Its costs for the row that the current step reaches.
    costs: usize,
}

/// One strip on the way from the farthest neighbour to the node.
struct Step {
    segments: Range<usize>,
    /// Where the costs of the row reached start; those of the branches follow each other.
    costs: usize,
}

#[derive(Default)]
pub struct Fan {
    branches: Vec<Branch>,
    steps: Vec<Step>,
    segments: Vec<Segment>,
    costs: Vec<i32>,
    passage: Passage,
    origin: usize,
    /// Whether the node lies below the neighbours.
    downwards: bool,
    /// For the way back: each branch's slot in each row, and the branches from left to right.
    slots: Vec<usize>,
    abreast: Vec<usize>,
    sorted: Vec<usize>,
}

/// What a fan is spread over.
pub struct Context<'a> {
    pub graph: &'a LevelGraph,
    pub order: &'a Order,
    pub reader: &'a mut StripReader,
    pub penalties: &'a mut Penalties,
    /// Of the lifted node, counted from the middle of its row.
    pub old_place: f32,
}

impl Fan {
    fn level_after(&self, steps: usize) -> usize {
        if self.downwards { self.origin + steps } else { self.origin - steps }
    }

    /// Spreads `links`, which lie on `side` of the node, as far as `last_level`. `reached` hears, row by row, of each
    /// link's costs for the slots there. Gives the work done.
    pub fn spread(
        &mut self,
        context: &mut Context,
        links: impl Iterator<Item = LinkId>,
        side: Side,
        last_level: usize,
        mut reached: impl FnMut(usize, LinkId, &[i32]),
    ) -> usize {
        let Context { graph, order, .. } = *context;
        let far_level = |link: LinkId| order.levels[graph.links[link].ends[side]];
        self.downwards = side.opposite() == DOWN;
        self.branches.clear();
        self.branches.extend(links.map(|link| Branch { link, first_step: 0, port: 0, costs: 0 }));
        self.branches.sort_by_key(|branch| std::cmp::Reverse(far_level(branch.link).abs_diff(last_level)));
        let Some(farthest) = self.branches.first() else { return 0 };
        self.origin = far_level(farthest.link);
        self.branches.iter_mut().for_each(|branch| branch.first_step = far_level(branch.link).abs_diff(self.origin));
        self.steps.clear();
        self.segments.clear();
        self.costs.clear();
        let steps = self.origin.abs_diff(last_level);
        for step in 0..steps {
            let level = self.level_after(step + 1);
            let (near, far) = (&order.rows[self.level_after(step)], &order.rows[level]);
            let first_segment = self.segments.len();
            context.reader.read(graph, near, far, side.opposite(), &mut self.segments);
            let segments = &self.segments[first_segment..];
            self.steps.push(Step { segments: first_segment..self.segments.len(), costs: self.costs.len() });
            if step > 0 {
                self.passage.prepare(segments, near.len() + 1);
            }
            context.penalties.survey(graph, far, level);
            for branch in self.branches.iter_mut().take_while(|branch| branch.first_step <= step) {
                let start = self.costs.len();
                self.costs.resize(start + far.len() + 1, 0);
                let (earlier, costs) = self.costs.split_at_mut(start);
                if branch.first_step == step {
                    branch.port = context.reader.left_at(graph.link_item(branch.link));
                    passage::from_port(segments, branch.port, costs);
                } else {
                    self.passage.onward(segments, &earlier[branch.costs..][..=near.len()], costs);
                }
                branch.costs = start;
                reached(level, branch.link, costs);
                context.penalties.charge_link(graph, branch.link, costs);
                // A link pays for straying from the line between its far end and where the node was.
                let (done, all) = (step + 1 - branch.first_step, steps - branch.first_step);
                let start =
                    strip::position(branch.port) as f32 + 0.5 - order.rows[far_level(branch.link)].len() as f32 / 2.0;
                let line = start + (context.old_place - start) * done as f32 / all as f32 + far.len() as f32 / 2.0;
                if done < all {
                    let price = DEVIATION_PENALTY as f32 / all as f32;
                    costs
                        .iter_mut()
                        .zip(0..)
                        .for_each(|(cost, slot)| *cost += ((slot as f32 - line).abs() * price) as i32);
                }
            }
        }
        self.costs.len() + self.segments.len()
    }

    /// For each link, the place of its far end, counted from the middle of its row.
    pub fn far_places(&self, rows: &[Vec<Item>]) -> impl Iterator<Item = f32> {
        let place = |branch: &Branch| {
            strip::position(branch.port) as f32 + 0.5 - rows[self.level_after(branch.first_step)].len() as f32 / 2.0
        };
        self.branches.iter().map(place)
    }

    /// Lays the links along their cheapest ways to `slot` on `level`.
    pub fn lay(&mut self, graph: &LevelGraph, rows: &mut [Vec<Item>], level: usize, slot: usize) {
        let steps = self.origin.abs_diff(level);
        if self.branches.is_empty() || steps < 2 {
            return;
        }
        self.trace(rows, steps, slot);
        // Dealing the slots of a row out from left to right removes the crossings among the branches, at no cost.
        self.abreast.clear();
        let mut joined = 0;
        for step in 0..steps {
            let count = self.branches.len();
            self.sorted.clear();
            self.sorted.extend(self.abreast.iter().map(|&branch| self.slots[step * count + branch]));
            self.sorted.sort_unstable();
            let row = &mut rows[self.level_after(step)];
            for (&branch, &slot) in self.abreast.iter().zip(&self.sorted).rev() {
                row.insert(slot, graph.link_item(self.branches[branch].link));
            }
            let first = joined;
            joined += self.branches[first..].iter().take_while(|branch| branch.first_step == step).count();
            let passing = self.abreast.len();
            self.abreast.extend(first..joined);
            self.abreast[passing..].sort_by_key(|&branch| self.branches[branch].port);
            for index in passing..self.abreast.len() {
                let end = strip::position(self.branches[self.abreast[index]].port);
                let place = self.sorted.partition_point(|&slot| slot <= end) + index - passing;
                self.abreast[place..=index].rotate_right(1);
            }
        }
    }

    /// Notes each branch's slot in each row that it passes. Among equally cheap ways it prefers a straight one.
    fn trace(&mut self, rows: &[Vec<Item>], steps: usize, end_slot: usize) {
        let count = self.branches.len();
        self.slots.resize(steps * count, 0);
        for index in 0..count {
            let Branch { first_step, port, .. } = self.branches[index];
            let length = |step: usize| rows[self.level_after(step)].len();
            let goal = (strip::position(port) as f32 + 0.5) / length(first_step) as f32;
            let mut slot = end_slot;
            for step in (first_step + 1..steps).rev() {
                let [near, far] = [step, step + 1].map(|step| rows[self.level_after(step)].len());
                let here = (slot as f32 + 0.5) / (far + 1) as f32;
                let wanted = (here + (goal - here) / (step + 1 - first_step) as f32) * (near + 1) as f32;
                let costs = &self.costs[self.steps[step - 1].costs + index * (near + 1)..][..=near];
                slot = self.passage.backward(
                    &self.segments[self.steps[step].segments.clone()],
                    costs,
                    slot,
                    wanted as usize,
                );
                self.slots[step * count + index] = slot;
            }
        }
    }
}
