//! Random level graphs, and slow, obvious counts to hold the fast ones against.

use rand::Rng;

use super::start;
use crate::layout::edges::ports::CENTRE_PORT;
use crate::layout::layered::graph::levels::{CROSSING, Item, LevelGraph, Link, Member, MemberLevels, Node, Order};
use crate::layout::model::nesting::{Nesting, ROOT};
use crate::layout::model::side::{BOTH, UP};
use crate::support::index::Id;
use crate::support::lists::Lists;
use crate::support::random;

/// Twelve nodes on four levels, with bundles, ports and long links, in a random order.
pub fn random_order(seed: u64) -> (LevelGraph, Order) {
    random_order_of(seed, 3, 16)
}

pub fn random_order_of(seed: u64, width: usize, links: usize) -> (LevelGraph, Order) {
    let (random, count) = (&mut random::stream(seed, 0), 4 * width);
    let levels: MemberLevels = (0..count).map(|node| node / width).collect();
    let link = |_| {
        let upper = random.random_range(0..count - width);
        let ends = [upper, random.random_range((upper / width + 1) * width..count)].map(Member::new);
        let (ports, edges) =
            (BOTH.map(|_| CENTRE_PORT + u32::from(random.random_bool(0.15))), random.random_range(1..3));
        Link { ends, ports, has_choice: [false; 2], tail: UP, edges, visible: edges, width: 0.0 }
    };
    let links = (0..links).map(link).collect();
    // Without widths nothing travels sideways, so only crossings count.
    let nodes = vec![Node { width: 0.0, cluster: ROOT, may_change_level: true }; count].into();
    let graph = LevelGraph::new(nodes, links, Nesting::new(vec![ROOT].into()), Lists::default());
    let keys: Vec<f64> = (0..4 * graph.items()).map(|_| random.random()).collect();
    let order = start::by_keys(&graph, &levels, |item, level| keys[4 * item.index() + level]);
    (graph, order)
}

pub fn brute_force_crossing_cost(graph: &LevelGraph, order: &Order) -> f64 {
    // Where a link stands on a level, if it reaches it.
    let place = |(id, link): (_, &Link), level: usize| {
        let end = BOTH.into_iter().find(|&end| order.levels[link.ends[end]] == level);
        let (item, port) = end.map_or((graph.link_item(id), 0), |end| (Item::from(link.ends[end]), link.ports[end]));
        Some((order.rows[level].iter().position(|&other| other == item)?, port))
    };
    let mut cost = 0;
    for level in 1..order.rows.len() {
        let segment = |link: (_, &Link)| Some((place(link, level - 1)?, place(link, level)?, link.1.weight()));
        let segments: Vec<_> = graph.links.entries().filter_map(segment).collect();
        for (a, b) in segments.iter().flat_map(|a| segments.iter().map(move |b| (a, b))) {
            cost += i64::from(a.0 < b.0 && a.1 > b.1) * i64::from(a.2 * b.2);
        }
    }
    cost as f64 / CROSSING
}
