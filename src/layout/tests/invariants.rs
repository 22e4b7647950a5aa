//! What holds for every drawing, whatever the graph and the options.

use super::Drawn;
use crate::geometry::{Point, Rect};
use crate::layout::model::nesting::{self, Nesting, Scope};
use crate::layout::problem::{EdgeStyle, RankKind};
use crate::support::index::Id;

/// Rounding, and what flattening a curve loses.
const SLACK: f64 = 0.5;

pub fn faults(drawn: &Drawn) -> Vec<String> {
    let mut faults = Vec::new();
    let mut report = |holds: bool, fault: &dyn Fn() -> String| faults.extend((!holds).then(fault));
    nodes_are_apart(drawn, &mut report);
    clusters_hold_their_own(drawn, &mut report);
    edges_join_their_ends(drawn, &mut report);
    labels_are_clear(drawn, &mut report);
    ranks_are_shared(drawn, &mut report);
    faults
}

type Report<'a> = dyn FnMut(bool, &dyn Fn() -> String) + 'a;

fn encloses(outer: Rect, inner: Rect) -> bool {
    outer.grown(SLACK).contains(inner.min) && outer.grown(SLACK).contains(inner.max)
}

fn canvas(drawn: &Drawn) -> Rect {
    Rect::at(Point::default(), drawn.layout.size)
}

fn nodes_are_apart(drawn: &Drawn, report: &mut Report) {
    for (node, name) in drawn.names.iter().enumerate() {
        report(encloses(canvas(drawn), drawn.body(node)), &|| format!("{name} is off the canvas"));
        for (other, other_name) in drawn.names[..node].iter().enumerate() {
            report(!drawn.body(node).grown(-SLACK).overlaps(drawn.body(other)), &|| {
                format!("{name} overlaps {other_name}")
            });
        }
    }
}

fn clusters_hold_their_own(drawn: &Drawn, report: &mut Report) {
    let nesting = Nesting::of(&drawn.problem);
    let frames = || drawn.layout.clusters.iter().zip(1usize..).filter_map(|(frame, number)| Some((number, (*frame)?)));
    for (cluster, frame) in frames() {
        report(encloses(canvas(drawn), frame.rect), &|| format!("cluster {cluster} is off the canvas"));
        let title =
            frame.title.zip(drawn.problem.clusters[cluster - 1].title).map(|(at, title)| Rect::around(at, title.size));
        // A title that gives way to an edge may slide until only its text is inside.
        report(title.is_none() || encloses(frame.rect, drawn.title(cluster - 1)), &|| {
            format!("cluster {cluster} is too small for its title")
        });
        for (node, name) in drawn.names.iter().enumerate() {
            let body = drawn.body(node);
            let belongs = nesting.contains(Scope::new(cluster), nesting::number(drawn.problem.nodes[node].cluster));
            let placed = if belongs { encloses(frame.rect, body) } else { !frame.rect.grown(-SLACK).overlaps(body) };
            report(placed, &|| format!("{name} is on the wrong side of cluster {cluster}"));
            report(title.is_none_or(|title| !title.grown(-SLACK).overlaps(body)), &|| format!("{name} covers a title"));
        }
        for (other, outer) in frames().take_while(|&(other, _)| other < cluster) {
            let placed = if nesting.contains(Scope::new(other), Scope::new(cluster)) {
                encloses(outer.rect, frame.rect)
            } else {
                !outer.rect.overlaps(frame.rect)
            };
            report(placed, &|| format!("clusters {other} and {cluster} overlap"));
        }
    }
}

fn edges_join_their_ends(drawn: &Drawn, report: &mut Report) {
    let style = drawn.problem.settings.edge_style;
    for (index, edge) in drawn.problem.edges.iter().enumerate().filter(|_| style != EdgeStyle::None) {
        let [tail, head] = [&edge.tail, &edge.head].map(|end| end.node.index());
        let name = format!("edge {index}, {} -> {},", drawn.names[tail], drawn.names[head]);
        let (curve, line) = (&drawn.layout.edges[index].curve, drawn.line(index));
        report(curve.len() >= 4 && curve.len() % 3 == 1, &|| format!("{name} is no chain of Béziers"));
        report(line.iter().all(|&point| canvas(drawn).grown(SLACK).contains(point)), &|| {
            format!("{name} leaves the canvas")
        });
        for (end, tip) in [&edge.tail, &edge.head].into_iter().zip(drawn.ends(index)) {
            let target = end.cluster.map_or(drawn.body(end.node.index()), |cluster| drawn.frame(cluster.index()));
            report(target.grown(SLACK).contains(tip), &|| format!("{name} is loose"));
        }
        if edge.invisible || matches!(style, EdgeStyle::Line | EdgeStyle::Curved) {
            continue;
        }
        for other in (0..drawn.names.len())
            .filter(|&other| other != tail && other != head && !drawn.problem.nodes[other].invisible)
        {
            let (body, node) = (drawn.body(other), &drawn.problem.nodes[other]);
            let pieces = line.windows(2).filter_map(|pair| Rect::clip(body.grown(-SLACK), pair[0], pair[1]));
            let mut samples =
                pieces.flat_map(|[from, to]| (0..=8).map(move |step| from.lerp(to, f64::from(step) / 8.0)));
            let clear = samples.all(|point| !node.contains((point - body.centre()) * 1.03));
            report(clear, &|| format!("{name} runs through {}", drawn.names[other]));
        }
    }
}

fn labels_are_clear(drawn: &Drawn, report: &mut Report) {
    let labels = drawn.labels();
    for (index, label) in labels.iter().enumerate() {
        report(encloses(canvas(drawn), *label), &|| format!("label {index} is off the canvas"));
        let visible = (0..drawn.names.len()).filter(|&node| !drawn.problem.nodes[node].invisible);
        let mut others = visible.map(|node| drawn.body(node)).chain(labels[..index].iter().copied());
        report(others.all(|other| !label.grown(-1.0).overlaps(other)), &|| {
            format!("label {index} covers a node or a label")
        });
    }
}

fn ranks_are_shared(drawn: &Drawn, report: &mut Report) {
    let level =
        |node: crate::NodeId| drawn.problem.settings.direction.inward(drawn.layout.nodes[node.index()].centre).y;
    for set in drawn.problem.rank_sets.iter().filter(|set| set.kind == RankKind::Same) {
        report(set.nodes.windows(2).all(|pair| (level(pair[0]) - level(pair[1])).abs() < SLACK), &|| {
            "a rank set is split".into()
        });
    }
}
