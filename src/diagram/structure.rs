//! What subgraphs and shared names ask of the layout: clusters, rank sets, groups, and edges that end together.

use rustc_hash::FxHashMap;

use super::cluster::Cluster;
use super::reader::{Context, Reader};
use super::settings::DIRECTIONS;
use crate::diagnostics::{Error, Quoted};
use crate::graph::{Object, ROOT, SubgraphId};
use crate::ids::ClusterId;
use crate::layout::Problem;
use crate::layout::problem::{self, Direction, EdgeOrder, RankKind, RankSet};
use crate::limits;

const RANK_KINDS: [(&str, RankKind); 5] = [
    ("same", RankKind::Same),
    ("min", RankKind::Min),
    ("source", RankKind::Source),
    ("max", RankKind::Max),
    ("sink", RankKind::Sink),
];
const EDGE_ORDERS: [(&str, EdgeOrder); 2] = [("out", EdgeOrder::Out), ("in", EdgeOrder::In)];
const CLUSTER_MODES: [(&str, bool); 3] = [("local", true), ("global", false), ("none", false)];
const DEFAULT_MARGIN: f64 = 8.0;

pub struct Structure<'g> {
    has_clusters: bool,
    ranks_globally: bool,
    compound: bool,
    edge_order: Option<EdgeOrder>,
    clusters_by_name: FxHashMap<&'g str, ClusterId>,
    /// Numbers the values of `group`, `samehead` and `sametail`.
    numbers: FxHashMap<(&'static str, &'g str), u32>,
}

impl<'g> Structure<'g> {
    pub fn read(root: &mut Reader<'g, '_>) -> Self {
        Self {
            has_clusters: root.keyword("clusterrank", &CLUSTER_MODES).unwrap_or(true),
            ranks_globally: root.is_set("newrank"),
            compound: root.is_set("compound"),
            edge_order: root.keyword("ordering", &EDGE_ORDERS),
            clusters_by_name: FxHashMap::default(),
            numbers: FxHashMap::default(),
        }
    }

    pub fn constrain_node(&mut self, node: &mut problem::Node, reader: &mut Reader<'g, '_>) {
        node.group = self.number("group", reader);
        node.edge_order = self.edge_order.or_else(|| reader.keyword("ordering", &EDGE_ORDERS));
        node.sort_value = sort_value(reader);
    }

    /// Adds the clusters and the rank sets to a problem that has its nodes.
    pub fn add_subgraphs(&mut self, problem: &mut Problem, context: &mut Context<'g>) -> Result<Vec<Cluster>, Error> {
        let graph = context.graph;
        let mut clusters = Vec::new();
        let mut innermost = vec![None; graph.subgraphs.len()];
        for id in graph.subgraphs_depth_first().skip(1) {
            let subgraph = &graph.subgraphs[id];
            let around = innermost[subgraph.parent.unwrap_or(ROOT)];
            innermost[id] = context.read(Object::Subgraph(id), |reader| {
                let named_so =
                    subgraph.name().get(.."cluster".len()).is_some_and(|start| start.eq_ignore_ascii_case("cluster"));
                let is_cluster = self.has_clusters && (named_so || reader.is_set("cluster"));
                // Only under `newrank` does `dot` make one row of a cluster.
                let counts = |kind: &RankKind| *kind != RankKind::Same || !is_cluster || self.ranks_globally;
                if let Some(kind) = reader.keyword("rank", &RANK_KINDS).filter(counts) {
                    let mut nodes = subgraph.nodes.clone();
                    nodes.retain(|node| !is_cluster || problem.nodes[node.index()].cluster == around);
                    let is_cluster = is_cluster && !self.ranks_globally;
                    problem.rank_sets.extend((!nodes.is_empty()).then_some(RankSet {
                        kind,
                        nodes,
                        within: around,
                        is_cluster,
                    }));
                }
                if let Some(order) = reader.keyword("ordering", &EDGE_ORDERS).filter(|_| self.edge_order.is_none()) {
                    subgraph.nodes.iter().for_each(|node| problem.nodes[node.index()].edge_order = Some(order));
                }
                if !is_cluster {
                    return around;
                }
                clusters.push(self.add_cluster(id, around, problem, reader));
                Some(ClusterId::new(clusters.len() - 1))
            })?;
        }
        Ok(clusters)
    }

    fn add_cluster(
        &mut self,
        id: SubgraphId,
        parent: Option<ClusterId>,
        problem: &mut Problem,
        reader: &mut Reader<'g, '_>,
    ) -> Cluster {
        let graph = reader.context.graph;
        let (cluster, own_id) = (Cluster::read(id, reader), ClusterId::new(problem.clusters.len()));
        problem.clusters.push(problem::Cluster {
            parent,
            margin: reader.number("margin", 0.0..=limits::LONGEST_LENGTH).unwrap_or(DEFAULT_MARGIN),
            title: cluster.caption.as_ref().map(|caption| caption.title),
            direction: reader.attributes.own.get("rankdir").and_then(|value| direction(&value.text)),
            sort_value: sort_value(reader),
            packing: None,
        });
        self.clusters_by_name.entry(graph.subgraphs[id].name()).or_insert(own_id);
        for &node in &graph.subgraphs[id].nodes {
            let home = &mut problem.nodes[node.index()].cluster;
            if *home == parent {
                *home = Some(own_id);
            } else if !reader.context.warnings.is_full() {
                reader.warn(format!(
                    "{} is in an earlier cluster already, and stays there",
                    graph.describe(Object::Node(node))
                ));
            }
        }
        cluster
    }

    pub fn constrain_edge(&mut self, edge: &mut problem::Edge, problem: &Problem, reader: &mut Reader<'g, '_>) {
        edge.tail.shared = self.number("sametail", reader);
        edge.head.shared = self.number("samehead", reader);
        if !self.compound {
            return;
        }
        for (name, end) in [("ltail", &mut edge.tail), ("lhead", &mut edge.head)] {
            let Some(text) = reader.text(name) else { continue };
            let holds = |cluster, node: crate::ids::NodeId| {
                let parent = |inner: &ClusterId| problem.clusters[inner.index()].parent;
                std::iter::successors(problem.nodes[node.index()].cluster, parent).any(|around| around == cluster)
            };
            let why = match self.clusters_by_name.get(text) {
                None => "there is no such cluster",
                Some(&cluster) if !holds(cluster, end.node) => "that end of the edge is not in the cluster",
                Some(&cluster) => {
                    end.cluster = Some(cluster);
                    continue;
                }
            };
            reader.warn(format!("{name}={} is ignored: {why}", Quoted(text)));
        }
    }

    fn number(&mut self, attribute: &'static str, reader: &mut Reader<'g, '_>) -> Option<u32> {
        let fresh = self.numbers.len() as u32;
        Some(*self.numbers.entry((attribute, reader.text(attribute)?)).or_insert(fresh))
    }
}

/// An unknown word gets no warning, since a cluster's direction seldom counts.
fn direction(word: &str) -> Option<Direction> {
    DIRECTIONS.iter().find(|entry| entry.0.eq_ignore_ascii_case(word.trim())).map(|entry| entry.1)
}

fn sort_value(reader: &mut Reader<'_, '_>) -> i32 {
    reader.number("sortv", f64::from(i32::MIN)..=f64::from(i32::MAX)).unwrap_or_default() as i32
}
