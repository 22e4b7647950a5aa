//! What can be seen without a browser. `tests/browser` tries the page itself.

use crate::output::{self, Format};
use crate::testing::{draw, render};

#[test]
fn text_from_the_graph_stays_text() {
    let hostile = "\\\"'></title></style></script><script>{{script}}<!--";
    let names = "label xlabel tooltip URL target id class fontname color comment";
    let list: String = names.split(' ').map(|name| format!("{name}=\"{hostile}\" ")).collect();
    let text = format!("digraph \"{hostile}\" {{ graph [{list}] node [{list}] edge [{list}] \"{hostile}\" -> b }}");
    let counts =
        |page: String| ["<script", "</script", "</style", "addEventListener"].map(|what| page.matches(what).count());
    assert_eq!(counts(render(&text, Format::Html)), counts(render("digraph {}", Format::Html)));
}

#[test]
fn the_page_stays_small() {
    let page = render("digraph {}", Format::Html);
    assert!(!page.contains("{{") && !page.contains("import "));
    assert!(page.len() < 18_000, "{} bytes", page.len());
}

#[test]
fn a_node_on_several_layers_is_there_once() {
    assert_eq!(render(r#"digraph { layers="p:q"; a }"#, Format::Html).matches(r#"data-name="a""#).count(), 1);
}

#[test]
fn the_panel_tells_apart_nodes_with_one_label_and_lists_each_link_once() {
    let cell = r#"<td href="far" tooltip="Go">x</td>"#;
    let text =
        format!("digraph {{ a [label=same]; b [label=same]; c [label=<<table><tr>{cell}{cell}</tr></table>>] }}");
    let page = render(&text, Format::Html);
    assert!(page.contains("same<br><small>b</small>") && !page.contains("<small>c"));
    assert!(page.contains(r#"<div><p>c</p><p>Go</p><p><a href="far">far</a></p></div>"#));
}

#[test]
fn a_stylesheet_is_left_out_with_a_warning() {
    let mut page = Vec::new();
    let warnings =
        output::write(&[&draw(r#"digraph { stylesheet="far.css" }"#)], Format::Html, false, &mut page).unwrap();
    assert!(warnings[0].to_string().contains("stylesheet") && !String::from_utf8(page).unwrap().contains("far.css"));
}
