//! The side by which an edge goes round its node to a port, where either would do.

use rustc_hash::FxHashMap;

use crate::layout::edges::ports::{self, Anchor};
use crate::layout::layered::dummies::{ChainId, FIRST_DETOUR, Stub, VertexId};
use crate::layout::layered::job::Job;
use crate::layout::layered::placement::Placed;
use crate::layout::model::side::{DOWN, LEFT, RIGHT, Side, UP};

/// Of more such edges at one node, each simply takes the side that it heads for.
const MOST_COMPARED: usize = 24;

/// By chain and end.
pub struct DetourSides(FxHashMap<(ChainId, Side), Side>);

/// An end that has the choice.
struct Choice {
    chain: ChainId,
    /// Where it heads for, in half widths of its node from the centre.
    goal: f64,
    /// How far its port is from the side that it leaves the node's level by.
    depth: f64,
    /// For each side, the crossings with the node's other edges and with its own other end.
    crossings: [f64; 2],
}

impl DetourSides {
    pub fn new(job: &Job, placed: &Placed) -> Self {
        let mut detour_sides = Self(FxHashMap::default());
        if placed.grid.chains.iter().any(|chain| job.edge(chain.edge).has_ports()) {
            for end in [UP, DOWN] {
                placed.grid.node_vertices.iter().for_each(|&vertex| detour_sides.choose(job, placed, vertex, end));
            }
        }
        detour_sides
    }

    pub fn of(&self, chain: ChainId, end: Side) -> Side {
        self.0.get(&(chain, end)).copied().unwrap_or(RIGHT)
    }

    fn choose(&mut self, job: &Job, placed: &Placed, vertex: VertexId, end: Side) {
        let (grid, facing) = (&placed.grid, end.opposite());
        let stubs = &grid.stubs[facing][vertex];
        let has_choice =
            |stub: &&Stub| ports::detour_side(job.problem, grid.chains[stub.chain].ends(job)[end], facing) == Some(0.0);
        let choice = |stub: &Stub| {
            let (ends, far) = (grid.chains[stub.chain].ends(job), grid.ends(stub.chain)[facing]);
            let half = job.half_size(ends[end].node).x + FIRST_DETOUR;
            let settled = ports::detour_side(job.problem, ends[facing], end).filter(|&side| side != 0.0).map(Side::of);
            let far_lean =
                self.0.get(&(stub.chain, facing)).copied().or(settled).filter(|_| grid.span(stub.chain) == 1);
            let x = match (placed.lanes.get(&stub.chain), far_lean) {
                (Some(&lane), _) => lane,
                (_, Some(side)) => placed.x[far] + side.sign() * (job.half_size(ends[facing].node).x + FIRST_DETOUR),
                _ => placed.x[if grid.span(stub.chain) == 1 { far } else { stub.next }],
            };
            let goal = (x - placed.x[vertex]) / half;
            let others = stubs.iter().take(MOST_COMPARED).filter(|other| !has_choice(other));
            let mut crossings = [LEFT, RIGHT].map(|side| {
                others
                    .clone()
                    .filter(|other| other.next != stub.next && (other.next < stub.next) == (side == LEFT))
                    .count() as f64
            });
            far_lean.filter(|_| goal.abs() < 1.0).into_iter().for_each(|side| crossings[side.opposite()] += 1.0);
            let depth = -Anchor::new(job.problem, ends[end], facing.vertical(), 1.0).point.y * facing.sign();
            Choice { chain: stub.chain, goal, depth, crossings }
        };
        let mut choices: Vec<Choice> = stubs.iter().filter(has_choice).map(choice).collect();
        choices.sort_by(|a, b| a.goal.total_cmp(&b.goal));
        let split = match choices.len() {
            count @ 0..=MOST_COMPARED => {
                (0..=count).min_by(|&a, &b| cost(&choices, a).total_cmp(&cost(&choices, b))).unwrap_or(0)
            }
            _ => choices.partition_point(|choice| choice.goal < 0.0),
        };
        let lean = |(place, choice): (usize, &Choice)| ((choice.chain, end), if place < split { LEFT } else { RIGHT });
        self.0.extend(choices.iter().enumerate().map(lean));
    }
}

/// In crossings, if the first `split` of the sorted choices go left.
fn cost(choices: &[Choice], split: usize) -> f64 {
    let sides = [(LEFT, &choices[..split]), (RIGHT, &choices[split..])];
    let side_cost = |(side, own): (Side, &[Choice])| {
        let detours: f64 =
            own.iter().map(|choice| choice.crossings[side] + 1.5 * (-side.sign() * choice.goal).clamp(-0.1, 2.0)).sum();
        // The edge that heads further out must start further back.
        let pairs =
            own.iter().enumerate().flat_map(|(place, a)| own[place + 1..].iter().map(move |b| b.depth - a.depth));
        detours + pairs.filter(|deeper| deeper * side.sign() < -1.0).count() as f64
    };
    sides.into_iter().map(side_cost).sum()
}
