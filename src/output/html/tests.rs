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
    assert!(page.len() < 25_000, "{} bytes", page.len());
}

#[test]
fn a_node_on_several_layers_is_there_once() {
    assert_eq!(render(r#"digraph { layers="p:q"; a }"#, Format::Html).matches(r#"data-name="a""#).count(), 1);
}

#[test]
fn a_stylesheet_is_left_out_with_a_warning() {
    let mut page = Vec::new();
    let warnings =
        output::write(&[&draw(r#"digraph { stylesheet="far.css" }"#)], Format::Html, false, &mut page).unwrap();
    assert!(warnings[0].to_string().contains("stylesheet") && !String::from_utf8(page).unwrap().contains("far.css"));
}
