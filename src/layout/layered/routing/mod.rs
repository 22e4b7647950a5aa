//! Gives each edge its curve, by the router of its style.
//!
//! Needs placed components and their lines. Leaves one curve for each edge.

mod ends;
mod fan;
mod flats;
mod orthogonal;
mod port_stubs;
mod rim;
mod site;
mod splines;
mod straight;

pub use self::orthogonal::Tracks;
use self::site::Site;
use super::job::Job;
use super::placement::Placed;
use super::placement::lines::Lines;
use crate::geometry::Point;
use crate::layout::caps::MOST_SEEN;
use crate::layout::edges::sketch::{Path, Sketch};
use crate::layout::labels::titles;
use crate::layout::model::nesting;
use crate::layout::problem::EdgeStyle;
use crate::layout::solution::Frame;
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;
use crate::support::threads::map_all;

pub fn route(job: &Job, all: &[Placed], tracks: &[Tracks], lines: &Lines) -> Sketch {
    let problem = job.problem;
    let routed = map_all((0..all.len()).collect(), job.is_worth_threads(), |number| {
        let placed = &all[number];
        if placed.component.is_lone() && placed.grid.loops.is_empty() {
            return Default::default();
        }
        let site = Site::new(job, placed, lines, number);
        let paths = route_component(&site, &tracks[number]);
        let frames = frame_clusters(&site, &paths);
        (paths, frames)
    });
    let mut sketch = Sketch {
        centres: vec![Point::default(); problem.nodes.len()],
        frames: vec![None; problem.clusters.len()],
        paths: Vec::with_capacity(problem.edges.len()),
    };
    for (placed, (paths, frames)) in all.iter().zip(routed) {
        for (node, &vertex) in placed.component.nodes.iter().zip(&placed.grid.node_vertices) {
            sketch.centres[node.index()] = Point::new(placed.x[vertex], lines.lines[placed.grid.line_of(vertex)].y);
        }
        for (cluster, frame) in
            placed.component.clusters.iter().filter_map(|&scope| nesting::cluster(scope)).zip(frames)
        {
            sketch.frames[cluster.index()] = Some(frame);
        }
        sketch.paths.extend(paths);
    }
    sketch.paths.order_by_key(|path| path.edge);
    sketch
}

fn route_component(site: &Site, tracks: &Tracks) -> Vec<Path> {
    let flats: Vec<Path> = site.grid.flats.iter().map(|flat| flats::route(site, flat)).collect();
    let mut paths = match site.job.style() {
        EdgeStyle::Spline | EdgeStyle::Polyline | EdgeStyle::None => splines::route(site),
        EdgeStyle::Line | EdgeStyle::Curved => straight::route(site),
        EdgeStyle::Orthogonal => orthogonal::route(site, tracks, &flats),
    };
    paths.extend(flats);
    paths.extend(site.grid.loops.iter().map(|(vertex, path)| path.shifted(site.centre(*vertex))));
    paths
}

/// The frame of each cluster of the component, with its title out of the way of the edges.
fn frame_clusters(site: &Site, paths: &[Path]) -> Vec<Frame> {
    let (job, component) = (site.job, &site.placed.component);
    let nesting = &component.graph.nesting;
    if nesting.is_flat() {
        return Vec::new();
    }
    let crossings = paths.iter().filter(|path| !job.edge(path.edge).invisible).flat_map(|path| {
        let ends = [&job.edge(path.edge).tail, &job.edge(path.edge).head];
        let homes = ends.map(|end| component.graph.nodes[component.member(end.node)].cluster);
        let common = nesting.common(homes[0], homes[1]);
        ends.into_iter().zip(homes).flat_map(move |(end, home)| {
            let left = nesting.outwards(home).take_while(move |&cluster| cluster != common).take(MOST_SEEN);
            let is_cut_off = move |cluster| {
                end.cluster.is_some() && job.nesting.contains(nesting::number(end.cluster), component.clusters[cluster])
            };
            left.filter(move |&cluster| !is_cut_off(cluster)).map(|cluster| (cluster, &path.curve[..]))
        })
    });
    let curves = Lists::new(nesting.len(), crossings);
    let frame = |cluster| {
        let (rect, title) = (site.frames[cluster], component.cluster(job, cluster).title);
        Frame {
            rect,
            title: title.map(|title| titles::place(title, rect, job.direction(), curves[cluster].iter().copied())),
        }
    };
    nesting.clusters().map(frame).collect()
}
