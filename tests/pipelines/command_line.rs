use crate::{SMALL, Sandbox, draw, feed, run};

const FORK: &str = "digraph { a -> b -> c; a -> d }";

/// The height that `-Tplain` gives a node.
fn height_of(plain: &str, node: &str) -> f64 {
    let line = plain.lines().find(|line| line.starts_with(&format!("node {node} "))).unwrap();
    line.split(' ').nth(3).unwrap().parse().unwrap()
}

#[test]
fn the_version_goes_to_standard_error_and_names_graphviz() {
    let ran = run("-V", "");
    assert!(ran.status == Some(0) && ran.bytes.is_empty());
    assert!(ran.messages.starts_with("dot - graphviz version 2.50.0 (ulayout "));
}

#[test]
fn a_wrong_command_line_gets_a_suggestion_and_status_two() {
    let wrong = [
        ("--layring aco", "--layering"),
        ("--layering narow", "\"narrow\"?"),
        ("-Tsgv", "\"svg\"?"),
        ("-Kfoo", "dot"),
        ("--ants 0", "from 1"),
    ];
    for (flags, hint) in wrong {
        let ran = run(flags, SMALL);
        assert!(ran.status == Some(2) && ran.messages.contains(hint), "{flags}: {}", ran.messages);
    }
}

#[test]
fn every_listed_format_is_written() {
    let listing = run("-T?", "").messages;
    let formats: Vec<&str> = listing.split_once("Use one of: ").unwrap().1.split_whitespace().collect();
    assert!(formats.contains(&"png") && formats.contains(&"pdf"));
    for format in formats {
        assert!(!draw(&format!("-T {format}"), SMALL).bytes.is_empty(), "{format}");
        assert!(!draw(&format!("-T {format}"), "digraph {}").bytes.is_empty(), "{format}");
        assert!(draw(&format!("-T {format}"), "").bytes.is_empty(), "{format}");
    }
}

#[test]
fn a_flag_wins_over_the_environment_and_both_over_the_graph() {
    let is_low = |attribute: &str, preset: &str, flags: &str| {
        let graph = FORK.replace('{', &format!("{{ ulayout_layering=\"{attribute}\";"));
        let plain =
            feed(Sandbox::with(&[]).command(&format!("-Tplain {flags}")).env("ULAYOUT_OPTS", preset), &graph).text();
        height_of(&plain, "d") == height_of(&plain, "c")
    };
    assert!(is_low("longest-path", "", ""));
    assert!(!is_low("longest-path", "--layering 'network-simplex'", ""));
    assert!(is_low("network-simplex", "--layering network-simplex", "--layering=longest-path"));
}

#[test]
fn attributes_come_from_flags() {
    let dot = draw("-Tcanon -Grankdir=LR -N shape=box -Edecorate -Acolor=red", SMALL).text();
    assert!(["rankdir=LR", "shape=box", "decorate=true"].iter().all(|attribute| dot.contains(attribute)), "{dot}");
    assert_eq!(dot.matches("color=red").count(), 3);
}

#[test]
fn y_can_grow_downwards() {
    let plain = draw("-y -Tplain", SMALL).text();
    assert!(height_of(&plain, "a") < height_of(&plain, "b"));
}

#[test]
fn given_positions_are_kept() {
    for flags in ["-n", "-n2", "-Kneato -n2 -s72", "-Knop"] {
        let ran = draw(&format!("{flags} -Tplain"), r#"digraph { a [pos="0,0"]; b [pos="0,144"]; a -> b }"#);
        assert_eq!((height_of(&ran.text(), "b") - height_of(&ran.text(), "a"), &*ran.messages), (2.0, ""), "{flags}");
    }
}

#[test]
fn a_warning_is_shown_unless_quiet() {
    assert!(draw("-Glayout=spiral", SMALL).messages.contains("layered drawing"));
    assert_eq!(draw("-Glayout=spiral -q", SMALL).messages, "");
    assert_eq!(draw("-Glayout=spiral -q1", SMALL).messages, "");
}

#[test]
fn stats_are_a_line_of_json_for_each_graph() {
    let graphs = format!("{SMALL} digraph \"a\\\"b\" {{ a -> b -> c -> a }}");
    let messages = draw("--stats --unit-widths --layering exact", &graphs).messages;
    let lines: Vec<serde_json::Value> = messages.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let expected = serde_json::json!({"graph": "a\"b", "width": 2, "height": 3, "dummies": 1, "reversed_edges": 1, "proven_optimal": true});
    assert_eq!(lines.len(), 2);
    expected.as_object().unwrap().iter().for_each(|(name, value)| assert_eq!(&lines[1][name], value, "{name}"));
    assert!(lines[1]["milliseconds"]["layering"].is_number());
    assert!(draw("-v", SMALL).messages.contains("layering: "));
}

#[test]
fn impossible_bounds_are_called_infeasible() {
    for bounds in ["--layering exact --max-width 1", "--layering exact-width --max-height 2"] {
        let ran = run(&format!("--unit-widths {bounds}"), FORK);
        assert!(
            ran.status == Some(1) && ran.messages.contains("infeasible") && ran.bytes.is_empty(),
            "{}",
            ran.messages
        );
    }
}

#[test]
fn a_server_reads_no_file_that_a_graph_names() {
    let sandbox = Sandbox::with(&[("dot.svg", r#"<svg width="9" height="9"/>"#)]);
    let graph = r#"digraph { a [image="dot.svg"] }"#;
    assert!(sandbox.run("-Tsvg", graph).text().contains("<image"));
    assert!(!sandbox.run("-Tsvg --untrusted", graph).text().contains("<image"));
    assert!(!feed(sandbox.command("-Tsvg").env("SERVER_NAME", "wiki"), graph).text().contains("<image"));
}

#[test]
fn completions_offer_flags_and_values() {
    let script = draw("--completions bash", "").text();
    assert!(["--layering", "min-width", "cmapx"].iter().all(|word| script.contains(word)));
}

#[test]
fn threads_change_no_byte() {
    let edges: String =
        (1..30).map(|node| format!("{} -> {node}; {} -> {node};", node / 2, node * 7 % 11 % node)).collect();
    let graph = format!("digraph {{ {edges} }}");
    for flags in [
        "-Tpng",
        "-Tgif",
        "-Tpdf --layering aco --tours 3",
        "-Tsvgz --ordering evolutionary --generations 11 --islands 3",
    ] {
        assert!(
            draw(&format!("{flags} --threads 1"), &graph).bytes == draw(&format!("{flags} --threads 3"), &graph).bytes,
            "{flags}"
        );
    }
}

#[test]
fn wrapping_by_flag_wins_over_the_graph_and_is_stored() {
    let graph = r#"digraph { ulayout_wrap=9; subgraph cluster { label="one two"; "three four" } }"#;
    let lines = |flags: &str, graph: &str| draw(&format!("-Tsvg {flags}"), graph).text().matches("<text").count();
    assert_eq!((lines("", graph), lines("--wrap 0.5", graph)), (2, 4));
    assert_eq!(lines("-n2", &draw("--wrap 0.5", graph).text()), 4);
    assert_eq!(run("--wrap -1", graph).status, Some(2));
}

#[test]
fn short_help_lists_the_layout_options() {
    assert!(draw("-?", "").text().contains("--layering") && run("-h", "").text().contains("--layering"));
}
