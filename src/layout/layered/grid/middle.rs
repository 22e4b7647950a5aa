//! The order of a row between two levels: each link and border stands where it is halfway, which adds no crossing.

use rustc_hash::FxHashSet;

use crate::layout::edges::ports::{CENTRE_PORT, PORT_RANGE};
use crate::layout::layered::graph::levels::{DOWN, Item, Kind, LevelGraph, UP};

/// A guess at the x of each link and border in the rows above and below.
#[derive(Default)]
pub struct Guesses([Vec<f64>; 2]);

impl Guesses {
    /// `rows` are those two. `has_waist` tells the links whose labels lie between them.
    pub fn middle_row(
        &mut self,
        graph: &LevelGraph,
        rows: &[Vec<Item>],
        has_waist: impl Fn(usize) -> bool,
    ) -> Vec<Item> {
        for side in [UP, DOWN] {
            self.guess(graph, &rows[side], side);
        }
        let clusters_in = |row: &[Item]| -> FxHashSet<u32> {
            row.iter()
                .filter_map(|&item| if let Kind::Left(cluster) = graph.kind(item) { Some(cluster) } else { None })
                .collect()
        };
        let spanning = &clusters_in(&rows[UP]) & &clusters_in(&rows[DOWN]);
        let mut wires = Vec::new();
        for &item in &rows[UP] {
            match graph.kind(item) {
                Kind::Node(node) => wires.extend(graph.around[DOWN][node].iter().map(|&link| graph.link_item(link))),
                Kind::Left(cluster) | Kind::Right(cluster) if !spanning.contains(&cluster) => {}
                _ => wires.push(item),
            }
        }
        let place = |wire: Item| match graph.kind(wire) {
            Kind::Link(link) if has_waist(link) => self.outside_end_clusters(graph, link, &spanning),
            _ => self.halfway(wire),
        };
        let mut keyed: Vec<_> = wires.into_iter().map(|wire| (place(wire), self.halfway(wire), wire)).collect();
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        keyed.into_iter().map(|(.., wire)| wire).collect()
    }

    fn halfway(&self, wire: Item) -> f64 {
        self.0[UP][wire as usize].midpoint(self.0[DOWN][wire as usize])
    }

    /// A label keeps out of a cluster that its edge is leaving or entering.
    fn outside_end_clusters(&self, graph: &LevelGraph, link: usize, spanning: &FxHashSet<u32>) -> f64 {
        let wire = graph.link_item(link as u32);
        let home = graph.home(wire);
        let around =
            |end: u32| graph.nesting.outwards(graph.nodes[end as usize].cluster).take_while(|&cluster| cluster != home);
        let clusters = graph.links[link].ends.into_iter().flat_map(around).filter(|cluster| spanning.contains(cluster));
        let beyond =
            |border: Item, sign: f64| self.0.iter().any(|row| sign * (row[wire as usize] - row[border as usize]) > 0.0);
        clusters.map(|cluster| graph.borders(cluster)).fold(self.halfway(wire), |x, [left, right]| {
            match (beyond(left, -1.0), beyond(right, 1.0)) {
                (true, false) => x.min(self.halfway(left) - 0.25),
                (false, true) => x.max(self.halfway(right) + 0.25),
                _ => x,
            }
        })
    }

    /// Packs the row about x = 0.
    fn guess(&mut self, graph: &LevelGraph, row: &[Item], side: usize) {
        let guesses = &mut self.0[side];
        guesses.resize(graph.items(), 0.0);
        let width = |item: Item| f64::from(graph.width(item).max(2));
        let mut left = -row.iter().map(|&item| width(item)).sum::<f64>() / 2.0;
        for &item in row {
            let at = |port: u32| left + width(item) * f64::from(port) / f64::from(PORT_RANGE);
            guesses[item as usize] = at(CENTRE_PORT);
            if let Kind::Node(node) = graph.kind(item) {
                for &link in &graph.around[1 - side][node] {
                    guesses[graph.link_item(link) as usize] = at(graph.links[link as usize].ports[side]);
                }
            }
            left += width(item);
        }
    }
}
