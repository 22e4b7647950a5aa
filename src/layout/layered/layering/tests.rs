//! Every method against the constraints, and the exact ones against brute force.

use rand::Rng;

use super::measure::{Measures, weighted_span};
use super::*;
use crate::support::index::Id;
use crate::support::random::stream;

const HEURISTICS: [&str; 8] =
    ["auto", "network-simplex", "longest-path", "coffman-graham", "min-width", "stretch-width", "aco", "narrow"];

pub fn unit_dag(nodes: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Dag {
    let arc = |(tail, head)| Arc {
        tail: DagNode::new(tail),
        head: DagNode::new(head),
        min_length: 1,
        weight: 1.0,
        width: 1.0,
        is_edge: true,
    };
    Dag { widths: PerNode::filled(1.0, nodes), arcs: edges.into_iter().map(arc).collect() }
}

/// With an odd seed, widths, weights and minimum lengths vary, and some arcs are only constraints.
pub fn random_dag(seed: u64, nodes: usize, arcs: usize) -> Dag {
    let mut random = stream(seed, 0);
    let edges = (0..arcs).map(|_| {
        let head = random.random_range(1..nodes);
        (random.random_range(0..head), head)
    });
    let mut dag = unit_dag(nodes, edges.collect::<Vec<_>>());
    if seed % 2 == 1 {
        dag.widths.iter_mut().for_each(|width| *width = [0.0, 0.75, 1.0, 1.3, 2.1][random.random_range(0..5)]);
        for arc in dag.arcs.iter_mut() {
            arc.min_length = [0, 1, 1, 1, 1, 2][random.random_range(0..6)];
            arc.is_edge = random.random_bool(0.85);
            arc.weight = if arc.is_edge { [0.0, 0.5, 1.0, 1.0, 3.0][random.random_range(0..5)] } else { 0.0 };
            arc.width = [0.25, 0.7][random.random_range(0..2)];
        }
    }
    dag
}

pub fn options(settings: &[(&str, &str)]) -> Options {
    let mut options = Options::default();
    settings.iter().for_each(|(name, value)| options.set(name, value).unwrap());
    options
}

pub fn assign(dag: &Dag, options: &Options) -> Result<Assignment, Error> {
    Searches::new(options).assign(dag, options)
}

fn keeps(arc: &Arc, levels: &Levels, reversible: bool) -> bool {
    let span = levels[arc.head] as i64 - levels[arc.tail] as i64;
    (if reversible && arc.is_edge { span.abs() } else { span }) >= arc.min_length as i64
}

pub fn is_valid(dag: &Dag, levels: &Levels, reversible: bool) -> bool {
    levels.len() == dag.widths.len() && dag.arcs.iter().all(|arc| keeps(arc, levels, reversible))
}

/// Every layering on at most `height` levels.
pub fn all_layerings(dag: &Dag, height: usize, reversible: bool) -> Vec<Levels> {
    dag.widths.ids().fold(vec![Levels::default()], |partial, node| {
        let extended =
            partial.iter().flat_map(|levels| (0..height).map(move |level| [&**levels, &[level]].concat().into()));
        let new_arcs = || dag.arcs.iter().filter(|arc| arc.head == node);
        extended.filter(|levels| new_arcs().all(|arc| keeps(arc, levels, reversible))).collect()
    })
}

pub fn network_simplex(dag: &Dag) -> Levels {
    layered(dag, &[("layering", "network-simplex")])
}

fn layered(dag: &Dag, settings: &[(&str, &str)]) -> Levels {
    assign(dag, &options(settings)).unwrap().levels
}

#[test]
fn every_method_keeps_the_minimum_lengths_and_starts_at_the_top() {
    for (seed, method) in (0..8).flat_map(|seed| HEURISTICS.map(|method| (seed, method))) {
        let dag = random_dag(seed, 14, 4 + 3 * seed as usize);
        for promote in ["false", "true"] {
            let levels = layered(&dag, &[("layering", method), ("promote", promote), ("tours", "3")]);
            assert!(is_valid(&dag, &levels, false) && levels.contains(&0), "{method}, seed {seed}: {levels:?}");
        }
    }
}

#[test]
fn every_method_takes_graphs_without_arcs() {
    for method in HEURISTICS.into_iter().chain(["exact", "exact-width"]) {
        for nodes in [0, 1, 3] {
            assert_eq!(layered(&unit_dag(nodes, []), &[("layering", method), ("promote", "true")]).len(), nodes);
        }
    }
}

#[test]
fn measures_count_dummies_from_spans() {
    let dag = unit_dag(4, [(0, 1), (1, 2), (2, 3), (0, 3), (0, 2)]);
    let expected = Measures { width: 3.0, width_without_dummies: 1.0, height: 4, dummies: 3, edge_density: 3 };
    assert_eq!(measure(&dag, &vec![0, 1, 2, 3].into()), expected);
    assert_eq!(measure(&dag, &vec![3, 2, 1, 0].into()), expected);
}

#[test]
fn network_simplex_matches_brute_force() {
    for seed in 0..120 {
        let dag = random_dag(seed, 6, 5 + seed as usize % 5);
        let levels = network_simplex(&dag);
        let spans =
            all_layerings(&dag, height(&levels) + 1, false).into_iter().map(|other| weighted_span(&dag.arcs, &other));
        assert!(is_valid(&dag, &levels, false));
        assert_eq!(weighted_span(&dag.arcs, &levels), spans.fold(f64::INFINITY, f64::min), "seed {seed}");
    }
}

#[test]
fn network_simplex_does_not_depend_on_the_order_of_arcs() {
    for seed in 0..20 {
        let mut dag = random_dag(seed, 200, 350);
        let levels = network_simplex(&dag);
        dag.arcs.reverse();
        assert_eq!(network_simplex(&dag), levels, "seed {seed}");
    }
}

#[test]
fn pivots_and_flows_agree() {
    for seed in 0..40 {
        let dag = random_dag(seed, 80, 60 + 10 * seed as usize);
        let [pivoted, flowed] =
            [u64::MAX, 0].map(|pivots| network_simplex::solve(&Indexed::new(&dag), pivots, u64::MAX));
        assert!(pivoted.1 && pivoted == flowed, "seed {seed}");
    }
}

#[test]
fn network_simplex_takes_a_long_ladder() {
    let rungs = 20_000;
    let dag = unit_dag(2 * rungs, (2..rungs).flat_map(|v| [(v - 1, v), (v - 2, rungs + v), (rungs + v, v)]));
    assert_eq!(measure(&dag, &network_simplex(&dag)).dummies, 0);
}

#[test]
fn longest_path_puts_sinks_on_the_last_level() {
    assert_eq!(*layered(&unit_dag(4, [(0, 1), (1, 2), (0, 3)]), &[("layering", "longest-path")]), [0, 1, 2, 2]);
}

#[test]
fn promotion_shortens_without_widening_or_growing_past_the_bound() {
    let mut saved = 0.0;
    for seed in 0..20 {
        let dag = random_dag(seed, 25, 35);
        let before = layered(&dag, &[("layering", "longest-path")]);
        let bound = height(&before).to_string();
        let after = layered(&dag, &[("layering", "longest-path"), ("promote", "true"), ("max-height", &bound)]);
        assert!(measure(&dag, &after).width <= measure(&dag, &before).width + TOLERANCE);
        assert_eq!(height(&after), height(&before));
        saved += weighted_span(&dag.arcs, &before) - weighted_span(&dag.arcs, &after);
    }
    assert!(saved > 100.0, "{saved}");
}

#[test]
fn coffman_graham_bounds_the_real_nodes() {
    for seed in 0..10 {
        let dag = random_dag(seed, 30, 30);
        let levels = layered(&dag, &[("layering", "coffman-graham"), ("max-width", "3")]);
        assert!(measure(&dag, &levels).width_without_dummies <= 3.0 + TOLERANCE);
    }
}

#[test]
fn size_aware_methods_keep_wide_nodes_apart() {
    let mut dag = unit_dag(6, [(0, 1), (0, 2), (1, 3), (2, 4), (3, 5), (4, 5)]);
    (*dag.widths)[1..3].fill(20.0);
    for method in ["min-width", "stretch-width", "aco", "narrow", "exact-width"] {
        assert!(measure(&dag, &layered(&dag, &[("layering", method)])).width <= 22.0, "{method}");
    }
}

#[test]
fn narrow_comes_close_to_the_least_width_within_a_height() {
    let (mut found, mut least) = (0.0, 0.0);
    for seed in 0..10 {
        let dag = random_dag(seed, 16, 20);
        let bound = height(&layered(&dag, &[("layering", "longest-path")])) + 2;
        let [narrow, exact] = ["narrow", "exact-width"]
            .map(|method| measure(&dag, &layered(&dag, &[("layering", method), ("max-height", &bound.to_string())])));
        assert!(narrow.height <= bound && exact.height <= bound);
        (found, least) = (found + narrow.width, least + exact.width);
    }
    assert!(least <= found && found <= 1.03 * least, "{found} against {least}");
}

#[test]
fn auto_keeps_to_a_width_and_other_methods_warn() {
    let dag = unit_dag(8, [(0, 1), (2, 3), (4, 5), (6, 7)]);
    let auto = assign(&dag, &options(&[("max-width", "2")])).unwrap();
    assert_eq!((measure(&dag, &auto.levels).width, auto.warning), (2.0, None));
    let named = assign(&dag, &options(&[("layering", "longest-path"), ("max-width", "2")])).unwrap();
    assert!(named.warning.unwrap().contains("is 4 wide"));
}
