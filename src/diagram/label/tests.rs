use super::{Piece, Run};
use crate::diagram::Resolved;
use crate::diagram::edge::Slot;
use crate::diagram::link::Link;
use crate::geometry::Size;
use crate::testing::{case, resolve};

fn flat(pieces: &[Piece]) -> Vec<&Piece> {
    let mut all = Vec::new();
    for piece in pieces {
        all.push(piece);
        if let Piece::Link(region) = piece {
            all.extend(flat(&region.pieces));
        }
    }
    all
}

fn runs(pieces: &[Piece]) -> Vec<&Run> {
    flat(pieces).into_iter().filter_map(|piece| if let Piece::Text(run) = piece { Some(run) } else { None }).collect()
}

/// With a bar between runs.
fn text(pieces: &[Piece]) -> String {
    runs(pieces).iter().map(|run| &*run.text).collect::<Vec<_>>().join("|")
}

fn text_of_node(dot: &str) -> String {
    text(&resolve(dot).diagram.nodes[0].content)
}

fn links(pieces: &[Piece]) -> Vec<String> {
    let spelt = |Link { url, target, tooltip }: &Link| {
        [url, target, tooltip].map(|part| part.as_deref().unwrap_or("-")).join(" ")
    };
    flat(pieces)
        .into_iter()
        .filter_map(|piece| if let Piece::Link(region) = piece { Some(spelt(&region.link)) } else { None })
        .collect()
}

#[test]
fn the_ports_of_cells_match_in_any_case() {
    let resolved = resolve(&case("formats/port-case"));
    let [first, second] = [0, 1].map(|edge| resolved.problem.edges[edge].tail.port.area.unwrap());
    assert!(first.max.x < second.min.x && resolved.warnings.as_slice().is_empty());
    let twins = resolve(r#"digraph { a [label=<<table><tr><td port="p"/><td port="P"/></tr></table>>]; a:p -> a:P }"#);
    assert_ne!(twins.problem.edges[0].tail.port.area, twins.problem.edges[0].head.port.area);
}

#[test]
fn a_cell_inherits_the_link_of_its_table_and_its_object() {
    assert_eq!(
        links(&resolve(&case("formats/cell-link")).diagram.nodes[0].content),
        ["n.html _top tip", "c.html _top -"]
    );
    let table = r#"<<table target="t"><tr><td href="u">x</td><td>y</td></tr></table>>"#;
    let diagram =
        resolve(&format!("digraph {{ a [label={table}]; a -> b [headlabel={table}, headtooltip=tip, headURL=h] }}"))
            .diagram;
    assert_eq!(links(&diagram.nodes[0].content), ["u t -"]);
    assert_eq!(links(&diagram.edges[0].label(Slot::Head).unwrap().pieces), ["h t tip", "u t tip"]);
}

#[test]
fn a_fixed_cell_keeps_its_size() {
    let diagram = resolve(&case("formats/fixed-cell")).diagram;
    let filled = diagram.nodes[0].content.iter().find_map(|piece| match piece {
        Piece::Shape(shape) if shape.2.is_some() => Some(shape.0.bounds()),
        _ => None,
    });
    assert_eq!(filled.map(|rect| (rect.size(), rect.centre().x.round())), Some((Size::new(20.0, 20.0), 0.0)));
}

#[test]
fn a_field_may_hold_a_table() {
    let fields = |dot: &str| {
        let Resolved { diagram, warnings, .. } = resolve(dot);
        assert_eq!(warnings.as_slice(), []);
        (diagram.nodes[0].partition.as_ref().unwrap().fields.len(), text(&diagram.nodes[0].content))
    };
    assert_eq!(fields(&case("formats/record-table")), (2, "a|b".into()));
    let nested =
        "<{<!-- | -->a|<table><tr><td>{<b>b</b></td><td><table><tr><td>}</td></tr></table></td></tr></table>}|c>";
    assert_eq!(fields(&format!("graph {{ a [shape=record, label={nested}] }}")), (3, "a|{|b|}|c".into()));
}

#[test]
fn a_table_is_drawn_without_the_text_that_strays_between_its_tags() {
    let read = |dot: &str| {
        let Resolved { diagram, warnings, .. } = resolve(dot);
        let messages: Vec<String> = warnings.as_slice().iter().map(ToString::to_string).collect();
        (text(&diagram.nodes[0].content), diagram.nodes[0].size, messages.join("\n"))
    };
    let (words, _, messages) = read(&case("formats/table-stray-text"));
    assert_eq!(words, "one|two");
    assert!(messages.ends_with(r#"the text "left over" cannot stand in <TABLE>, and is left out"#), "{messages}");

    let label = |label: &str| read(&format!("graph {{ a [shape=plain, label=<{label}>] }}"));
    let table =
        "@<table>@<tr>@<td>a</td>@<td>b</td>@</tr>@<tr><td>@<table><tr><td>c</td></tr></table>@</td></tr>@</table>@";
    let (_, clean_size, _) = label(&table.replace('@', ""));
    for (place, _) in table.match_indices('@') {
        for stray in ["left over", "<![CDATA[left over]]>", "<b>left over</b><br/>"] {
            let spoilt = [&table[..place], stray, &table[place..]].concat().replace('@', "");
            let (words, size, messages) = label(&spoilt);
            assert_eq!((&*words, size), ("a|b|c", clean_size), "{spoilt}");
            assert!(messages.contains(r#""left over" cannot stand"#), "{spoilt}: {messages}");
        }
    }
    for broken in ["<table><tr>kept</tr></table>", "<table>kept<tr><td></tr></table>"] {
        let (words, _, messages) = label(broken);
        assert!(words == "kept" && messages.contains("plain text") && !messages.contains("left out"), "{messages}");
    }
}

#[test]
fn cdata_is_text() {
    assert_eq!(text_of_node(&case("formats/cdata")), "a & b");
    assert_eq!(text_of_node("graph { a [label=<<b><![CDATA[<i>&amp;]]></b>>] }"), "<i>&amp;");
}

#[test]
fn other_labels_may_refer_to_the_main_one() {
    let diagram = resolve(&case("formats/escape-L")).diagram;
    assert_eq!(text(&diagram.nodes[0].outside_label.as_ref().unwrap().pieces), "x");
    assert_eq!(text(&diagram.edges[0].label(Slot::Head).unwrap().pieces), "y");
    let diagram =
        resolve(r#"digraph { a -> b [label=<<b>\T</b><br/>\H>, taillabel=<<i>\L</i>>, xlabel="(\L)"] }"#).diagram;
    assert_eq!(
        [Slot::Tail, Slot::Outside].map(|slot| text(&diagram.edges[0].label(slot).unwrap().pieces)),
        ["a b", "(a b)"]
    );
}

#[test]
fn tabs_go_to_tab_stops() {
    let diagram = resolve(&case("formats/tab")).diagram;
    let runs = runs(&diagram.nodes[0].content);
    let columns: Vec<f64> = runs.iter().map(|run| ((run.anchor.x - runs[0].anchor.x) / 8.4).round()).collect();
    assert_eq!(columns, [0.0, 8.0, 16.0]);
    assert!((diagram.nodes[0].size.width - (17.0 * 8.4 + 16.0)).abs() < 1e-6);
}

#[test]
fn symbol_gives_greek_letters() {
    assert_eq!(text_of_node(&case("formats/symbol-font")), "αβχ");
}

#[test]
fn every_kind_of_label_wraps_but_the_title() {
    let words = "one two three four";
    let diagram = resolve(&format!(
        r#"digraph {{ ulayout_wrap=0.9; label="{words}"; node [label="{words}"]
            a; b [shape=record, label="{words}|x"]; c [label=<<table><tr><td>one <b>two three</b> four</td></tr></table>>]
            d [ulayout_wrap=0]; subgraph cluster {{ e [ulayout_wrap=0.4] }} a -> b [label="{words}"] }}"#
    ))
    .diagram;
    let nodes: Vec<String> = diagram.nodes.iter().map(|node| text(&node.content)).collect();
    assert_eq!(
        nodes,
        ["one two|three four", "one two|three four|x", "one |two|three| four", words, "one|two|three|four"]
    );
    let captions = [&diagram.canvas.caption, &diagram.clusters[0].caption];
    assert_eq!(captions.map(|caption| text(&caption.as_ref().unwrap().label.pieces)), [words, "one two|three four"]);
    assert_eq!(text(&diagram.edges[0].labels[0].label.pieces), "one two|three four");
    assert_eq!(
        text_of_node(r#"graph { ulayout_wrap=0.5; a [label="docu&shy;ment\lin&shy;it"] }"#),
        "docu|-|ment|in\u{ad}it"
    );
}

#[test]
fn what_has_a_fixed_size_wraps_to_its_own_width() {
    for (shape, half_width) in [("box", 72.0), ("record", 72.0), ("ellipse", 60.0)] {
        let dot = case("wrap").replace("wrap=2", "wrap=9").replace("shape=box", &format!("shape={shape}"));
        let diagram = resolve(&dot).diagram;
        let runs = runs(&diagram.nodes[0].content);
        assert!(runs.iter().all(|run| run.width / 2.0 < half_width && run.anchor.y.abs() < 43.0), "{shape}: {runs:?}");
    }
    let cell = r#"<table><tr><td fixedsize="true" width="40" height="40">one two</td></tr></table>"#;
    assert_eq!(text_of_node(&format!("graph {{ ulayout_wrap=9; a [label=<{cell}>] }}")), "one|two");
}
