//! Keeps edges out of the titles of clusters. A title slides along its side to a free stretch; if there is none, the
//! edges go round it.

use super::Router;
use super::taut::Gate;
use crate::geometry::{Point, Rect, Size};
use crate::layout::edges::sketch::Path;
use crate::layout::problem::{Align, EdgeStyle, Title};
use crate::layout::solution::Frame;
use crate::support::lists::Lists;

/// The part of a title's padding that an edge may run through.
const PADDING_YIELDED: Size = Size::new(8.0, 4.0);
/// The nested frames round an end whose titles an edge keeps out of. More would cost edges times depth.
const MOST_FRAMES: usize = 24;
const DETOUR_STEP: f64 = 5.0;

impl Router<'_> {
    /// The frame of each cluster of the part. `paths` begins with those of the chains.
    pub(super) fn frame_clusters(&self, paths: &mut [Path]) -> Vec<Frame> {
        let part = &self.placed.part;
        if part.clusters.len() == 1 {
            return Vec::new();
        }
        let nesting = &part.graph.nesting;
        let crossing_frames =
            paths.iter().enumerate().filter(|(_, path)| !self.job.edge(path.edge).invisible).flat_map(
                |(number, path)| {
                    let edge = self.job.edge(path.edge);
                    let homes = [&edge.tail, &edge.head].map(|end| part.graph.nodes[part.local(end.node)].cluster);
                    let common = nesting.common(homes[0], homes[1]);
                    let left = homes.into_iter().flat_map(move |home| {
                        nesting.outwards(home).take_while(move |&cluster| cluster != common).take(MOST_FRAMES)
                    });
                    left.map(move |cluster| (cluster as usize, number))
                },
            );
        let visitors = Lists::new(part.clusters.len(), crossing_frames);
        let mut detours = Vec::new();
        let frames = (1..part.clusters.len()).map(|number| {
            let rect = self.lines.frame(self.number, self.placed, number);
            let title = part.cluster(self.job, number as u32).title;
            Frame {
                rect,
                title: title.map(|title| self.place_title(title, rect, &visitors[number], paths, &mut detours)),
            }
        });
        let frames = frames.collect();
        detours.sort_by_key(|&(chain, _)| chain);
        for own in detours.chunk_by(|a, b| a.0 == b.0) {
            paths[own[0].0] = self.route_chain(own[0].0, &mut own.iter().map(|&(_, gate)| gate).collect());
        }
        frames
    }

    fn place_title(
        &self,
        title: Title,
        frame: Rect,
        visitors: &[usize],
        paths: &[Path],
        detours: &mut Vec<(usize, Gate)>,
    ) -> Point {
        let direction = self.job.direction();
        let seen = direction.outward_rect(frame);
        let half = Point::new(title.size.width / 2.0, title.size.height / 2.0);
        let y = if title.at_bottom { seen.max.y - half.y } else { seen.min.y + half.y };
        let (first, last) = (seen.min.x + half.x, (seen.max.x - half.x).max(seen.min.x + half.x));
        let wanted = match title.align {
            Align::Start => first,
            Align::Centre => seen.centre().x,
            Align::End => last,
        };
        let core = half - Point::new(PADDING_YIELDED.width, PADDING_YIELDED.height) * 0.5;
        let band = Rect { min: Point::new(seen.min.x, y - core.y), max: Point::new(seen.max.x, y + core.y) };
        let ends_at_frame = |number: usize| {
            let edge = self.job.edge(paths[number].edge);
            edge.tail.cluster.is_some() && edge.head.cluster.is_some()
        };
        let mut blocked: Vec<(f64, f64, usize)> = (visitors.iter().filter(|&&number| !ends_at_frame(number)))
            .filter_map(|&number| {
                let pieces = paths[number].corners.windows(2);
                let inside =
                    pieces.filter_map(|pair| band.clip(direction.outward(pair[0].at), direction.outward(pair[1].at)));
                let bounds = Rect::bounding(inside.flatten());
                (bounds != Rect::EMPTY).then_some((bounds.min.x - core.x, bounds.max.x + core.x, number))
            })
            .collect();
        blocked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let x = nearest_free(&blocked, first, last, wanted).unwrap_or_else(|| {
            if !direction.is_sideways() && matches!(self.job.style(), EdgeStyle::Spline | EdgeStyle::Polyline) {
                let text = direction
                    .inward_rect(Rect { min: Point::new(wanted, y) - core, max: Point::new(wanted, y) + core });
                self.send_round(text, frame, &blocked, detours);
            }
            wanted
        });
        direction.inward(Point::new(x, y))
    }

    fn send_round(&self, text: Rect, frame: Rect, blocked: &[(f64, f64, usize)], detours: &mut Vec<(usize, Gate)>) {
        let chains = self.placed.grid.chains.len();
        let middle = text.centre().x;
        let crossings = blocked
            .iter()
            .filter(|&&(_, _, number)| number < chains)
            .map(|&(left, right, number)| ((left + right) / 2.0, number));
        let mut crossings: Vec<(f64, usize)> = crossings.collect();
        crossings.sort_by(|a, b| (a.0 - middle).abs().total_cmp(&(b.0 - middle).abs()));
        for (sign, face, limit) in [(-1.0, text.min.x, frame.min.x), (1.0, text.max.x, frame.max.x)] {
            let on_this_side = crossings.iter().filter(|(x, _)| (*x > middle) == (sign > 0.0));
            let step = DETOUR_STEP.min(((limit - face) * sign + 6.0) / on_this_side.clone().count() as f64);
            for (depth, &(_, chain)) in on_this_side.enumerate() {
                let (x, beyond) = (face + sign * step * depth as f64, (depth as f64).min(4.0));
                let corners = [text.min.y - beyond, text.max.y + beyond].map(|y| Point::new(x, y));
                detours.extend(corners.map(|corner| (chain, Gate::beside(corner, -sign, 4.0))));
            }
        }
    }
}

/// The point from `first` to `last` that is nearest to `wanted` and in none of the sorted `blocked` stretches.
fn nearest_free(blocked: &[(f64, f64, usize)], first: f64, last: f64, wanted: f64) -> Option<f64> {
    let mut from = first;
    let stretches = blocked.iter().map(|&(left, right, _)| (left, right)).chain([(f64::INFINITY, f64::INFINITY)]);
    let free = stretches.filter_map(|(left, right)| {
        let (start, end) = (from, left.min(last));
        from = from.max(right);
        (start <= end).then(|| wanted.clamp(start, end))
    });
    free.min_by(|a, b| (a - wanted).abs().total_cmp(&(b - wanted).abs()))
}
