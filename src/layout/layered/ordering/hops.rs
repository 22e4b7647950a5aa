//! Moves of whole clusters. An edge runs through a foreign cluster if that stands between its ends for all their levels,
//! and no move of a node can mend that.

use super::cost::Scorer;
use super::sorter::Sorter;
use super::strip::Segment;
use crate::layout::layered::graph::levels::{Kind, LevelGraph, LinkId, Member, Order};
use crate::layout::model::nesting::Scope;
use crate::layout::model::side::LEFT;
use crate::support::index::IndexVec;

/// A cluster goes to the other side of something with the same parent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Hop {
    cluster: Scope,
    over: Hurdle,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Hurdle {
    Cluster(Scope),
    Node(Member),
}

/// A hop that has not been `tried`, and puts a foreign cluster and the end of a link that enters it the other way round.
/// The scorer has just scored the order.
pub fn next(scorer: &Scorer, tried: &[Hop]) -> Option<Hop> {
    let (graph, nesting) = (scorer.graph, &scorer.graph.nesting);
    let hops = |(link, foreign): (LinkId, Scope)| {
        graph.links[link].ends.into_iter().flat_map(move |end| {
            let home = graph.nodes[end].cluster;
            let common = nesting.common(home, foreign);
            let [own, other] =
                [home, foreign].map(|inner| nesting.outwards(inner).take_while(|&at| at != common).last());
            let away = other.map(|cluster| Hop { cluster, over: own.map_or(Hurdle::Node(end), Hurdle::Cluster) });
            [away, own.zip(other).map(|(cluster, other)| Hop { cluster, over: Hurdle::Cluster(other) })]
        })
    };
    let all = scorer.counter.strips.iter().flat_map(|strip| trespasses(graph, strip));
    all.flat_map(hops).flatten().find(|hop| !tried.contains(hop))
}

/// The links of a strip that cross a border of a cluster that holds neither of their ends, each with the first such.
fn trespasses<'a>(graph: &'a LevelGraph, strip: &'a [Segment]) -> impl Iterator<Item = (LinkId, Scope)> {
    let cluster_of = |segment: &'a Segment| match graph.kind(segment.item) {
        Kind::Border(cluster, _) => Some((cluster, segment)),
        _ => None,
    };
    let borders: Vec<(Scope, &Segment)> = strip.iter().filter_map(cluster_of).collect();
    strip.iter().filter_map(move |segment| {
        let Kind::Link(link) = graph.kind(segment.item) else { return None };
        let above = borders.partition_point(|(_, border)| border.near < segment.near);
        let below = borders.partition_point(|(_, border)| border.far < segment.far);
        let mut crossed = borders[above.min(below)..above.max(below)].iter();
        crossed.find(|&&(cluster, _)| graph.ends_within(link)(cluster) == 0).map(|&(cluster, _)| (link, cluster))
    })
}

/// The order after the hop. All else keeps about its x, so the links of the cluster are yet to be laid anew.
pub fn take(scorer: &Scorer, order: &Order, hop: Hop) -> Order {
    let (graph, x) = (scorer.graph, &scorer.geometry.x);
    let (mut tallies, mut hurdle) = (IndexVec::filled((0.0, 0.0), graph.nesting.len()), 0.0);
    for (&item, &x) in order.rows.iter().flatten().zip(x.iter().flatten()) {
        match graph.kind(item) {
            Kind::Border(cluster, side) => {
                tallies[cluster] = (tallies[cluster].0 + x, tallies[cluster].1 + 2.0 * f32::from(side == LEFT));
            }
            Kind::Node(node) if hop.over == Hurdle::Node(node) => hurdle = x,
            _ => {}
        }
    }
    let mut sorter = Sorter::new(graph);
    let keys = &mut sorter.cluster_keys;
    *keys = tallies.iter().map(|(sum, count)| sum / count).collect();
    let hurdle = if let Hurdle::Cluster(other) = hop.over { keys[other] } else { hurdle };
    keys[hop.cluster] = hurdle + (hurdle - keys[hop.cluster]).signum();
    let mut order = order.clone();
    sorter.sort_all(graph, &mut order, |level, position, _| x[level][position]);
    order
}
