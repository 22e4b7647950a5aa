//! The curve of an edge within a level.

use super::port_stubs::{PortStub, Stop};
use super::site::{Site, arch_foot};
use crate::geometry::{Point, bezier};
use crate::layout::caps::{MOST_SEEN, SAMPLES};
use crate::layout::edges::corridor::{Corridor, Post, Terminal};
use crate::layout::edges::ports::Anchor;
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::edges::sketch::Path;
use crate::layout::labels::LABEL_GAP;
use crate::layout::layered::dummies::{Course, Flat, Role};
use crate::layout::lengths::{BEND, CLEARANCE, LEAST_STEP, SAME, SIDE_SHARE};
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::layout::problem::{EdgeStyle, Port};
use crate::support::index::IdRange;

pub fn route(site: &Site, flat: &Flat) -> Path {
    let (curve, side) = match flat.course {
        Course::Direct(depth) => (direct(site, flat, depth), if depth > 0.0 { DOWN } else { UP }),
        Course::Arch { crown, inside } => (arch(site, flat, crown, inside), Side::of(crown)),
    };
    let label = site.job.half_label(flat.edge).map(|half| {
        let x = BOTH.map(|end| site.face(flat.vertices[end], end.opposite())).iter().sum::<f64>() / 2.0;
        let line: Vec<Point> = bezier::flatten(&curve).collect();
        let near = line
            .windows(2)
            .filter(|pair| pair[0].x.min(pair[1].x) <= x + half.x && x - half.x <= pair[0].x.max(pair[1].x));
        let crest = near.flatten().map(|point| point.y * side.sign()).reduce(f64::max);
        Point::new(
            x,
            side.sign() * (crest.unwrap_or(side.sign() * site.y(flat.vertices[LEFT])) + LABEL_GAP / 2.0 + half.y),
        )
    });
    Path::new(flat.edge, curve, flat.tail == RIGHT, label)
}

fn rounding(site: &Site, flat: &Flat) -> Rounding {
    Rounding::Radius(match site.job.style() {
        EdgeStyle::Orthogonal => site.job.edge(flat.edge).corner_radius,
        EdgeStyle::Polyline | EdgeStyle::Line => 0.0,
        _ => BEND,
    })
}

fn is_smooth(site: &Site) -> bool {
    !matches!(site.job.style(), EdgeStyle::Orthogonal | EdgeStyle::Polyline | EdgeStyle::Line)
}

/// Between neighbours, with its middle `depth` below their centres.
fn direct(site: &Site, flat: &Flat, depth: f64) -> Vec<Point> {
    let (job, ends, centres) = (site.job, flat.ends(site.job), flat.vertices.map(|vertex| site.centre(vertex)));
    let anchors = BOTH.map(|end| Anchor::new(job.problem, ends[end], end.opposite().horizontal(), -1.0));
    let halves = ends.map(|end| job.half_size(end.node));
    let [from, to] = BOTH.map(|end| {
        let (share, most) =
            if is_smooth(site) { (SIDE_SHARE, halves[end].y / 2.0) } else { (1.0, SIDE_SHARE * halves[end].y) };
        let slide = if ends[end].port == Port::default() { (share * depth).clamp(-most, most) } else { 0.0 };
        let inwards =
            if slide != 0.0 && is_smooth(site) { SIDE_SHARE * halves[end].x * end.opposite().sign() } else { 0.0 };
        centres[end] + anchors[end].point + Point::new(inwards, slide)
    });
    let has_ports = job.edge(flat.edge).has_ports();
    let level = if has_ports { from.y.midpoint(to.y) } else { centres[LEFT].y } + depth;
    let faces = BOTH.map(|end| centres[end].x + end.opposite().sign() * halves[end].x);
    if is_smooth(site) && depth != 0.0 {
        return bezier::bow(from, to, Point::new(0.0, level - from.y.midpoint(to.y))).to_vec();
    }
    if is_smooth(site) {
        let [start, stop] = BOTH.map(|end| {
            let is_square =
                anchors[end].way_out != Point::default() && (anchors[end].strict || ends[end].arrow_length > 0.0);
            let at = if is_square {
                centres[end] + anchors[end].stub_end(halves[end], ends[end].arrow_length)
            } else {
                [from, to][end]
            };
            Terminal {
                normal: None,
                at: at.transposed(),
                heading: is_square.then(|| (anchors[end].way_out.unit() * end.opposite().sign()).transposed()),
            }
        });
        let mut curve = vec![from.transposed()];
        bezier::line_to(&mut curve, start.at);
        Corridor::default().calmest(start, stop, &mut curve);
        bezier::line_to(&mut curve, to.transposed());
        return curve.into_iter().map(Point::transposed).collect();
    }
    let [first, last] = [0.2, 0.8].map(|share| faces[LEFT] + share * (faces[RIGHT] - faces[LEFT]));
    let corners = match job.style() {
        _ if (from.y - level).abs() + (to.y - level).abs() < SAME => vec![from, to],
        EdgeStyle::Orthogonal if depth == 0.0 => {
            [from, Point::new(first.midpoint(last), from.y), Point::new(first.midpoint(last), to.y), to].into()
        }
        EdgeStyle::Orthogonal => vec![
            from,
            Point::new(first, from.y),
            Point::new(first, level),
            Point::new(last, level),
            Point::new(last, to.y),
            to,
        ],
        _ if depth == 0.0 => vec![from, to],
        _ => vec![from, Point::new(first, level), Point::new(last, level), to],
    };
    rounding::through(&corners, rounding(site, flat))
}

fn arch(site: &Site, flat: &Flat, crown: f64, inside: u32) -> Vec<Point> {
    let (job, ends, facing) = (site.job, flat.ends(site.job), Side::of(crown));
    let height = site.y(flat.vertices[LEFT]) + crown;
    let port_stubs = BOTH.map(|side| {
        let (vertex, end, lean) = (flat.vertices[side], ends[side], side.opposite());
        // Inner arches start further in, so that they stay apart from those over them.
        let half = job.half_size(end.node).x;
        let inset = lean.sign()
            * if is_smooth(site) { half / 2.0 * (1.0 - f64::from(inside.min(2))) } else { arch_foot(half, inside) };
        let stop = Stop { vertex, end, edge: flat.edge, is_head: flat.tail != side, facing, lean };
        let centre = site.centre(vertex);
        if end.port == Port::default() {
            PortStub::at(centre + Point::new(if end.clip { inset } else { 0.0 }, 0.0))
        } else {
            PortStub::new(site, stop, Point::new(centre.x, height))
        }
    });
    if is_smooth(site)
        && port_stubs.iter().all(|port_stub| port_stub.posts.is_none())
        && let Some(curve) = smooth_arch(site, flat, &port_stubs, height)
    {
        return curve;
    }
    // A port stub that goes round its node ends upright, which the way to the crown goes on from.
    let [left, right] = port_stubs.each_ref().map(|port_stub| {
        let mut corners =
            port_stub.corners()[..port_stub.corners().len() - usize::from(port_stub.posts.is_some())].to_vec();
        if let ([port, _, turn], true) = (&mut corners[..], is_smooth(site) && port_stub.posts.is_some()) {
            turn.x += LEAST_STEP.copysign(turn.x - port.x);
        }
        corners.push(Point::new(corners[corners.len() - 1].x, height));
        corners
    });
    let mut corners: Vec<Point> = left.into_iter().chain(right.into_iter().rev()).collect();
    corners.dedup();
    rounding::through(&corners, rounding(site, flat))
}

/// The corridor runs along the level, so x and y trade places in it.
fn smooth_arch(site: &Site, flat: &Flat, port_stubs: &PerSide<PortStub>, height: f64) -> Option<Vec<Point>> {
    let (y, [start, stop]) = (site.y(flat.vertices[LEFT]), port_stubs.each_ref().map(PortStub::last));
    let (facing, mut corridor) = (Side::of(height - y), Corridor::default());
    let spanned = IdRange::between(flat.vertices[LEFT], flat.vertices[RIGHT]);
    if spanned.len() > MOST_SEEN || stop.x - start.x < 2.0 {
        return None;
    }
    let mut post = |x: f64, y: f64, side: Side| corridor.posts.add(Post::new(Point::new(y, x), side, LEAST_STEP));
    post(start.x.midpoint(stop.x), height, facing.opposite());
    (1..SAMPLES).for_each(|step| {
        post(start.lerp(stop, step as f64 / SAMPLES as f64).x, height + LEAST_STEP * facing.sign(), facing)
    });
    for vertex in spanned.ids().filter(|&vertex| {
        site.grid.vertices[vertex].room().size().width > 0.0 || site.grid.vertices[vertex].is_border()
    }) {
        let own = &site.grid.vertices[vertex];
        let is_foreign_frame = matches!(own.role, Role::Border(cluster, side) if spanned.ids().any(|other| site.grid.vertices[other].role == Role::Border(cluster, side.opposite())));
        let reach = if is_foreign_frame { (height - y).abs() - CLEARANCE } else { own.reach(facing) };
        if !own.is_border() || is_foreign_frame {
            BOTH.into_iter().for_each(|side| {
                post(site.face(vertex, side), y + facing.sign() * (reach + CLEARANCE), facing.opposite())
            });
        }
    }
    let [from, to] = BOTH.map(|end| {
        let Terminal { at, heading, .. } = port_stubs[end].terminal(end.opposite());
        Terminal {
            normal: None,
            at: at.transposed(),
            heading: heading.map(Point::transposed).map(|way| Point::new(way.x, way.y.max(0.0)).unit()),
        }
    });
    let mut curve = vec![port_stubs[LEFT].corners()[0].transposed()];
    bezier::line_to(&mut curve, from.at);
    corridor.calmest(from, to, &mut curve);
    bezier::line_to(&mut curve, port_stubs[RIGHT].corners()[0].transposed());
    Some(curve.into_iter().map(Point::transposed).collect())
}
