//! How an engine is chosen, and what `-n` does with given positions.

use crate::{case, draw, run};

const CYCLE: &str = "graph { a -- b -- c -- d -- e -- a -- c }";

/// The centre of a node in inches.
fn place(flags: &str, graph: &str, node: &str) -> [f64; 2] {
    let plain = draw(&format!("-Tplain {flags}"), graph).text();
    let words: Vec<&str> =
        plain.lines().find(|line| line.starts_with(&format!("node {node} "))).unwrap().split(' ').collect();
    [2, 3].map(|word| words[word].parse().unwrap())
}

fn distance(flags: &str, graph: &str) -> f64 {
    let [a, b] = ["a", "b"].map(|node| place(flags, graph, node));
    ((a[0] - b[0]).hypot(a[1] - b[1]) * 100.0).round() / 100.0
}

#[test]
fn the_attribute_wins_over_k_and_the_option_over_both() {
    let plain = |flags: &str| draw(&format!("-Tplain {flags}"), CYCLE).text();
    let [dot, neato, twopi, circo] = ["", "-Kneato", "-Ktwopi", "-Kcirco"].map(plain);
    assert!(dot != neato && neato != twopi && twopi != circo && circo != dot);
    assert_eq!(plain("-Ksfdp"), neato);
    assert_eq!(plain("-Kneato -Glayout=circo"), circo);
    assert_eq!(plain("-Kneato -Glayout=dot"), dot);
    assert_eq!(plain("-Kneato -Glayout=circo --engine twopi"), twopi);
    assert_eq!(plain("--engine neato"), neato);
}

#[test]
fn s_gives_the_unit_of_pins() {
    let graph = r#"graph { a [pos="0,0!"] b [pos="0,144!"] a -- b }"#;
    assert_eq!(["-Kneato", "-Kneato -s", "-Kneato -s36"].map(|flags| distance(flags, graph)), [144.0, 2.0, 4.0]);
}

#[test]
fn kept_nodes_are_scaled_and_parted_only_if_the_graph_says_so() {
    let graph = r#"graph { a [pos="0,0"] b [pos="0,18"] a -- b }"#;
    assert_eq!(["-n", "-n -Gscale=4", "-n2 -Gscale=4"].map(|flags| distance(flags, graph)), [0.25, 1.0, 0.25]);
    assert!(
        ["-n -Goverlap=false", "-n -Goverlap=scale"].iter().all(|flags| (0.6..0.8).contains(&distance(flags, graph)))
    );
}

#[test]
fn threads_change_no_byte_of_any_engine() {
    let edges: String = (6..700).map(|node| format!("{node} -- {} ", node % 3 + node / 12 * 3)).collect();
    let graph = format!("graph {{ splines=true {edges} }}");
    for engine in ["neato", "twopi", "circo"] {
        let with = |threads| draw(&format!("-K{engine} --effort min -Tplain --threads {threads}"), &graph).bytes;
        assert!(with(1) == with(3), "{engine}");
    }
}

#[test]
fn no_engine_of_graphviz_gets_a_stand_in() {
    let drawings =
        ["dot", "osage", "patchwork"].map(|engine| draw(&format!("-K{engine} -Tplain"), "graph { a b c d }"));
    assert!(drawings.iter().all(|ran| ran.messages.is_empty()));
    assert!(drawings[0].bytes != drawings[1].bytes && drawings[1].bytes != drawings[2].bytes);
}

#[test]
fn only_neato_insists_on_positions_under_n() {
    let graph = case("../unlayered/dot-n");
    for engine in ["dot", "fdp", "twopi", "circo"] {
        assert_eq!(draw(&format!("-K{engine} -n"), &graph).bytes, draw(&format!("-K{engine}"), &graph).bytes);
    }
    assert_eq!(["-Kneato -n", "-n"].map(|flags| run(flags, &graph).status), [Some(1); 2]);
    assert_eq!(distance("-Kdot -n", r#"graph { a [pos="0,0"] b [pos="0,360"] }"#), 5.0);
}

#[test]
fn notranslate_keeps_the_origin_even_in_plain() {
    let [x, y] = place("-Kneato -n", &case("../unlayered/notranslate"), "a");
    assert!((x - 1.389).abs() < 1e-3 && x == y);
}
