//! Leads edges from the nodes of a finished cluster to its frame.
//!
//! Each leaves by the nearest channel that no node or label blocks: straight if that starts at its own node, and
//! otherwise on a way round the others.

use crate::geometry::{Point, Rect, Size};
use crate::ids::NodeId;
use crate::layout::control::earlier::boxes;
use crate::layout::control::splice::{compass, on_border};
use crate::layout::edges::ports::Anchor;
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::labels::titles::nearest_free;
use crate::layout::model::nesting::{self, Nesting, Scope};
use crate::layout::problem::{Edge, End, Node, Port, Settings};
use crate::layout::solution::Route;
use crate::layout::{Layout, Problem, route_fixed};
use crate::support::sorting::Sorting;

/// Between a channel and what it passes: room for an arrowhead, or else the least.
const CLEARANCES: [f64; 2] = [17.0, 8.0];
/// Between a channel and a frame beside it.
const BESIDE_FRAME: f64 = 5.0;
/// Between the edges that leave one node by the same side, if it is wide enough.
const SPREAD: f64 = 14.0;

/// An edge that has to leave.
pub struct Aim<'a> {
    pub end: &'a End,
    /// The unit vector out of the side to leave by.
    pub way: Point,
    /// Where it goes from there. Only the order of these points counts.
    pub towards: Point,
    pub corner_radius: f64,
}

pub struct Exit {
    pub way: Point,
    /// From the node, or the frame of an inner cluster, to the outer frame.
    pub curve: Vec<Point>,
}

struct Site<'a> {
    layout: &'a Layout,
    frame: Rect,
    /// The nodes and then the labels, from top to bottom, for the edges that cannot go straight.
    detours: Problem,
    obstacles: Vec<Rect>,
    /// The places on the frame that are given out, each with the room that it wants on either side.
    taken: Vec<(Point, f64)>,
}

pub fn lead_out(problem: &Problem, layout: &Layout, aims: Vec<Aim>) -> Vec<Exit> {
    let mut site = Site::new(problem, layout);
    let mut exits: Vec<Exit> = aims.iter().map(|aim| Exit { way: aim.way, curve: Vec::new() }).collect();
    let source = |aim: &Aim| (aim.end.cluster.ok_or(aim.end.node), compass(aim.way) as u8);
    let place = |aim: &Aim| aim.towards.dot(aim.way.perpendicular());
    let mut sorted: Vec<(usize, &Aim)> = aims.iter().enumerate().collect();
    sorted.order_by(|(_, a), (_, b)| source(a).cmp(&source(b)).then(place(a).total_cmp(&place(b))));
    let mut fans: Vec<_> = sorted.chunk_by(|a, b| source(a.1) == source(b.1)).collect();
    // Those nearest to their side choose first, since they can go straight.
    let depth =
        |aim: &Aim| on_border(site.frame, site.source(aim).centre(), aim.way).distance(site.source(aim).centre());
    fans.order_by(|a, b| depth(a[0].1).total_cmp(&depth(b[0].1)));
    let (mut centres, mut bent): (Vec<Point>, _) =
        (site.obstacles.iter().map(|rect| rect.centre()).collect(), Vec::new());
    for fan in fans {
        for (number, &(index, aim)) in fan.iter().enumerate() {
            let (start, goal) = site.channel(aim, number, fan.len());
            if start.is_some_and(|start| (goal - start).cross(aim.way).abs() < 1e-6) {
                exits[index].curve = rounding::through(&[start.unwrap_or(goal), goal], Rounding::Radius(0.0));
                continue;
            }
            let mut point = |at: Point, way: Point| {
                centres.push(at);
                // As an obstacle, it could block the way to another such point close by.
                site.detours.nodes.push(Node { invisible: true, ..Node::default() });
                End {
                    port: Port { area: None, compass: Some(compass(way)) },
                    ..End::new(NodeId::new(centres.len() - 1))
                }
            };
            let tail = match start.filter(|_| aim.end.cluster.is_some()) {
                Some(start) => point(start, aim.way),
                None => End { port: aim.end.port, clip: aim.end.clip, ..End::new(aim.end.node) },
            };
            let (plain, head) = (Edge::new(tail.node, tail.node), point(goal, -aim.way));
            let home = nesting::number(problem.nodes[aim.end.node.index()].cluster);
            bent.push((home, index, Edge { tail, head, corner_radius: aim.corner_radius, ..plain }));
        }
    }
    // The frames that do not hold an edge's node are in its way too, so the edges of each cluster are routed apart.
    let (nesting, nodes) = (Nesting::of(problem), centres.len());
    bent.order_by_key(|(home, ..)| *home);
    for own in bent.chunk_by(|a, b| a.0 == b.0) {
        site.detours.nodes.truncate(nodes);
        centres.truncate(nodes);
        let is_beside = |&cluster: &Scope| {
            !nesting.contains(cluster, own[0].0) && nesting.contains(nesting.parent(cluster), own[0].0)
        };
        for frame in
            nesting.clusters().filter(is_beside).filter_map(|scope| layout.clusters[nesting::cluster(scope)?.index()])
        {
            site.detours.nodes.push(Node { size: frame.rect.size(), ..Node::default() });
            centres.push(frame.rect.centre());
        }
        site.detours.edges = own.iter().map(|(.., edge)| edge.clone()).collect();
        let routes = route_fixed(&site.detours, &centres, &[]).edges;
        own.iter().zip(routes).for_each(|(&(_, index, _), route)| exits[index].curve = route.curve);
    }
    exits
}

impl<'a> Site<'a> {
    fn new(problem: &Problem, layout: &'a Layout) -> Self {
        let label = |(edge, route): (&Edge, &Route)| Some(Rect::around(route.label?, edge.label?));
        let labels: Vec<Rect> = problem.edges.iter().zip(&layout.edges).filter_map(label).collect();
        let bare = |node: &Node| Node {
            size: node.size,
            outline: node.outline.clone(),
            is_rounded: node.is_rounded,
            ..Node::default()
        };
        let blank = |rect: &Rect| Node { size: rect.size(), ..Node::default() };
        let detours = Problem {
            nodes: problem.nodes.iter().map(bare).chain(labels.iter().map(blank)).collect(),
            settings: Settings { edge_style: problem.style(), ..Settings::default() },
            ..Problem::default()
        };
        let obstacles = boxes(problem, layout).chain(labels).collect();
        Self { layout, frame: Rect::at(Point::default(), layout.size), detours, obstacles, taken: Vec::new() }
    }

    /// The box at which the edge ends.
    fn source(&self, aim: &Aim) -> Rect {
        let frame = aim.end.cluster.and_then(|cluster| self.layout.clusters[cluster.index()]);
        frame.map_or(self.obstacles[aim.end.node.index()], |frame| frame.rect)
    }

    /// For one of `count` edges of a node: where it would start straight for its side, if its port lets it, and where
    /// it meets the frame.
    fn channel(&mut self, aim: &Aim, number: usize, count: usize) -> (Option<Point>, Point) {
        let (source, way, along) = (self.source(aim), aim.way, aim.way.perpendicular());
        let stretch = |rect: Rect, axis: Point| {
            let [a, b] = [rect.min.dot(axis), rect.max.dot(axis)];
            [a.min(b), a.max(b)]
        };
        let [left, right] = stretch(source, along);
        let step = SPREAD.min((right - left) / (count + 1) as f64);
        let has_port = aim.end.cluster.is_none() && aim.end.port != Port::default();
        let anchor = if has_port { Anchor::new(&self.detours, aim.end, way, 1.0) } else { Anchor::default() };
        let aside = if has_port { 0.0 } else { step * (number as f64 - (count - 1) as f64 / 2.0) };
        let (inside, turns) = (source.centre() + anchor.point + along * aside, anchor.turns(way));

        let far_side = stretch(source, way)[1];
        let frames = self.layout.clusters.iter().flatten().map(|frame| frame.rect);
        let foreign = frames.filter(|frame| !frame.contains(source.centre()));
        let in_the_way = self.obstacles.iter().copied().chain(foreign).filter(|&rect| {
            stretch(rect, way)[1] > far_side + 1e-6 && stretch(rect, way)[0] >= source.centre().dot(way)
        });
        let in_the_way: Vec<Rect> = in_the_way.chain(turns.then_some(source)).collect();
        let others = self.taken.iter().filter(|(at, _)| on_border(self.frame, *at, way).distance(*at) < 1e-6);
        let others = others.map(|&(at, room)| Rect::around(at, Size::default()).grown(room));
        let corners = self.layout.clusters.iter().flatten().flat_map(|frame| [frame.rect.min, frame.rect.max]);
        let frames = corners.map(|at| Rect::around(at, Size::default()).grown(BESIDE_FRAME));
        let is_beyond = |rect: &Rect| stretch(*rect, way)[1] > far_side;
        let frames: Vec<Rect> = frames.collect();
        let sides = frames.chunks(2).filter(|pair| pair.iter().any(is_beyond)).flatten().copied();
        let others = others.chain(sides);
        let ([first, last], wanted) = (stretch(self.frame.grown(-BESIDE_FRAME), along), inside.dot(along));
        let lean = if turns { anchor.way_out.dot(along) } else { 0.0 };
        let [roomy, tight] = CLEARANCES.map(|clearance| {
            let blocked = in_the_way.iter().map(|rect| rect.grown(clearance)).chain(others.clone());
            let mut blocked: Vec<[f64; 2]> = blocked.map(|rect| stretch(rect, along)).collect();
            blocked.order_by(|a, b| a[0].total_cmp(&b[0]));
            nearest_free(&blocked, first, last, wanted + lean)
        });
        // Room is worth a small detour, but not giving up the straight way.
        let is_worth_it = |roomy: &f64| {
            tight.is_some_and(|tight| !(left..right).contains(&tight) && (roomy - tight).abs() < CLEARANCES[0])
        };
        let free = roomy.filter(is_worth_it).or(tight);
        let across = free.unwrap_or(wanted);
        let goal = on_border(self.frame, inside + along * (across - wanted), way);
        // Edges from one port may share their way.
        self.taken.extend((!has_port).then_some((goal, 0.9 * step)));

        let is_within_reach = !has_port && (left + step / 2.0..=right - step / 2.0).contains(&across);
        let inside = if is_within_reach { inside + along * (across - wanted) } else { inside };
        let start = match aim.end.cluster {
            Some(_) => on_border(source, inside, way),
            None if has_port || !aim.end.clip => inside,
            None => {
                let node = &self.detours.nodes[aim.end.node.index()];
                source.centre()
                    + node.exit(inside - source.centre(), on_border(source.grown(1.0), inside, way) - source.centre())
            }
        };
        ((aim.end.cluster.is_some() || (!turns && free.is_some())).then_some(start), goal)
    }
}
