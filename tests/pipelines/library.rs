use ulayout::{Engine, ErrorKind, Format, Graph, Object};

use crate::{SMALL, draw};

#[test]
fn the_library_writes_what_the_command_writes() {
    let engine = Engine::new().builtin_fonts(true);
    for name in ["svg", "png", "pdf", "json"] {
        assert!(
            engine.render(SMALL, name.parse().unwrap()).unwrap() == draw(&format!("-T{name}"), SMALL).bytes,
            "{name}"
        );
    }
}

#[test]
fn a_graph_built_in_code_is_drawn_like_its_text() {
    let mut graph = Graph::directed();
    let [a, b, c] = ["a", "b", "c"].map(|name| graph.add_node(name));
    let outer = graph.add_subgraph("cluster_outer", None, &[a]);
    let inner = graph.add_subgraph("cluster_inner", Some(outer), &[b]);
    let edge = graph.add_edge(a, b);
    graph.add_edge(a, c);
    graph.set(Object::Graph, "rankdir", "LR").set(edge, "minlen", 2).set_html(c, "label", "<b>c</b>");
    let drawing = Engine::new().draw(graph).unwrap();

    let text = "digraph { rankdir=LR; subgraph cluster_outer { a; subgraph cluster_inner { b } } c [label=<<b>c</b>>]; a -> b [minlen=2]; a -> c }";
    assert_eq!(
        String::from_utf8(drawing.to_bytes(Format::Svg).unwrap()),
        String::from_utf8(ulayout::render(text, Format::Svg).unwrap())
    );
    let (frame, node) = (drawing.cluster(inner).unwrap(), drawing.node(b));
    assert!(frame.min.x < node.min.x && node.max.y < frame.max.y);
    assert!((drawing.edge(edge).head_tip.unwrap().x - node.min.x).abs() < 3.0);
}

#[test]
fn errors_have_kinds_and_warnings_reach_the_drawing() {
    assert_eq!(
        ulayout::render("digraph {\n->", Format::Svg).map_err(|error| (error.kind(), error.line())),
        Err((ErrorKind::Syntax, Some(2)))
    );
    assert_eq!(ulayout::render("digraph { a [width=5000] }", Format::Gif).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(Engine::new().option("effort", "heroic").unwrap_err().kind(), ErrorKind::Setting);
    assert!(SMALL.repeat(2).parse::<Graph>().is_err());
    let drawing = Engine::new().draw("digraph { a [shape=bxo] }".parse().unwrap()).unwrap();
    assert!(drawing.warnings()[0].to_string().contains("bxo"));
}

#[cfg(feature = "graphviz-rust")]
#[test]
fn a_tree_of_graphviz_rust_is_drawn_like_its_text() {
    let text = r#"strict graph G { node [shape=record]; a [label="<p>x|\"y\""]; a:p:s -- b -- c; subgraph cluster_1 { label=<<i>d</i>>; d } }"#;
    let graph = Graph::try_from(&graphviz_rust::parse(text).unwrap()).unwrap();
    assert_eq!(Engine::new().draw(graph).unwrap().to_bytes(Format::Svg), ulayout::render(text, Format::Svg));
}

#[test]
fn wrapping_is_an_option() {
    let svg = Engine::new().option("wrap", 0.5).unwrap().render(r#"graph { "one two three" }"#, Format::Svg).unwrap();
    assert_eq!(String::from_utf8(svg).unwrap().matches("<text").count(), 3);
    assert!(Engine::new().option("wrap", "wide").is_err());
}
