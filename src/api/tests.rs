use std::sync::atomic::{self, AtomicBool};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::*;

fn parsed(text: &str) -> Graph {
    text.parse().unwrap()
}

fn rounded(rect: Rect) -> [f64; 2] {
    [rect.size().width, rect.size().height].map(|side| (side * 100.0).round() / 100.0)
}

#[test]
fn boxes_and_labels_keep_their_sizes_in_points() {
    let mut graph = Graph::directed();
    graph.add_node("1");
    let [upper, lower] = [Size::new(33.3, 7.0), Size::new(200.0, 120.5)].map(|size| graph.add_box(size));
    let (edge, cluster) = (graph.add_edge(upper, lower), graph.add_subgraph("cluster", None, &[lower]));
    graph.set_label_size(edge, Size::new(50.0, 30.0)).set_label_size(cluster, Size::new(80.0, 12.0));
    let drawing = Engine::new().draw(graph).unwrap();
    assert_eq!([upper, lower].map(|node| rounded(drawing.node(node))), [[33.3, 7.0], [200.0, 120.5]]);
    assert_eq!(rounded(drawing.label(edge, Label::Main).unwrap()), [50.0, 30.0]);
    assert_eq!(rounded(drawing.label(cluster, Label::Main).unwrap()), [80.0, 12.0]);
    assert_eq!([upper, lower].map(|node| drawing.level(node)), [Some(0), Some(1)]);
    assert_eq!(drawing.clusters().collect::<Vec<_>>(), [(cluster, drawing.cluster(cluster).unwrap())]);
    assert_eq!((drawing.nodes().len(), drawing.statistics().levels, drawing.warnings()), (3, 2, &[][..]));
}

#[test]
fn every_label_has_its_place() {
    let graph = parsed("digraph { label=all a [xlabel=x] a -> b [headlabel=h taillabel=t] }");
    let (node, edge) = (graph.nodes().next().unwrap(), graph.edges().next().unwrap());
    let drawing = Engine::new().draw(graph).unwrap();
    let top = |object: Object, which| drawing.label(object, which).unwrap().min.y;
    assert!(top(edge.into(), Label::Tail) < top(edge.into(), Label::Head));
    assert!(top(node.into(), Label::Outside) < top(Object::Graph, Label::Main));
    assert_eq!(drawing.label(edge, Label::Main), None);
}

#[test]
fn every_typed_option_is_understood() {
    let engine = || Engine::new().option("generations", 2).unwrap().fit(Size::new(300.0, 200.0)).seed(3);
    let engines = (Direction::ALL.iter().map(|&value| engine().direction(value)))
        .chain(
            Algorithm::ALL.iter().filter(|&&value| value != Algorithm::Treemap).map(|&value| engine().algorithm(value)),
        )
        .chain(EdgeStyle::ALL.iter().map(|&value| engine().edge_style(value)))
        .chain(CycleBreaking::ALL.iter().map(|&value| engine().cycle_breaking(value)))
        .chain(Effort::ALL.iter().map(|&value| engine().effort(value)))
        .chain(Layering::ALL.iter().map(|&value| engine().layering(value)))
        .chain(Ordering::ALL.iter().map(|&value| engine().ordering(value)))
        .chain([engine().lanes(true).cluster_rankdir(true).written_order(true).node_gap(5.0)]);
    for engine in engines {
        assert_eq!(engine.draw(parsed("digraph { a -> b }")).unwrap().warnings(), []);
    }
    // A treemap would warn that it draws no edges.
    assert_eq!(engine().algorithm(Algorithm::Treemap).draw(parsed("digraph { a b }")).unwrap().warnings(), []);
}

#[test]
fn a_parsed_graph_reads_back() {
    let graph = parsed("digraph g { edge [color=red] subgraph s { subgraph t { a:n -> b [label=<x>] } } }");
    let (edge, [outer, inner]) = (graph.edges().next().unwrap(), ["s", "t"].map(|name| graph.subgraph_named(name)));
    assert_eq!(graph.attributes(edge).collect::<Vec<_>>(), [("color", "red"), ("label", "x"), ("tailport", "n")]);
    assert!(graph.is_directed() && graph.is_html(edge, "label") && !graph.is_html(edge, "color"));
    assert_eq!([graph.name(Object::Graph), graph.name(graph.ends(edge).1)], [Some("g"), Some("b")]);
    assert_eq!(graph.subgraphs().map(|id| graph.parent(id)).collect::<Vec<_>>(), [None, outer]);
    assert_eq!(graph.members(inner.unwrap()), graph.nodes().collect::<Vec<_>>());
}

#[test]
fn a_built_graph_inherits_as_a_parsed_one_does() {
    let text =
        "digraph { fontsize=30 node [shape=box] edge [label=e] subgraph cluster { label=c node [width=2] a } a -> b }";
    let mut graph = Graph::directed();
    graph.set(Object::Graph, "fontsize", 30).set_node_default(None, "shape", "box").set_edge_default("label", "e");
    let cluster = graph.add_subgraph("cluster", None, &[]);
    graph.set(cluster, "label", "c").set_node_default(Some(cluster), "width", 2);
    let (a, b) = (graph.add_node_in(cluster, "a"), graph.add_node("b"));
    graph.add_edge(a, b);
    assert_eq!(Engine::new().draw(graph).unwrap().to_bytes(Format::Svg), render(text, Format::Svg));
}

#[test]
fn a_built_graph_obeys_the_limits() {
    let mut graph = Graph::directed();
    (0..=limits::SUBGRAPH_DEPTH.most).fold(None, |parent, _| Some(graph.add_subgraph("s", parent, &[])));
    assert_eq!(Engine::new().draw(graph).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn attributes_of_the_engine_win_over_top_level_defaults_only() {
    let text =
        "digraph { rankdir=BT node [shape=circle] a { node [shape=egg] b } subgraph cluster { label=x c } a -> c }";
    let engine = Engine::new().direction(Direction::Right).graph_attribute("fontsize", 9);
    let engine = engine.node_attribute("shape", "box").edge_attribute("color", "red");
    let svg = engine.draw(parsed(text)).unwrap().to_bytes(Format::Svg);
    assert_eq!(svg, engine.render(text, Format::Svg));
    assert_ne!(svg, render(text, Format::Svg));
}

#[test]
fn bytes_are_decoded_and_positions_kept() {
    let text = "digraph { \"ü\" [pos=\"0,0\"] b [pos=\"200,0\"] \"ü\" -> b }";
    let bytes: Vec<u8> = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let (graph, engine) = (Graph::from_bytes(&bytes).unwrap(), Engine::new().keep(Keep::Nodes));
    let nodes = ["ü", "b"].map(|name| graph.node_named(name).unwrap());
    let drawing = engine.draw(graph).unwrap();
    assert_eq!(drawing.node(nodes[1]).centre() - drawing.node(nodes[0]).centre(), Point::new(200.0, 0.0));
    assert_eq!(engine.render_bytes(&bytes, Format::Svg), drawing.to_bytes(Format::Svg));
}

#[test]
fn a_listener_can_cancel() {
    let (flag, steps) = (Arc::new(AtomicBool::new(false)), Arc::new(Mutex::new(Vec::new())));
    let heard = steps.clone();
    let engine = Engine::new().cancel_on(flag.clone()).on_progress(move |step| {
        heard.lock().unwrap().push(step.to_owned());
        flag.fetch_or(step == "ordering", atomic::Ordering::Relaxed);
    });
    assert_eq!(engine.draw(parsed("digraph { a -> b }")).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(steps.lock().unwrap().last().unwrap(), "ordering");
}

#[test]
fn an_image_comes_from_memory() {
    let image = br#"<svg xmlns="http://www.w3.org/2000/svg" width="300pt" height="200pt"/>"#;
    let engine = Engine::new().untrusted(true).image("logo", &image[..]);
    let drawing = engine.draw(parsed("digraph { a [shape=box image=logo] }")).unwrap();
    assert!(drawing.bounds().size().width >= 300.0 && drawing.warnings().is_empty());
    #[cfg(feature = "bitmap")]
    assert_eq!(drawing.write(Format::Png, std::io::sink()).unwrap(), []);
}

#[test]
#[cfg(feature = "ink")]
fn a_font_comes_from_memory() {
    let graph = parsed("digraph { a [fontname=\"DejaVu Sans Light\" label=\"rrrrrrrrtttttttt\"] }");
    let width = |engine: Engine| engine.builtin_fonts(true).draw(graph.clone()).unwrap().bounds().size().width;
    assert_ne!(width(Engine::new().font(dejavu::sans::extra_light())), width(Engine::new()));
}

#[test]
fn only_a_drawing_can_be_followed() {
    assert!(Engine::new().like(b"").is_ok());
    for other in ["digraph { a }", "<html></html>", "\u{89}PNG"] {
        assert!(Engine::new().like(other.as_bytes()).is_err(), "{other}");
    }
}

fn text_of(engine: &Engine, dot: &str, format: Format) -> String {
    String::from_utf8(engine.render(dot, format).unwrap()).unwrap()
}

#[test]
fn each_setter_does_what_its_flag_does() {
    let options = |engine: &Engine| {
        let mut options = layout::Options::default();
        engine.settings.overrides.apply(&mut options).unwrap();
        format!("{options:?} {:?}", engine.settings.wrap)
    };
    let new = Engine::new;
    for (typed, name, value) in [
        (new().algorithm(Algorithm::ClusteredStress), "engine", "fdp"),
        (new().effort(Effort::Low), "effort", "low"),
        (new().fit(Size::new(72.0, 144.0)), "fit", "1x2"),
        (new().wrap(36.0), "wrap", "0.5"),
        (new().cycle_breaking(CycleBreaking::Greedy), "cycle-breaking", "greedy"),
        (new().layering(Layering::AntColony), "layering", "aco"),
        (new().promote(true), "promote", "true"),
        (new().max_width(3.0), "max-width", "3"),
        (new().max_height(3), "max-height", "3"),
        (new().dummy_width(3.0), "dummy-width", "3"),
        (new().unit_widths(true), "unit-widths", "true"),
        (new().reverse_edges(true), "reverse-edges", "true"),
        (new().time_limit(Duration::from_millis(500)), "time-limit", "0.5"),
        (new().cuts(false), "cuts", "false"),
        (new().presolve(false), "presolve", "false"),
        (new().ants(3), "ants", "3"),
        (new().tours(3), "tours", "3"),
        (new().alpha(2.0), "alpha", "2"),
        (new().beta(2.0), "beta", "2"),
        (new().evaporation(0.25), "evaporation", "0.25"),
        (new().ordering(Ordering::Median), "ordering", "median"),
        (new().greedy_switch(true), "greedy-switch", "true"),
        (new().islands(3), "islands", "3"),
        (new().population(3), "population", "3"),
        (new().generations(3), "generations", "3"),
    ] {
        assert_eq!(options(&typed), options(&new().option(name, value).unwrap()), "{name}");
        assert_ne!(options(&typed), options(&new()), "{name}");
    }
}

#[test]
fn a_number_out_of_range_makes_drawing_fail() {
    for engine in [Engine::new().ants(0), Engine::new().max_width(f64::NAN), Engine::new().fit(Size::new(0.0, 9.0))] {
        assert_eq!(engine.render("digraph { a }", Format::Svg).unwrap_err().kind(), ErrorKind::Setting);
    }
}

#[test]
fn only_the_default_algorithm_gives_way_to_the_graph() {
    let has_levels = |engine: Engine, dot| engine.draw(parsed(dot)).unwrap().statistics().levels > 0;
    assert!(!has_levels(Engine::new().default_algorithm(Algorithm::Radial), "digraph { a -> b }"));
    assert!(has_levels(Engine::new().default_algorithm(Algorithm::Radial), "digraph { layout=dot a -> b }"));
    assert!(!has_levels(Engine::new().algorithm(Algorithm::Radial), "digraph { layout=dot a -> b }"));
}

#[test]
fn y_is_inverted_in_rendering_and_in_drawings() {
    let (dot, engine) = ("digraph { a -> b }", Engine::new().invert_y(true));
    assert!(text_of(&Engine::new(), dot, Format::Plain).contains("node a 0.375 1.25"));
    assert!(text_of(&engine, dot, Format::Plain).contains("node a 0.375 0.25"));
    assert_eq!(engine.draw(parsed(dot)).unwrap().to_bytes(Format::Plain), engine.render(dot, Format::Plain));
}

#[test]
fn rendering_can_reduce_stop_at_one_graph_and_give_way() {
    let dot = "digraph { node [shape=star] a -> b -> c a -> c } digraph { z }";
    let engine = || Engine::new().node_attribute("shape", "box");
    let changes = [
        (engine().reduce(true), "a -> c"),
        (engine().first_graph_only(true), "z;"),
        (engine().attributes_give_way(true), "star"),
    ];
    for (changed, word) in changes {
        let [before, after] = [engine(), changed].map(|engine| text_of(&engine, dot, Format::Canon).contains(word));
        assert_ne!(before, after, "{word}");
    }
}

#[test]
fn the_caller_measures_the_text_that_it_can() {
    let engine = Engine::new().measure_text(|text, style| match text {
        "a" if style.family == "Inter" && style.bold => Some(style.size * 10.0),
        "b" => Some(f64::INFINITY),
        _ => None,
    });
    let widths = |engine: &Engine| {
        let drawing = engine.draw(parsed(r#"graph { node [shape=plain fontname="Inter Bold"] a b c }"#)).unwrap();
        drawing.nodes().map(|(node, _)| rounded(drawing.node(node))[0]).collect::<Vec<_>>()
    };
    assert_eq!(widths(&engine)[0], 140.0);
    assert_eq!(widths(&engine)[1..], widths(&Engine::new())[1..]);
}

#[test]
fn the_filters_change_a_graph() {
    let mut graph = parsed("digraph { a -> b -> a b -> {c d} }");
    assert_eq!([graph.make_acyclic(), graph.make_acyclic(), parsed("graph { a -- b -- a }").make_acyclic()], [1, 0, 0]);
    assert_eq!(graph.reduce_transitively(), [graph.ends(graph.edges().next().unwrap())]);
    graph.unflatten(2, false, 0);
    let again = parsed(&graph.to_dot());
    assert_eq!(again.get(again.edges().last().unwrap(), "minlen"), Some("2"));
}
