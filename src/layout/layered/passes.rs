//! Tells the invariant checker which passes through foreign clusters the order chose. Any other is a fault of routing.

use std::collections::BTreeSet;

use super::graph::Component;
use super::graph::levels::{Item, Member};
use super::job::Job;
use crate::layout::model::nesting::Scope;
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, UP};
use crate::layout::solution::Route;

/// Notes for each edge of the component how many clusters that hold neither of its ends the order leads it through.
pub fn note(job: &Job, component: &Component, routes: &mut [Route]) {
    let Component { graph, order, .. } = component;
    if graph.nesting.is_flat() {
        return;
    }
    let place = |item: Item, level: usize| order.rows[level].iter().position(|&other| other == item);
    let frame = |cluster: Scope, level: usize| {
        let [left, right] = graph.borders(cluster).map(|border| place(border, level));
        Some([left?, right?])
    };
    let foreign = |ends: PerSide<Member>| {
        let holds = move |cluster| ends.iter().any(|&end| graph.nesting.contains(cluster, graph.nodes[end].cluster));
        graph.nesting.clusters().filter(move |&cluster| !holds(cluster))
    };
    for (id, link) in graph.links.entries() {
        let [top, bottom] = link.ends.map(|end| order.levels[end]);
        let item = |level: usize| {
            let end = BOTH.into_iter().find(|&end| level == [top, bottom][end]);
            end.map_or(graph.link_item(id), |end| link.ends[end].into())
        };
        // In its rows, the link stays left of a cluster that it does not pass, or stays right of it.
        let is_passed = |&cluster: &Scope| {
            let zone = |level| Some(frame(cluster, level)?.map(|border| Some(border) < place(item(level), level)));
            let zones: BTreeSet<PerSide<bool>> = (top..=bottom).filter_map(zone).collect();
            zones.len() > 1 || zones.contains(&[true, false])
        };
        let count = foreign(link.ends).filter(is_passed).count();
        component.bundles[id].iter().for_each(|edge| routes[edge.index()].foreign_passes = count);
    }
    for &edge in &component.flats {
        let ends = component.ends(job.edge(edge)).map(|end| component.member(end.node));
        let level = order.levels[ends[UP]];
        let places = [ends[UP], ends[DOWN]].map(|end| place(end.into(), level));
        let is_between = |&cluster: &Scope| {
            frame(cluster, level)
                .is_some_and(|frame| (places[LEFT] < Some(frame[LEFT])) != (places[RIGHT] < Some(frame[LEFT])))
        };
        routes[edge.index()].foreign_passes = foreign(ends).filter(is_between).count();
    }
}
