//! The order of a row between two levels: each link and border stands where it is halfway, which adds no crossing.

use rustc_hash::FxHashSet;

use crate::layout::edges::ports::{CENTRE_PORT, PORT_RANGE};
use crate::layout::layered::graph::levels::{Item, Kind, LevelGraph, LinkId, Member};
use crate::layout::model::nesting::Scope;
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, Side, UP};
use crate::support::index::IndexVec;
use crate::support::sorting::Sorting;

/// The end at which more of the labelled links below `row` have a node to themselves.
pub fn roomier_side(graph: &LevelGraph, row: &[Item], has_label: impl Fn(LinkId) -> bool) -> Side {
    let links = row.iter().filter_map(|&item| graph.node_of(item)).flat_map(|node| &graph.around[DOWN][node]);
    let labelled = links.filter(|&&link| has_label(link));
    let [upper, lower] =
        BOTH.map(|end| labelled.clone().map(|&link| graph.links[link].ends[end]).collect::<FxHashSet<_>>().len());
    if upper > lower { UP } else { DOWN }
}

/// A guess at the x of each link and border in the rows above and below.
#[derive(Default)]
pub struct Guesses(PerSide<IndexVec<Item, f64>>);

impl Guesses {
    /// `rows` are those two, and the row between has the order of the one that it `follows`, if any. `has_label` tells
    /// the links whose labels lie in it.
    pub fn middle_row(
        &mut self,
        graph: &LevelGraph,
        rows: PerSide<&[Item]>,
        follows: Option<Side>,
        has_label: impl Fn(LinkId) -> bool,
    ) -> Vec<Item> {
        let cluster =
            |&item: &Item| if let Kind::Border(cluster, LEFT) = graph.kind(item) { Some(cluster) } else { None };
        let [above, below] = rows.map(|row| row.iter().filter_map(cluster).collect::<FxHashSet<Scope>>());
        let spanning = &above & &below;
        let mut items = Vec::new();
        for &item in rows[UP] {
            match graph.kind(item) {
                Kind::Node(node) => items.extend(graph.around[DOWN][node].iter().map(|&link| graph.link_item(link))),
                Kind::Border(cluster, _) if !spanning.contains(&cluster) => {}
                _ => items.push(item),
            }
        }
        let place = |item: Item| match (graph.kind(item), follows) {
            (_, Some(side)) => self.0[side][item],
            (Kind::Link(link), _) if has_label(link) => self.outside_end_clusters(graph, link, &spanning),
            _ => self.halfway(item),
        };
        let mut keyed: Vec<_> = items.into_iter().map(|item| (place(item), self.halfway(item), item)).collect();
        keyed.order_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        keyed.into_iter().map(|(.., item)| item).collect()
    }

    fn halfway(&self, item: Item) -> f64 {
        self.0[UP][item].midpoint(self.0[DOWN][item])
    }

    /// A label keeps out of a cluster that its edge is leaving or entering.
    fn outside_end_clusters(&self, graph: &LevelGraph, link: LinkId, spanning: &FxHashSet<Scope>) -> f64 {
        let item = graph.link_item(link);
        let home = graph.home(item);
        let around =
            |end: Member| graph.nesting.outwards(graph.nodes[end].cluster).take_while(|&cluster| cluster != home);
        let clusters = graph.links[link].ends.into_iter().flat_map(around).filter(|cluster| spanning.contains(cluster));
        let beyond = |border: Item, sign: f64| self.0.iter().any(|row| sign * (row[item] - row[border]) > 0.0);
        clusters.map(|cluster| graph.borders(cluster)).fold(self.halfway(item), |x, [left, right]| {
            match (beyond(left, -1.0), beyond(right, 1.0)) {
                (true, false) => x.min(self.halfway(left) - 0.25),
                (false, true) => x.max(self.halfway(right) + 0.25),
                _ => x,
            }
        })
    }

    /// `x` has the middle of each item of the row.
    pub fn guess(&mut self, graph: &LevelGraph, row: &[Item], side: Side, x: &[f32]) {
        let guesses = &mut self.0[side];
        if guesses.is_empty() {
            *guesses = IndexVec::filled(0.0, graph.items());
        }
        let width = |item: Item| f64::from(graph.width(item).max(2.0));
        for (&item, &x) in row.iter().zip(x) {
            let left = f64::from(x) - width(item) / 2.0;
            let at = |port: u32| left + width(item) * f64::from(port) / f64::from(PORT_RANGE);
            guesses[item] = at(CENTRE_PORT);
            if let Kind::Node(node) = graph.kind(item) {
                for &link in &graph.around[side.opposite()][node] {
                    guesses[graph.link_item(link)] = at(graph.links[link].ports[side]);
                }
            }
        }
    }
}
