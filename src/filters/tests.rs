use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use super::acyclic::reverse_back_edges;
use super::reduction::{Scope, reduce};
use super::unflatten::Unflatten;
use crate::dot::writer::write_terse;
use crate::graph::Graph;
use crate::testing::{SAMPLES, graph, meaning};

const NODES: usize = 7;

fn terse(graph: &Graph) -> String {
    let mut bytes = Vec::new();
    write_terse(graph, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// On one line.
fn after<T>(text: &str, change: impl FnOnce(&mut Graph) -> T) -> String {
    let mut graph = graph(text);
    change(&mut graph);
    terse(&graph).split_whitespace().collect::<Vec<_>>().join(" ")
}

fn random_graphs() -> impl Iterator<Item = Graph> {
    let mut random = Pcg32::seed_from_u64(1);
    (0..300).map(move |number| {
        let edge = |_| {
            let (first, second) = (random.random_range(0..NODES), random.random_range(0..NODES));
            let (tail, head) = if number % 2 == 0 { (first, second) } else { (first.max(second), first.min(second)) };
            format!("{tail} -> {head};")
        };
        graph(&format!("digraph {{ {} }}", (0..number % 17).map(edge).collect::<String>()))
    })
}

/// Which other nodes each node reaches, by brute force.
fn closure(graph: &Graph) -> [u32; NODES] {
    let mut reached = [0; NODES];
    for edge in (0..NODES).flat_map(|_| &graph.edges).filter(|edge| edge.tail != edge.head) {
        reached[edge.tail.index()] |= reached[edge.head.index()] | 1 << edge.head.index();
    }
    reached
}

#[test]
fn a_reduction_reaches_as_far_and_needs_every_edge() {
    for whole in random_graphs() {
        let mut reduced = whole.clone();
        reduce(&mut reduced, Scope::AllEdges);
        assert_eq!(closure(&reduced), closure(&whole), "{}", terse(&whole));
        for (index, edge) in reduced.edges.iter().enumerate() {
            let mut less = reduced.clone();
            less.edges.remove(index);
            assert!(edge.tail == edge.head || closure(&less) != closure(&whole), "{}", terse(&whole));
        }
    }
}

#[test]
fn a_reduction_sees_paths_beyond_one_bit_set() {
    let edges: String =
        (0..2500).map(|node| format!("{node} -> {{ {} {} }} 0 -> {node};", node + 1, node + 2)).collect();
    let mut ladder = graph(&format!("digraph {{ {edges} 2500 -> 2501 }}"));
    reduce(&mut ladder, Scope::AllEdges);
    assert_eq!(ladder.edges.iter().filter(|edge| edge.tail != edge.head).count(), 2501);
}

#[test]
fn only_visible_paths_stand_for_a_visible_edge() {
    let text = "digraph { a -> b [style=invis]; b -> c; b -> c; a -> c }";
    assert_eq!(after(text, |graph| reduce(graph, Scope::AllEdges)), "digraph { a -> b [style=invis]; b -> c; }");
    assert_eq!(after(text, |graph| reduce(graph, Scope::VisiblePaths)), after(text, |_| ()));
}

#[test]
fn reversing_leaves_no_cycle_and_changes_no_acyclic_graph() {
    let has_cycle = |graph: &Graph| closure(graph).iter().enumerate().any(|(node, reached)| reached >> node & 1 == 1);
    for mut graph in random_graphs() {
        assert_eq!(has_cycle(&graph), reverse_back_edges(&mut graph) > 0);
        assert!(!has_cycle(&graph));
    }
    assert_eq!(
        after("digraph { a -> b; b:p -> a [label=x] }", reverse_back_edges),
        "digraph { a -> b; a -> b:p [label=x]; }"
    );
    assert_eq!(after("strict digraph { a -> b -> a }", reverse_back_edges), "strict digraph { a -> b; }");
}

#[test]
fn leaves_are_staggered_and_lone_nodes_chained() {
    let unflattened = |text, stagger, fans, chain| after(text, |graph| Unflatten { stagger, fans, chain }.apply(graph));
    assert_eq!(
        unflattened("digraph { x -> a; a -> b [minlen=7]; a -> { c d } }", 2, false, 0),
        "digraph { x -> a [minlen=1]; a -> b [minlen=7]; a -> c [minlen=2]; a -> d [minlen=1]; }"
    );
    let fan = "digraph { a -> { b c } -> d }";
    assert!(
        unflattened(fan, 2, true, 0).contains("a -> c [minlen=2]") && !unflattened(fan, 2, false, 0).contains("minlen")
    );
    assert_eq!(unflattened("graph { a b c }", 0, false, 1), "graph { a; b; c; a -- b [style=invis]; }");
}

#[test]
fn terse_output_keeps_the_meaning_and_the_order_of_nodes() {
    for sample in SAMPLES {
        assert_eq!(meaning(&graph(&terse(&graph(sample)))), meaning(&graph(sample)));
    }
    assert_eq!(after("digraph { b; a; c; a -> b -> c }", |_| ()), "digraph { b; a -> b; b -> c; }");
}
