//! The edges that a reader expects to be straight: those of a chain, and of a main line from which side steps rejoin.

use crate::ids::EdgeId;
use crate::layout::layered::dummies::{ChainId, Grid, Role, VertexId};
use crate::layout::layered::graph::Component;
use crate::layout::layered::graph::levels::Member;
use crate::layout::layered::job::Job;
use crate::layout::lengths::BEND;
use crate::layout::model::nesting::ROOT;
use crate::layout::model::side::{BOTH, DOWN, PerSide, Side, UP};
use crate::layout::problem::{EdgeStyle, Port};
use crate::support::index::IndexVec;
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

/// The edges of one pair of nodes, seen from one of them.
#[derive(Clone, Copy)]
pub struct Branch {
    pub chain: ChainId,
    edge: EdgeId,
    pub other: Member,
    pub weight: f64,
    /// In levels.
    pub span: usize,
}

pub struct Spines {
    /// Above and below each node, without the edges that pull at no node.
    pub branches: PerSide<Lists<Branch, Member>>,
    /// Whether each chain pulls at its nodes at all, and whether it is to be straight.
    pub pulls: IndexVec<ChainId, bool>,
    pub straight: IndexVec<ChainId, bool>,
    /// For a straight one that is so only for being the shortest at its ends: how many longer ones it has to outweigh.
    pub rivals: IndexVec<ChainId, usize>,
    /// Each fork with the node in which all its branches meet again.
    pub joins: Vec<PerSide<VertexId>>,
}

/// The way down from a node for as long as nothing else comes in.
#[derive(Clone, Copy)]
struct Run {
    end: Member,
    /// The branches of `end` by which it arrives, and the chain if that is one.
    arrivals: usize,
    last: Option<ChainId>,
    nodes: usize,
}

impl Spines {
    pub fn find(job: &Job, component: &Component, grid: &Grid) -> Self {
        let pulls = grid.chains.iter().map(|chain| {
            let edge = job.edge(chain.edge);
            edge.constraint && edge.weight > 0.0 && !(chain.tail == DOWN && edge.has_ports())
        });
        let pulls: IndexVec<ChainId, bool> = pulls.collect();
        let branches = BOTH.map(|side| branches(job, grid, &pulls, side));
        let mut spines = Self {
            branches,
            straight: IndexVec::filled(false, pulls.len()),
            rivals: IndexVec::filled(0, pulls.len()),
            pulls,
            joins: Vec::new(),
        };
        spines.mark_chains(job, component);
        spines.mark_forks(grid);
        if job.style() == EdgeStyle::Orthogonal {
            spines.mark_decisions(job, component);
        }
        spines
    }

    /// A branch is straight if it is the main one at both its ends: the shortest, and no lighter than any. In a cluster,
    /// only those that stay inside compete.
    fn mark_chains(&mut self, job: &Job, component: &Component) {
        let home = |node: Member| component.graph.nodes[node].cluster;
        // A node that is only reached along its level is a side step, like the "no" of a decision.
        let mut is_side_step = IndexVec::filled(false, component.nodes.len());
        for edge in component.flats.iter().map(|&edge| job.edge(edge)).filter(|edge| !edge.invisible) {
            let head = component.member(edge.head.node);
            is_side_step[head] |= self.branches[UP][head].iter().all(|branch| job.edge(branch.edge).invisible)
                && !self.branches[UP][component.member(edge.tail.node)].is_empty();
        }
        let main = |side: Side, node: Member| {
            let all = &self.branches[side][node];
            let stays = |branch: &&Branch| component.graph.nesting.contains(home(node), home(branch.other));
            let stays_inside = home(node) != ROOT && all.iter().any(|branch| stays(&branch));
            let has_main_line = all.iter().any(|branch| !is_side_step[branch.other]);
            let rivals = all.iter().filter(|branch| !stays_inside || stays(branch));
            let rivals = rivals.filter(|branch| !(has_main_line && is_side_step[branch.other]));
            let shortest = rivals.clone().min_by_key(|branch| branch.span)?;
            let is_alone = rivals.filter(|branch| branch.span == shortest.span).count() == 1;
            // An invisible node is there to push its siblings aside.
            let is_spacer = |branch: &Branch| job.problem.nodes[component.nodes[branch.other].index()].invisible;
            let is_alone = is_alone && (is_spacer(shortest) || !all.iter().any(is_spacer));
            (is_alone && all.iter().all(|branch| branch.weight <= shortest.weight)).then_some(shortest.chain)
        };
        let from_above: IndexVec<Member, _> = component.nodes.ids().map(|node| main(UP, node)).collect();
        for node in component.nodes.ids() {
            let chain = main(DOWN, node);
            let branch = self.branches[DOWN][node].iter().find(|branch| Some(branch.chain) == chain);
            if let Some(branch) = branch.filter(|branch| from_above[branch.other] == chain) {
                let is_inside = home(node) != ROOT && home(node) == home(branch.other);
                self.straight[branch.chain] = true;
                let most = self.branches[DOWN][node].len().max(self.branches[UP][branch.other].len());
                self.rivals[branch.chain] = if is_inside { 0 } else { most - 1 };
            }
        }
    }

    /// In a flowchart the first of two answers goes straight on, and the other leaves by a corner of the diamond.
    fn mark_decisions(&mut self, job: &Job, component: &Component) {
        for (node, &id) in component.nodes.entries().filter(|(_, id)| job.problem.nodes[id.index()].is_diamond()) {
            let own = &self.branches[DOWN][node];
            let is_even = own.iter().all(|branch| job.edge(branch.edge).weight == job.edge(own[0].edge).weight);
            if let Some(first) = own
                .iter()
                .map(|branch| branch.edge)
                .min()
                .filter(|_| own.len() == 2 && is_even && job.problem.nodes[id.index()].group.is_none())
            {
                for branch in own {
                    self.straight[branch.chain] = branch.edge == first;
                    // What joins the straight way again does not pull it aside.
                    for rival in self.branches[UP][branch.other]
                        .iter()
                        .filter(|rival| branch.edge == first && rival.chain != branch.chain)
                    {
                        self.straight[rival.chain] = false;
                    }
                }
            }
        }
    }

    /// How far from its centre an orthogonal edge runs past a diamond whose corner it takes.
    pub fn corner(&self, job: &Job, grid: &Grid, chain: ChainId, end: Side) -> f64 {
        let own = grid.chains[chain].ends(job)[end];
        let stubs = &grid.stubs[end.opposite()][grid.ends(chain)[end]];
        let takes_corner = job.style() == EdgeStyle::Orthogonal
            && job.problem.nodes[own.node.index()].is_diamond()
            && own.port == Port::default();
        let side = BOTH
            .into_iter()
            .find(|&side| stubs[[0, stubs.len() - 1][side]].chain == chain)
            .filter(|_| takes_corner && stubs.len() > 1 && !self.straight[chain]);
        side.map_or(0.0, |side| side.sign() * (job.half_size(own.node).x + BEND))
    }

    fn mark_forks(&mut self, grid: &Grid) {
        let mut runs = IndexVec::<Member, Option<Run>>::filled(None, grid.node_vertices.len());
        for vertex in grid.vertices.iter().rev() {
            let Role::Node(node) = vertex.role else { continue };
            let onward = |run: Run| match runs[run.end] {
                Some(next) if self.branches[UP][run.end].len() == run.arrivals => {
                    Run { nodes: run.nodes + next.nodes, ..next }
                }
                _ => run,
            };
            let own = &self.branches[DOWN][node];
            let ways = own.iter().map(|branch| {
                (branch, onward(Run { end: branch.other, arrivals: 1, last: Some(branch.chain), nodes: 1 }))
            });
            let Some((first, longest)) = ways.clone().max_by_key(|(_, run)| run.nodes) else { continue };
            if own.len() == 1 {
                runs[node] = Some(longest);
            } else if ways.clone().all(|(_, run)| run.end == longest.end) {
                // Other branches of more than one step are of like standing, and the fork is over their middle.
                let is_alone = ways.clone().filter(|(_, run)| run.nodes == longest.nodes || run.nodes > 2).count() == 1;
                if is_alone && own.iter().all(|branch| branch.weight <= first.weight) {
                    longest
                        .last
                        .into_iter()
                        .chain([first.chain])
                        .for_each(|chain| (self.straight[chain], self.rivals[chain]) = (true, 0));
                }
                self.joins.push([node, longest.end].map(|end| grid.node_vertices[end]));
                let whole = Run { arrivals: ways.map(|(_, run)| run.arrivals).sum(), last: None, ..longest };
                runs[node] = Some(onward(whole));
            }
        }
    }
}

fn branches(job: &Job, grid: &Grid, pulls: &IndexVec<ChainId, bool>, side: Side) -> Lists<Branch, Member> {
    let member =
        |vertex: VertexId| if let Role::Node(node) = grid.vertices[vertex].role { node } else { Member::default() };
    let branch = |chain: ChainId| {
        let own = &grid.chains[chain];
        let (ends, weight) = (grid.ends(chain).map(member), job.edge(own.edge).weight);
        (ends[side.opposite()], Branch { chain, edge: own.edge, other: ends[side], weight, span: grid.span(chain) })
    };
    let mut all: Vec<(Member, Branch)> = Vec::with_capacity(grid.chains.len());
    for &vertex in &grid.node_vertices {
        let (start, stubs) = (all.len(), grid.stubs[side][vertex].iter().filter(|stub| pulls[stub.chain]));
        all.extend(stubs.map(|stub| branch(stub.chain)));
        all[start..].order_by_key(|(_, branch)| (branch.other, branch.chain));
    }
    all.dedup_by(|next, kept| {
        let is_parallel = (next.0, next.1.other) == (kept.0, kept.1.other);
        kept.1.weight += if is_parallel { next.1.weight } else { 0.0 };
        is_parallel
    });
    Lists::new(grid.node_vertices.len(), all.iter().copied())
}
