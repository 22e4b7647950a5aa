//! Hands a graph to the papers' methods, which know nothing of clusters or constraints, and repairs what they give back.

use rustc_hash::FxHashMap;

use super::evolutionary::{self, Evolved, Input};
use super::{start, stochastic};
use crate::layout::layered::graph::levels::{Item, Kind, LevelGraph, Member, MemberLevels, Order};
use crate::layout::layered::graph::{Component, bypass_span};
use crate::layout::layered::job::Job;
use crate::layout::layered::layering::Levels;
use crate::layout::layered::ranking::Ranking;
use crate::layout::model::report::Report;
use crate::layout::model::side::{DOWN, UP};
use crate::layout::options::Ordering;
use crate::support::index::{Id, IndexVec};

/// The result of evolving the whole graph, from which each component takes its order.
pub struct Evolution {
    evolved: Evolved,
    /// The link of each pair of nodes, the lesser first.
    links: FxHashMap<(usize, usize), usize>,
}

impl Evolution {
    /// The method decides levels too, so it runs before the graph is split. `None` if it is not asked for.
    pub fn run(job: &Job, ranking: &Ranking, levels: &Levels, report: &mut Report) -> Option<Self> {
        if job.options.ordering != Ordering::Evolutionary || job.problem.nodes.is_empty() {
            return None;
        }
        if bypass_span(job.problem, &ranking.node_levels(levels)).is_some() {
            report.warn("its edges are too long for the evolutionary ordering, so barycenter is used");
            return None;
        }
        let (mut links, mut pairs) = (FxHashMap::default(), Vec::new());
        for edge in job.problem.edges.iter().filter(|edge| edge.tail.node != edge.head.node) {
            let [tail, head] = [&edge.tail, &edge.head].map(|end| end.node.index());
            links.entry((tail.min(head), tail.max(head))).or_insert_with(|| {
                pairs.push((tail, head));
                pairs.len() - 1
            });
        }
        let steered = !job.nesting.is_flat() || job.goal.is_narrow() || job.pinned_nodes().contains(&true);
        let input = Input { dag: &ranking.dag, set_of: &ranking.set_of, links: &pairs, levels, levels_fixed: steered };
        Some(Self { evolved: evolutionary::evolve(&input, job.options), links })
    }

    pub fn levels(&self) -> &Levels {
        &self.evolved.levels
    }

    pub fn order(&self, component: &Component) -> Order {
        let (graph, levels) = (&component.graph, &component.order.levels);
        let global = |node: Member| component.nodes[node].index();
        start::by_keys(graph, levels, |item, level| match graph.kind(item) {
            Kind::Link(link) => {
                let [a, b] = graph.links[link].ends.map(global);
                self.evolved.passing_keys[self.links[&(a.min(b), a.max(b))]][level - graph.passed(link, levels).start]
            }
            Kind::Node(node) => self.evolved.node_keys[global(node)],
            Kind::Border(..) => 0.0,
        })
    }
}

pub fn stochastic(graph: &LevelGraph, levels: &MemberLevels) -> Order {
    let mut order = start::by_keys_alone(graph, levels, |item, _| item.index() as f64);
    // Nodes keep their numbers, and each dummy of a link gets one.
    let mut items: Vec<Item> = graph.nodes.ids().map(Item::from).collect();
    let mut last_dummies: IndexVec<_, usize> = graph.links.iter().map(|link| link.ends[UP].index()).collect();
    let mut segments = Vec::new();
    let mut number = |&item: &Item| {
        let Kind::Link(link) = graph.kind(item) else { return item.index() };
        let dummy = items.len();
        items.push(item);
        segments.push((std::mem::replace(&mut last_dummies[link], dummy), dummy));
        dummy
    };
    let mut rows: Vec<Vec<usize>> = order.rows.iter().map(|row| row.iter().map(&mut number).collect()).collect();
    segments.extend(last_dummies.iter().zip(&graph.links).map(|(&last, link)| (last, link.ends[DOWN].index())));
    stochastic::arrange(&mut rows, &segments);
    order.rows = rows.iter().map(|row| row.iter().map(|&vertex| items[vertex]).collect()).collect();
    start::enforce_constraints(graph, &mut order);
    order
}
