use serde_json::Value;

use super::Format;
use crate::drawing::{DrawnGraph, Settings};
use crate::positioned::Kept;
use crate::testing::{SAMPLES, case, draw, draw_with, graph, meaning, render, written, xml};

fn json(text: &str, format: Format) -> Value {
    serde_json::from_str(&render(text, format)).unwrap()
}

#[test]
fn independent_parsers_read_our_dot() {
    // Neither reads HTML labels in full, nor names beyond ASCII.
    let varied = r#"digraph "a graph" { label="\"quoted\"\l"; edge [color="red:blue"]
        subgraph cluster_a { label=inner; r [shape=record, label="<p> x|{y|z}"]; "node" }
        { rank=same; -1.5; "2nd" } r:p:s -> "node" -> -1.5 -> "2nd" [label="x y"] }"#;
    for sample in [SAMPLES[0], SAMPLES[2], varied] {
        let drawing = draw(sample);
        for format in [Format::Dot, Format::Xdot, Format::Canon] {
            let text = written(&drawing, format);
            graphviz_rust::parse(&text).unwrap();
            let syntax = dot_parser::ast::Graph::try_from(text.as_str()).unwrap();
            assert_eq!(dot_parser::canonical::Graph::from(syntax).edges.set.len(), drawing.graph.edges.len());
        }
    }
}

#[test]
fn an_independent_parser_finds_every_node_in_our_svg() {
    for sample in SAMPLES.iter().filter(|sample| !sample.contains("layers")) {
        let drawing = draw(sample);
        let text = written(&drawing, Format::Svg);
        let is_node = |event: &svg::parser::Event<'_>| match event {
            svg::parser::Event::Tag("g", _, attributes) => {
                attributes.get("class").is_some_and(|class| &**class == "node")
            }
            svg::parser::Event::Error(error) => panic!("{error}"),
            _ => false,
        };
        assert_eq!(svg::read(&text).unwrap().filter(is_node).count(), drawing.graph.nodes.len());
    }
}

#[test]
fn svg_has_the_lines_that_other_programs_search_for() {
    let svg =
        render(r##"digraph { sh1 [shape=rect, id=first, URL="$a-b.html"]; sh1 -> b [color="#00AB0C"] }"##, Format::Svg);
    for start in [
        r#"<svg width="62pt" height="116pt""#,
        r#"<g id="graph0" class="graph" transform="scale(1 1) rotate(0) translate(4 112)">"#,
        r#"<g id="first" class="node">"#,
        "<title>sh1</title>",
        r#"<g id="a_first"><a xlink:href="$a-b.html" xlink:title="sh1">"#,
        r#"<polygon fill="none" stroke="black" points="54,-108 0,-108 0,-72 54,-72 54,-108"/>"#,
        r##"<path fill="none" stroke="#00ab0c" d="M27,-72C27,"##,
    ] {
        assert!(svg.lines().any(|line| line.starts_with(start)), "no {start} in {svg}");
    }
    assert!(render("graph {}", Format::SvgInline).starts_with("<!--"));
}

#[test]
fn ids_are_unique_across_layers() {
    let svg = render(r#"digraph { layers="p:q"; a [URL=x, style=filled, color="red:blue"]; a -> b }"#, Format::Svg);
    let document = xml(&svg);
    let mut ids: Vec<_> = document.descendants().filter_map(|element| element.attribute("id")).collect();
    ids.sort_unstable();
    assert!(ids.len() > 10 && ids.windows(2).all(|pair| pair[0] != pair[1]), "{ids:?}");
}

#[test]
fn text_from_the_graph_stays_text() {
    let hostile = "\\\"?>--></text><script>\u{1}\u{ffff}]]>&bad;\\\\</script>";
    let names = "label xlabel tooltip URL target id class fontname color comment stylesheet layers style shape image";
    let list: String = names.split(' ').map(|name| format!("{name}=\"{hostile}\" ")).collect();
    let text = format!("digraph \"{hostile}\" {{ graph [{list}] node [{list}] edge [{list}] \"{hostile}\" -> b }}");
    let drawing = draw(&text);
    assert!(!xml(&written(&drawing, Format::Svg)).descendants().any(|element| element.has_tag_name("script")));
    assert_eq!(json(&text, Format::Json)["objects"][0]["name"], *drawing.graph.nodes[0].name.text);
    assert_eq!(meaning(&graph(&written(&drawing, Format::Canon))), meaning(&drawing.graph));
    assert_eq!(graph(&written(&drawing, Format::Xdot)).nodes.len(), 2);
}

#[test]
fn json_numbers_subgraphs_before_nodes() {
    let text = "digraph { x; subgraph cluster_a { { b -> c [tail=mine] } } }";
    let document = json(text, Format::Json);
    let cluster = &document["objects"][0];
    assert_eq!(document["_subgraph_cnt"], 2);
    assert_eq!(
        [&cluster["subgraphs"], &cluster["nodes"], &cluster["edges"]].map(Value::to_string),
        ["[1]", "[3,4]", "[0]"]
    );
    assert_eq!(document["edges"][0]["tail"], 3);
    assert_eq!(document["objects"][2]["_ldraw_"][2]["text"], "x");
    let has = |format, key| json(text, format)["objects"][2].get(key).is_some();
    assert_eq!(
        [has(Format::Json0, "pos"), has(Format::Json0, "_draw_"), has(Format::DotJson, "pos")],
        [true, false, false]
    );
}

#[test]
fn xdot_counts_bytes_and_replaces_earlier_operations() {
    let output = graph(&render(r#"digraph { é [style=dashed, color=red, _hdraw_="old", lp="1,1"] }"#, Format::Xdot));
    let text = |name| output.nodes[0].attributes.text(name);
    assert_eq!(text("_draw_"), Some("S 6 -dashed c 7 -#ff0000 e 27 18 27 18 "));
    assert_eq!(text("_ldraw_"), Some("F 14 11 -Times-Roman c 7 -#000000 T 27 13.8 0 6.22 2 -é "));
    assert_eq!([text("_hdraw_"), text("lp")], [None, None]);
}

#[test]
fn plain_is_in_inches_with_y_upwards_unless_inverted() {
    let drawing = draw(r#"digraph { "a b":s -> c; c [color=red] }"#);
    let plain = written(&drawing, Format::PlainExt);
    let lines: Vec<_> = plain.lines().collect();
    assert_eq!(
        lines[..2],
        ["graph 1 0.75 1.5", r#"node "a b" 0.375 1.25 0.75 0.5 "a b" solid ellipse black lightgrey"#]
    );
    assert!(lines[3].starts_with(r#"edge "a b":s c "#) && lines[3].ends_with(" solid black") && lines[4] == "stop");
    let mut inverted = Vec::new();
    super::write(&[&drawing], Format::Plain, true, &mut inverted).unwrap();
    assert!(String::from_utf8(inverted).unwrap().contains("node c 0.375 1.25 0.75 0.5 c solid ellipse red red\n"));
}

fn keeping(kept: Kept) -> Settings {
    Settings { kept, ..Settings::default() }
}

#[test]
fn positioned_dot_is_drawn_again_as_it_was() {
    let geometry = |drawing: &DrawnGraph| {
        let document: Value = serde_json::from_str(&written(drawing, Format::Json0)).unwrap();
        let objects = ["objects", "edges"].into_iter().flat_map(|list| document[list].as_array().unwrap());
        let inches = |value: &Value| value.as_str().map(|text| format!("{:.1}", text.parse::<f64>().unwrap() + 0.013));
        let mut facts: Vec<_> = (objects.chain([&document]))
            .map(|object| {
                format!(
                    "{:?}",
                    (["pos", "bb", "lp", "xlp", "head_lp"].map(|key| &object[key]), inches(&object["width"]))
                )
            })
            .collect();
        facts.sort();
        facts
    };
    for sample in SAMPLES.iter().filter(|sample| sample.is_ascii()) {
        let first = draw(sample);
        let second = draw_with(&written(&first, Format::Dot), &keeping(Kept::Everything));
        assert_eq!(geometry(&second), geometry(&first));
    }
}

/// Users keep such files, so this one is never regenerated. A new form of the output gets a new file.
#[test]
fn a_stored_drawing_opens_whole() {
    let stored = include_str!("../../testdata/stored/positioned-1.gv");
    let again = written(&draw_with(stored, &keeping(Kept::Everything)), Format::Dot);
    assert_eq!(crate::testing::meaning(&graph(&again)), crate::testing::meaning(&graph(stored)));
}

#[test]
fn kept_nodes_get_their_missing_edges_and_labels() {
    let text = r#"digraph { a [pos="-100,50"]; b [pos="100,50!"]; a -> b [label=x]; b -> a [pos="1,1 2,2 3,3 4,4"] }"#;
    let positions = |kept| {
        let output = graph(&written(&draw_with(text, &keeping(kept)), Format::Dot));
        assert_eq!(output.nodes[0].attributes.text("pos"), Some("-100,50"));
        assert!(["pos", "lp"].iter().all(|name| output.edges[0].attributes.text(name).is_some()));
        output.edges[1].attributes.text("pos").unwrap().to_owned()
    };
    assert_eq!(positions(Kept::Everything), "1,1 2,2 3,3 4,4");
    assert!(positions(Kept::Nodes).starts_with("e,-"));
    let error = DrawnGraph::new(graph("digraph { lost }"), &keeping(Kept::Nodes)).unwrap_err();
    assert!(error.to_string().contains("node \"lost\": there is no position"));
}

#[test]
fn a_cluster_lists_its_edges_wherever_they_were_written() {
    assert_eq!(json(&case("formats/json-cluster-edges"), Format::Json0)["objects"][0]["edges"], serde_json::json!([0]));
    let nested = json("digraph { subgraph s { subgraph cluster { a -> b } c } a -> c; b -> a }", Format::Json);
    assert_eq!([0, 1].map(|id| nested["objects"][id]["edges"].to_string()), ["[0,2]", "[0,2]"]);
}

#[test]
fn the_layout_nop_keeps_positions() {
    for (engine, keeps_edge) in [("nop", false), ("NOP2", true)] {
        let text = case("formats/layout-nop").replace("nop", engine).replace("a->b", r#"a->b [pos="1,1 2,2 3,3 4,4"]"#);
        let placed = json(&text, Format::Json0);
        assert_eq!([0, 1].map(|node| placed["objects"][node]["pos"].clone()), ["0,0", "200,0"]);
        assert_eq!((placed["edges"][0]["pos"] == "1,1 2,2 3,3 4,4", draw(&text).warnings), (keeps_edge, Vec::new()));
    }
}

#[test]
fn several_splines_are_painted_and_written_as_given() {
    let drawing = draw_with(&case("formats/n2-splines"), &Settings { kept: Kept::Everything, ..Settings::default() });
    let svg = written(&drawing, Format::Svg);
    let paths: Vec<_> = svg.lines().filter_map(|line| line.split_once(" d=")).map(|path| path.1).collect();
    assert_eq!(paths, [r#""M27,0C40,-40 60,-40 80,-40"/>"#, r#""M120,-40C140,-40 160,-40 173,0"/>"#]);
    assert!(written(&drawing, Format::Dot).contains("27,0 40,40 60,40 80,40;120,40 140,40 160,40 173,0"));
}

#[test]
fn kept_positions_lie_within_the_size_that_plain_states() {
    let drawing = draw_with(&case("formats/n-plain"), &Settings { kept: Kept::Nodes, ..Settings::default() });
    let plain = written(&drawing, Format::Plain);
    assert!(
        plain.starts_with("graph 1 3.52778 0.5\nnode a 0.375 0.25 ") && plain.contains("node b 3.15278 0.25 "),
        "{plain}"
    );
}

#[test]
fn orientation_turns_an_arrow() {
    for (degrees, tip) in [("0", "54,-18"), ("180", "0,-18"), ("90", "27,-36"), ("-90", "27,0")] {
        let svg = render(&case("formats/rarrow").replace("180", degrees), Format::Svg);
        let corners = svg.lines().rfind(|line| line.starts_with("<polygon")).unwrap();
        assert!(corners.split([' ', '"']).any(|corner| corner == tip), "{degrees}: {corners}");
    }
}

#[test]
fn a_line_in_a_generic_font_flows_as_one_text() {
    let svg = render(&case("formats/generic-font"), Format::Svg);
    let document = xml(&svg);
    let line = document.descendants().rfind(|node| node.has_tag_name("text")).unwrap();
    let spans: Vec<_> = line.children().map(|span| (span.text().unwrap(), span.attribute("font-weight"))).collect();
    assert_eq!(spans, [("Provide some more ", None), ("network support", Some("bold"))]);
    assert_eq!(line.attribute("text-anchor"), Some("middle"));
}
