//! What swimlanes ask of the order: on every level they stand as written.

use super::levels::{self, Constraint, Item, LevelGraph, MemberLevels};
use crate::layout::model::nesting::ROOT;
use crate::layout::model::side::LEFT;

/// Makes lanes of the outermost clusters. No other constraint may put a node of a later lane first.
pub fn constrain(graph: &mut LevelGraph, levels: &MemberLevels, constraints: &mut Vec<(usize, Constraint)>) {
    graph.has_lanes = true;
    let lane = |item: Item| graph.nesting.outwards(graph.home(item)).last();
    for (_, constraint) in constraints.iter_mut() {
        constraint.ordered &= lane(constraint.left) == lane(constraint.right);
    }
    let lanes = graph.nesting.clusters().filter(|&cluster| graph.nesting.parent(cluster) == ROOT);
    let borders: Vec<Item> = lanes.map(|lane| graph.borders(lane)[LEFT]).collect();
    // A node in no lane stands beyond the first or the last, whichever is nearer to its neighbours.
    for node in graph.nodes.ids().filter(|&node| graph.nodes[node].cluster == ROOT) {
        let neighbours =
            graph.links_of(node).flat_map(|link| graph.links[link].ends).filter_map(|end| lane(end.into()));
        let places = neighbours.map(|lane| borders.partition_point(|&border| border < graph.borders(lane)[LEFT]));
        let lean: i64 = places.map(|place| 2 * place as i64 + 1 - borders.len() as i64).sum();
        let [left, right] =
            if lean > 0 { [borders[borders.len() - 1], node.into()] } else { [node.into(), borders[0]] };
        constraints.push((levels[node], Constraint { left, right, ordered: true, weight: 0 }));
    }
    for pair in borders.windows(2) {
        let constraint = Constraint { left: pair[0], right: pair[1], ordered: true, weight: 0 };
        constraints.extend((0..levels::height(levels)).map(|level| (level, constraint)));
    }
}
