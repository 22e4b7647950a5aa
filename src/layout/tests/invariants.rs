//! What holds for every drawing, whatever the graph and the options.

use super::Drawn;
use crate::geometry::{Point, Rect};
use crate::layout::model::nesting::{self, Nesting, Scope};
use crate::layout::options::{EngineKind, Layering};
use crate::layout::problem::{Edge, EdgeStyle, End, Overlap, RankKind, RankSet};
use crate::support::index::Id;

/// Rounding, and what flattening a curve loses.
const SLACK: f64 = 0.5;

pub fn faults(drawn: &Drawn) -> Vec<String> {
    let mut faults = Vec::new();
    let mut report = |holds: bool, fault: &dyn Fn() -> String| faults.extend((!holds).then(fault));
    nodes_are_apart(drawn, &mut report);
    clusters_hold_their_own(drawn, &mut report);
    edges_join_their_ends(drawn, true, &mut report);
    labels_are_clear(drawn, &mut report);
    ranks_are_shared(drawn, &mut report);
    edges_follow_the_flow(drawn, &mut report);
    faults.extend(unpaid_trespasses(drawn));
    faults
}

/// As `faults`, for an engine without levels, whose graph may ask for nodes that overlap or wall an edge in.
pub fn unexcused_faults(drawn: &Drawn) -> Vec<String> {
    let Drawn { problem, options, layout, .. } = drawn;
    let overlap = problem.settings.spacing.overlap;
    let pins = problem.nodes.iter().filter(|node| node.position.is_some_and(|position| position.is_pinned)).count();
    let may_overlap = match options.engine {
        EngineKind::Layered => return faults(drawn),
        EngineKind::Packed => false,
        // A sliver is drawn at the least size of a node.
        EngineKind::Treemap => layout.tiles.iter().any(|tile| tile.width.min(tile.height) < 2.0),
        _ => overlap == Overlap::Keep || (pins > 1 && !overlap.moves_pins()),
    };
    let is_walled_in = layout.warnings.iter().any(|warning| warning.message.contains("no way round"));
    let mut faults = Vec::new();
    let mut report = |holds: bool, fault: &dyn Fn() -> String| faults.extend((!holds).then(fault));
    edges_join_their_ends(drawn, !may_overlap && !is_walled_in, &mut report);
    if !may_overlap {
        nodes_are_apart(drawn, &mut report);
    }
    // Tiles leave no room for labels outside them, and may be narrower than a title.
    if !may_overlap && options.engine != EngineKind::Treemap {
        clusters_hold_their_own(drawn, &mut report);
        labels_are_clear(drawn, &mut report);
    }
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

fn edges_join_their_ends(drawn: &Drawn, go_round_nodes: bool, report: &mut Report) {
    let style = drawn.problem.settings.edge_style;
    for (index, edge) in drawn.problem.edges.iter().enumerate().filter(|_| style != EdgeStyle::None) {
        let [tail, head] = [&edge.tail, &edge.head].map(|end| end.node.index());
        let name = drawn.describe(index);
        let (curve, line) = (&drawn.layout.edges[index].curve, drawn.line(index));
        report(curve.len() >= 4 && curve.len() % 3 == 1, &|| format!("{name} is no chain of Béziers"));
        report(line.iter().all(|&point| canvas(drawn).grown(SLACK).contains(point)), &|| {
            format!("{name} leaves the canvas")
        });
        for (end, tip) in [&edge.tail, &edge.head].into_iter().zip(drawn.ends(index)) {
            let target = end.cluster.map_or(drawn.body(end.node.index()), |cluster| drawn.frame(cluster.index()));
            report(target.grown(SLACK).contains(tip), &|| format!("{name} is loose"));
        }
        if edge.invisible || !go_round_nodes || matches!(style, EdgeStyle::Line | EdgeStyle::Curved) {
            continue;
        }
        for other in (0..drawn.names.len())
            .filter(|&other| other != tail && other != head && !drawn.problem.nodes[other].invisible)
        {
            let (body, node) = (drawn.body(other), &drawn.problem.nodes[other]);
            let core = body.grown(-SLACK.min(node.size.width.min(node.size.height) / 4.0));
            let pieces = line.windows(2).filter_map(|pair| core.clip(pair[0], pair[1]));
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

/// An edge points along the flow over at least its `minlen`, unless something else asks for the opposite.
fn edges_follow_the_flow(drawn: &Drawn, report: &mut Report) {
    let Drawn { problem, options, layout, .. } = drawn;
    let has_own_directions = options.cluster_rankdir && problem.clusters.iter().any(|one| one.direction.is_some());
    if options.engine != EngineKind::Layered || options.reverse_edges || has_own_directions {
        return;
    }
    let nesting = Nesting::of(problem);
    for (index, edge) in problem.edges.iter().enumerate().filter(|(_, edge)| binds(drawn, &nesting, edge)) {
        let [tail, head] = [&edge.tail, &edge.head].map(|end| layout.nodes[end.node.index()]);
        let (Some(from), Some(to)) = (tail.level, head.level) else { continue };
        let name = drawn.describe(index);
        // Where clusters are ranked alone, an edge between them may be too short, at a price.
        let yields = !problem.settings.ranks_globally
            && options.layering == Layering::Auto
            && home(drawn, edge.tail.node.index()) != home(drawn, edge.head.node.index());
        let least = edge.min_length as usize;
        let is_excused = || {
            let followers = followers(drawn, &nesting, edge);
            let is_opposed = followers[edge.tail.node.index()];
            let is_turned_whole = to + least <= from || share_a_rank(drawn, edge);
            (is_opposed && (is_turned_whole || yields)) || (yields && is_outweighed(drawn, edge, &followers))
        };
        report(from + least <= to || is_excused(), &|| format!("{name} goes from level {from} to {to}"));
        let advance = problem.direction().inward(head.centre - tail.centre).y;
        // A fitted drawing may be wrapped into columns.
        report(from >= to || advance > 0.0 || layout.fitted_to.is_some(), &|| {
            format!("{name} is drawn against its levels")
        });
    }
}

fn home(drawn: &Drawn, node: usize) -> Scope {
    nesting::number(drawn.problem.nodes[node].cluster)
}

/// A loop has no say in the levels, nor has an edge to the frame of a cluster that holds both its ends.
fn binds(drawn: &Drawn, nesting: &Nesting, edge: &Edge) -> bool {
    let [tail, head] = [&edge.tail, &edge.head].map(|end| end.node.index());
    let common = nesting.common(home(drawn, tail), home(drawn, head));
    let encloses = |end: &End| end.cluster.is_some() && nesting.contains(nesting::number(end.cluster), common);
    edge.constraint && tail != head && !encloses(&edge.tail) && !encloses(&edge.head)
}

/// Whether rank sets put both ends on one level.
fn share_a_rank(drawn: &Drawn, edge: &Edge) -> bool {
    let sets = &drawn.problem.rank_sets;
    let pole = |kind| match kind {
        RankKind::Same => None,
        RankKind::Min | RankKind::Source => Some(true),
        RankKind::Max | RankKind::Sink => Some(false),
    };
    let mut level = vec![edge.tail.node];
    for _ in sets {
        for set in sets {
            let joins = |other: &RankSet| other.nodes.iter().any(|node| level.contains(node));
            let shares_pole = |other: &&RankSet| pole(set.kind).is_some() && pole(other.kind) == pole(set.kind);
            if joins(set) || sets.iter().filter(shares_pole).any(joins) {
                level.extend(&set.nodes);
            }
        }
    }
    level.contains(&edge.head.node)
}

/// Whether moving the head down with its `followers` would stretch other edges by more than this one pays for being
/// too short, which is ten times its weight, as in `dot`.
fn is_outweighed(drawn: &Drawn, edge: &Edge, followers: &[bool]) -> bool {
    let is_stretched =
        |other: &&Edge| other.constraint && !followers[other.tail.node.index()] && followers[other.head.node.index()];
    let stretched: f64 = drawn.problem.edges.iter().filter(is_stretched).map(|other| other.weight).sum();
    stretched - edge.weight >= 10.0 * edge.weight
}

/// The nodes that edges, rank sets and clusters, which are ranked as wholes, keep level with the head or below it.
/// If the tail is among them, the edge closes a cycle.
fn followers(drawn: &Drawn, nesting: &Nesting, edge: &Edge) -> Vec<bool> {
    let (problem, count) = (&drawn.problem, drawn.names.len());
    let [tail, head] = [&edge.tail, &edge.head].map(|end| end.node.index());
    let common = nesting.common(home(drawn, tail), home(drawn, head));
    let whole =
        |node| nesting.outwards(home(drawn, node)).take_while(|&cluster| !nesting.contains(cluster, common)).last();
    let wholes: Vec<Option<Scope>> = (0..count).map(whole).collect();
    let (mut seen, mut open) = (vec![false; count], vec![head]);
    while let Some(node) = open.pop() {
        if std::mem::replace(&mut seen[node], true) {
            continue;
        }
        let leaving = problem.edges.iter().filter(|edge| edge.constraint && edge.tail.node.index() == node);
        open.extend(leaving.map(|edge| edge.head.node.index()));
        open.extend((0..count).filter(|&other| wholes[node].is_some() && wholes[other] == wholes[node]));
        for set in &problem.rank_sets {
            let members = set.nodes.iter().map(|member| member.index());
            match (set.kind, members.clone().any(|member| member == node)) {
                (RankKind::Min | RankKind::Source, true) => open.extend(0..count),
                (RankKind::Max | RankKind::Sink, _) | (RankKind::Same, true) => open.extend(members),
                _ => {}
            }
        }
    }
    seen
}

/// To save crossings, the order may lead an edge through a cluster that holds neither of its ends, and pays for it.
/// For any other reason, no edge enters one.
pub fn unpaid_trespasses(drawn: &Drawn) -> Vec<String> {
    let is_routed = !matches!(drawn.problem.style(), EdgeStyle::None | EdgeStyle::Line | EdgeStyle::Curved);
    if drawn.options.engine != EngineKind::Layered || !is_routed {
        return Vec::new();
    }
    let trespasses = drawn.trespasses();
    let unpaid =
        trespasses.chunk_by(|a, b| a.0 == b.0).filter(|own| own.len() > drawn.layout.edges[own[0].0].foreign_passes);
    let describe = |own: &[(usize, usize)]| {
        let clusters: Vec<usize> = own.iter().map(|&(_, cluster)| cluster + 1).collect();
        format!("{} dips into one of the clusters {clusters:?}", drawn.describe(own[0].0))
    };
    unpaid.map(describe).collect()
}
