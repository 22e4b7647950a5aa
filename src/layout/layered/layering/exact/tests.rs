use super::cuts::{Separator, WIDE_GAP};
use super::level_bound::LevelBound;
use super::windows::Windows;
use super::*;
use crate::layout::layered::layering::exhaustive::{Sweep, Verdict};
use crate::layout::layered::layering::measure::TOLERANCE;
use crate::layout::layered::layering::tests::{all_layerings, assign, is_valid, options, random_dag, unit_dag};
use crate::layout::layered::layering::{DagNode, measure};
use crate::support::index::Id;

/// Small graphs, each with a height and all its layerings within that height.
fn cases(count: u64, reversible: bool) -> impl Iterator<Item = (Dag, usize, Vec<Levels>)> {
    (0..count).map(move |seed| {
        let dag = random_dag(seed, if reversible { 5 } else { 7 }, 6 + seed as usize % 4);
        let height = least_height(&Indexed::new(&dag)) + seed as usize % 3;
        let layerings = all_layerings(&dag, height, reversible);
        (dag, height, layerings)
    })
}

fn least_width(dag: &Dag, layerings: &[Levels]) -> f64 {
    layerings.iter().map(|levels| measure(dag, levels).width).fold(f64::INFINITY, f64::min)
}

fn within<'a>(dag: &'a Dag, layerings: &'a [Levels], max_width: f64) -> impl Iterator<Item = &'a Levels> {
    layerings.iter().filter(move |levels| measure(dag, levels).width <= max_width + TOLERANCE)
}

#[test]
fn branch_and_cut_matches_brute_force() {
    for (dag, height, layerings) in cases(40, false) {
        let least = least_width(&dag, &layerings);
        for (presolve, cuts) in [("true", "true"), ("false", "true"), ("false", "false")] {
            let solve = |max_width| {
                let base =
                    options(&[("layering", "exact"), ("presolve", presolve), ("cuts", cuts), ("time-limit", "600")]);
                assign(&dag, &Options { max_width: Some(max_width), max_height: Some(height), ..base })
            };
            assert!(matches!(solve(least - 0.01), Err(Error::Infeasible(_))), "{dag:?}");
            let found = solve(least).unwrap();
            let spans = within(&dag, &layerings, least).map(|levels| weighted_span(&dag.arcs, levels));
            assert!(found.proven_optimal && within(&dag, &layerings, least).any(|levels| *levels == found.levels));
            assert_eq!(weighted_span(&dag.arcs, &found.levels), spans.fold(f64::INFINITY, f64::min), "{dag:?}");
        }
    }
}

#[test]
fn least_width_matches_brute_force() {
    for reverse_edges in [false, true] {
        for (dag, height, layerings) in cases(40, reverse_edges) {
            let least = least_width(&dag, &layerings);
            let base = options(&[("layering", "exact-width"), ("time-limit", "600")]);
            let found = assign(&dag, &Options { max_height: Some(height), reverse_edges, ..base }).unwrap();
            let measures = measure(&dag, &found.levels);
            assert!(found.proven_optimal && is_valid(&dag, &found.levels, reverse_edges) && measures.height <= height);
            assert!((measures.width - least).abs() < TOLERANCE, "{dag:?}");

            // Annealing has mostly found the optimum already, so ask the sweep alone as well.
            let indexed = Indexed::new(&dag);
            for max_height in [Some(height), None] {
                let verdict = Sweep::new(&indexed, max_height, reverse_edges, u64::MAX).find(least, &Deadline::NEVER);
                assert!(matches!(verdict, Verdict::Found(_)), "{dag:?}");
            }
        }
    }
}

#[test]
fn no_cut_removes_a_feasible_layering() {
    let mut checked = [0, 0];
    for (dag, height, layerings) in cases(30, false) {
        let (indexed, max_width) = (Indexed::new(&dag), least_width(&dag, &layerings));
        let feasible: Vec<_> = within(&dag, &layerings, max_width).take(200).collect();
        let mut separator = Separator::new(&indexed, max_width);
        let pairs = indexed.nodes().flat_map(|upper| indexed.nodes().map(move |lower| (upper, lower)));
        for (upper, lower) in pairs.filter(|(upper, lower)| upper != lower) {
            for (level, gap) in (0..height as i64).flat_map(|level| (0..=WIDE_GAP).map(move |gap| (level, gap))) {
                let in_pattern = |node, by| f64::from(by >= level + if node == upper { 0 } else { gap });
                for (family, cut) in separator.cuts_at(upper, lower, level, &in_pattern).into_iter().enumerate() {
                    let Some((terms, most)) = cut.map(|(_, cut)| cut.terms()) else { continue };
                    for levels in &feasible {
                        let holding = terms.iter().filter(|term| levels[term.node] as i64 <= term.level);
                        assert!(
                            holding.map(|term| term.factor).sum::<f64>() <= most,
                            "{cut:?} removes {levels:?} of {dag:?}"
                        );
                    }
                    checked[family] += 1;
                }
            }
        }
    }
    assert!(checked.iter().all(|&count| count > 1000), "{checked:?}");
}

#[test]
fn the_level_bound_finds_the_pattern_that_only_case_analysis_shows() {
    // With node 1 above node 0, three edges pass the level of node 0, and node 2 adds to it wherever it lies.
    let dag = unit_dag(8, [(0, 3), (0, 4), (0, 6), (0, 7), (1, 3), (1, 4), (1, 7), (1, 5), (2, 5), (2, 6)]);
    let indexed = Indexed::new(&dag);
    let windows =
        Windows::open(&indexed).confined(&indexed, &[(DagNode::new(0), 0..=0), (DagNode::new(1), -9..=-1)]).unwrap();
    assert_eq!(LevelBound::new(&indexed).least_width(&windows, 0, f64::INFINITY), 5.0);
}

#[test]
fn out_of_time_it_says_what_it_knows() {
    let dag = random_dag(2, 60, 80);
    let rushed = |settings: &[(&str, &str)]| assign(&dag, &options(&[settings, &[("time-limit", "0")]].concat()));
    let found = rushed(&[("layering", "exact-width")]).unwrap();
    assert!(!found.proven_optimal && found.warning.unwrap().contains("a gap of"));
    let Err(error) = rushed(&[("layering", "exact"), ("max-width", "3"), ("presolve", "false")]) else { panic!() };
    assert!(matches!(error, Error::Undecided(_)) && !error.to_string().contains("infeasible"));
}
