//! Hands a graph to the papers' methods, which know nothing of clusters or ties, and repairs what they give back.

use rustc_hash::FxHashMap;

use super::evolutionary::{self, Evolved, Input};
use super::{start, stochastic};
use crate::layout::layered::graph::Part;
use crate::layout::layered::graph::bypass_span;
use crate::layout::layered::graph::levels::{DOWN, Item, Kind, LevelGraph, Order};
use crate::layout::layered::job::Job;
use crate::layout::layered::layering::Levels;
use crate::layout::layered::ranking::Ranking;
use crate::layout::model::report::Report;
use crate::layout::options::Ordering;

/// The result of evolving the whole graph, from which each part takes its order.
pub struct Evolution {
    evolved: Evolved,
    /// The link of each pair of nodes, the lesser first.
    links: FxHashMap<(u32, u32), usize>,
}

impl Evolution {
    /// The method decides levels too, so it runs before the graph is split. `None` if it is not asked for.
    pub fn run(job: &Job, ranking: &Ranking, levels: &Levels, report: &mut Report) -> Option<Self> {
        if job.options.ordering != Ordering::Evolutionary || job.problem.nodes.is_empty() {
            return None;
        }
        if bypass_span(job.problem, &ranking.node_levels(levels).iter().map(|&level| level as u32).collect::<Vec<_>>())
            < u32::MAX
        {
            report.warn("its edges are too long for the evolutionary ordering, so barycenter is used");
            return None;
        }
        let (mut links, mut pairs) = (FxHashMap::default(), Vec::new());
        for edge in job.problem.edges.iter().filter(|edge| edge.tail.node != edge.head.node) {
            let [tail, head] = [&edge.tail, &edge.head].map(|end| end.node.index() as u32);
            links.entry((tail.min(head), tail.max(head))).or_insert_with(|| {
                pairs.push((tail as usize, head as usize));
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

    pub fn order(&self, part: &Part) -> Order {
        let (graph, levels) = (&part.graph, &part.order.levels);
        let global = |node: u32| part.nodes[node as usize].index();
        start::by_keys(graph, levels, |item, level| match graph.kind(item) {
            Kind::Link(link) => {
                let [a, b] = graph.links[link].ends.map(|end| global(end) as u32);
                self.evolved.passing_keys[self.links[&(a.min(b), a.max(b))]][level - graph.passed(link, levels).start]
            }
            _ => self.evolved.node_keys[global(item)],
        })
    }
}

pub fn stochastic(graph: &LevelGraph, levels: &[u32]) -> Order {
    let mut order = start::by_keys_alone(graph, levels, |item, _| f64::from(item));
    // Nodes keep their numbers, and each pass of a link gets one.
    let mut items: Vec<Item> = (0..graph.nodes.len() as Item).collect();
    let mut last_passes: Vec<u32> = graph.links.iter().map(|link| link.ends[0]).collect();
    let mut segments = Vec::new();
    for item in order.rows.iter_mut().flatten() {
        if let Kind::Link(link) = graph.kind(*item) {
            items.push(*item);
            *item = items.len() as u32 - 1;
            segments.push((std::mem::replace(&mut last_passes[link], *item), *item));
        }
    }
    segments.extend(last_passes.into_iter().zip(graph.links.iter().map(|link| link.ends[DOWN])));
    let mut rows: Vec<Vec<usize>> =
        order.rows.iter().map(|row| row.iter().map(|&item| item as usize).collect()).collect();
    stochastic::arrange(&mut rows, &segments.iter().map(|&(a, b)| (a as usize, b as usize)).collect::<Vec<_>>());
    order.rows = rows.iter().map(|row| row.iter().map(|&vertex| items[vertex]).collect()).collect();
    start::enforce_constraints(graph, &mut order);
    order
}
