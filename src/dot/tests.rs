use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::{read, read_str};
use crate::diagnostics::{Error, ErrorKind};
use crate::graph::{Defaults, Graph, Target};
use crate::testing::{SAMPLES, canon, graph, meaning};

fn edges(graph: &Graph) -> Vec<String> {
    let name = |node| &graph.node(node).name.text;
    graph.edges.iter().map(|edge| format!("{}{}", name(edge.tail), name(edge.head))).collect()
}

fn of_nodes<'a>(graph: &'a Graph, attribute: &str) -> Vec<&'a str> {
    graph.nodes.iter().map(|node| node.attributes.text(attribute).unwrap_or("-")).collect()
}

fn error(text: &str) -> Error {
    read_str(text, &Defaults::default()).error.unwrap_or_else(|| panic!("no error in {text}"))
}

#[test]
fn lists_and_subgraphs_multiply_out() {
    assert_eq!(edges(&graph("DiGraph { a, b -> { d { c } } -> e }")), ["ad", "ac", "bd", "bc", "de", "ce"]);
    assert_eq!(edges(&graph("digraph { subgraph s { a } x -> subgraph s { b } }")), ["xa", "xb"]);
}

#[test]
fn strict_graphs_and_keys_merge_edges() {
    let strict = graph("strict graph { a -- b [color=red]; b:n -- a [style=bold] }");
    let attributes: Vec<_> = strict.edges[0].attributes.iter().map(|(name, value)| (name, &*value.text)).collect();
    assert_eq!((strict.edges.len(), attributes), (1, vec![("color", "red"), ("headport", "n"), ("style", "bold")]));
    assert_eq!(edges(&graph("digraph { a -> b [key=1]; a -> b [key=1]; a -> b [key=2]; a -> b }")).len(), 3);
}

#[test]
fn defaults_hold_from_where_they_stand_to_the_end_of_their_scope() {
    let scoped = graph("digraph { a; node [x=1] b; subgraph s { node [x=2] a c } d; subgraph s { e } f [x=3, x=4] }");
    assert_eq!(of_nodes(&scoped, "x"), ["-", "1", "2", "1", "2", "4"]);
    let nested = graph("digraph { x=1; { {} } y=2 }");
    assert_eq!(["x", "y"].map(|name| nested.subgraphs[2].attributes.text(name)), [Some("1"), None]);
}

#[test]
fn defaults_from_outside_win_at_the_top_level_only() {
    let mut defaults = Defaults::default();
    defaults.set(Target::Node, "x", "outside".into());
    let document = read_str("digraph { node [x=top] a; { node [x=inner] b } c [x=own] }", &defaults);
    assert_eq!(of_nodes(&document.graphs[0], "x"), ["outside", "inner", "own"]);
}

#[test]
fn strings_are_joined_and_unescaped() {
    let strings =
        graph("digraph { a [x=\"1\" + \"2\"] b [x=\"q\\\"\\\n\\\\\"] c [x=<<b>\"</b>>] d [x=14px] e [x=1y=2] }");
    assert_eq!(of_nodes(&strings, "x"), ["12", "q\"\\\\", "<b>\"</b>", "14px", "1"]);
}

#[test]
fn the_graphs_before_an_error_are_kept() {
    let document = read_str("graph {} digraph b {} graph { -> }", &Defaults::default());
    assert_eq!((document.graphs.len(), document.error.is_some()), (2, true));
    let empty = read_str(" // nothing\n", &Defaults::default());
    assert_eq!((empty.graphs.len(), empty.error), (0, None));
}

#[test]
fn an_error_shows_its_place_its_line_and_the_way_out() {
    let expected = "in.gv:2:9: `->` in an undirected graph\n    2 |  \"日本\" a -> b\n      |           ^\n \
                    help: write `--`, or begin the graph with `digraph`";
    assert_eq!(error("graph {\n\t\"日本\" a -> b\n}").in_file("in.gv").to_string(), expected);
}

#[test]
fn near_misses_are_named_where_they_start() {
    for (text, line, column, cause) in [
        ("digraph {\n a [label=\"x]\n}", 2, 11, "string is never closed"),
        ("digraph {\n a [label=\"x]\n b [label=\"\"]\n c [label=\"y\"] }", 2, 11, "not closed on its line"),
        ("digraph { /* a\n }", 1, 11, "comment is never closed"),
        ("digraph {\n a [label=<<b>x</b>]\n}", 2, 11, "HTML label is never closed"),
        ("digraph {\n a [label=<<b>x</b>]\n a -> b\n}", 2, 11, "HTML label is never closed"),
        ("digraph { a [label=“x y”] }", 1, 20, "typographic quotes"),
        ("digraph { a [width=1,5] }", 1, 21, "decimal comma"),
        ("digraph { node -> b }", 1, 11, "keyword"),
        ("digraph { a -> Edge }", 1, 16, "keyword"),
        ("digraph { web-server }", 1, 14, "\"web-server\""),
        ("digraph { a [color=#ff0000]\n}", 1, 20, "colour in quotes"),
        ("```dot\ndigraph {}\n```", 1, 1, "Markdown"),
        ("Here it is:\n```dot\ndigraph {}\n```", 2, 1, "Markdown"),
        ("graph TD\n A --> B", 1, 1, "Mermaid"),
        ("diagraph {}", 1, 1, "did you mean `digraph`"),
        ("digraph {\n { a }", 1, 9, "never closed"),
    ] {
        let error = error(text);
        assert_eq!((error.line(), error.column()), (Some(line), Some(column)), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn limits_are_named() {
    let names = (0..2000).map(|number| format!("{number} ")).collect::<String>();
    let attributes = (0..1001).map(|number| format!("a [x{number}=1] ")).collect::<String>();
    for (text, what) in [
        (format!("digraph {}", "{".repeat(200_000)), "nested subgraphs"),
        (format!("digraph {{ {{{names}}} -> {{{names}}} }}"), "edges"),
        (format!("digraph {{ {attributes} }}"), "attributes"),
        (format!("digraph {{ node [x={}] {names} }}", "x".repeat(300_000)), "defaults filled in"),
    ] {
        let error = error(&text);
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(what), "{error}");
    }
}

#[test]
fn the_deepest_nesting_is_read_and_written() {
    let deep = graph(&format!("digraph {{ {} a {} }}", "subgraph s {".repeat(1000), "}".repeat(1000)));
    assert_eq!(graph(&canon(&deep)).subgraphs.len(), 1001);
}

#[test]
fn every_way_of_saving_gives_the_same_graph() {
    let clean = "digraph {\n  café -> \"Zürich\nNord\" [label=\"10 \\\n€\"]\n}\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let windows = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let marked = format!("\u{feff}{clean}");
    for (way, bytes, is_guess) in [
        ("UTF-8 with a mark", marked.clone().into_bytes(), false),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes), false),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes), false),
        ("UTF-16 without a mark", utf16(clean, u16::to_le_bytes), true),
        ("Windows-1252", windows(clean), true),
        ("Latin-1, declared", windows(&clean.replace('}', "charset=\"Latin-1\" }")), false),
        ("a mark against a stale charset", marked.replace('}', "charset=latin1 }").into_bytes(), false),
        ("charset in a comment", format!("// charset=latin1\n{clean}").into_bytes(), false),
        ("CRLF", clean.replace('\n', "\r\n").into_bytes(), false),
        ("CR", clean.replace('\n', "\r").into_bytes(), false),
        ("no-break spaces", clean.replace("  ", "\u{a0}").replace(" ->", "\u{a0}->").into_bytes(), false),
        ("Ctrl-Z", format!("{}\u{1a}", clean.trim_end()).into_bytes(), false),
    ] {
        let document = read(&bytes, &Defaults::default());
        assert_eq!(meaning(&document.graphs[0]), meaning(&graph(clean)), "{way}");
        assert_eq!((document.error, document.warnings.len()), (None, usize::from(is_guess)), "{way}");
    }
}

#[test]
fn the_encodings_of_other_scripts_are_detected() {
    use encoding_rs::{BIG5, EUC_JP, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

    // The last byte of 表 in Shift-JIS, and of 功 in Big5, is that of a backslash.
    for (encoding, name, first, second) in [
        (SHIFT_JIS, "Shift_JIS", "データを読む", "結果の表"),
        (EUC_JP, "EUC-JP", "データを読む", "結果の表"),
        (GBK, "GBK", "读取数据", "显示结果"),
        (BIG5, "Big5", "讀取資料", "處理成功"),
        (EUC_KR, "EUC-KR", "자료 읽기", "결과 보기"),
        (WINDOWS_1251, "windows-1251", "Чтение данных", "Результат"),
        (WINDOWS_1252, "Windows-1252", "Größe", "ÄÖÜ"),
        (WINDOWS_1252, "Windows-1252", "à", "ça «été» ½ µ"),
        (WINDOWS_1252, "Windows-1252", "ação", "Þórður"),
        (WINDOWS_1252, "Windows-1252", "l’un", "“m²”"),
    ] {
        let text = format!("digraph {{ \"{first}\" -> \"{second}\" }}");
        let document = read(&encoding.encode(&text).0, &Defaults::default());
        assert_eq!(document.error, None, "{name}");
        assert_eq!(meaning(&document.graphs[0]), meaning(&graph(&text)), "{name}");
        assert!(document.warnings[0].to_string().contains(name), "{name}");
    }
    let mixed = ["graph { \"显示结果\" -- caf".as_bytes(), b"\xe9 }"].concat();
    assert_eq!(meaning(&read(&mixed, &Defaults::default()).graphs[0]), meaning(&graph("graph { 显示结果 -- café }")));
}

/// The label as it is read after being saved in `encoding`, and the warning.
fn saved_and_read(label: &str, encoding: &'static encoding_rs::Encoding) -> (String, String) {
    let text = format!("digraph {{ a [label=\"{label}\"] }}");
    let document = read(&encoding.encode(&text).0, &Defaults::default());
    let read = document.graphs.first().and_then(|graph| graph.nodes[0].attributes.text("label"));
    (read.unwrap_or_default().to_owned(), document.warnings.iter().map(ToString::to_string).collect())
}

/// Each of the labels, which commas part, is all that its file has to go by.
fn assert_detected(samples: &[(&'static encoding_rs::Encoding, &str)]) {
    let labels = samples.iter().flat_map(|&(encoding, labels)| labels.split(", ").map(move |label| (label, encoding)));
    let readings = labels.map(|(label, encoding)| (label, saved_and_read(label, encoding).0));
    assert_eq!(readings.filter(|(label, read)| label != read).collect::<Vec<_>>(), []);
}

#[test]
fn the_code_pages_of_other_latin_alphabets_are_detected() {
    use encoding_rs::{ISO_8859_2, WINDOWS_1250, WINDOWS_1254, WINDOWS_1257};

    let polish = "Początek, Łódź, Użytkownik, żółć, Błąd, Wyjście, Hasło, część, a\\nŁącze";
    let czech = "Začátek, Příliš žluťoučký kůň, Uživatel, Přihlášení, Město, Čeština, výsledek, Zpět";
    assert_detected(&[
        (WINDOWS_1250, polish),
        (ISO_8859_2, polish),
        (WINDOWS_1250, czech),
        (ISO_8859_2, czech),
        (WINDOWS_1250, "Používateľ, Első lépés, Sfârşit, Početak, Račun"),
        (WINDOWS_1254, "Başlangıç, Kullanıcı, Çıkış, Öğrenci, Giriş, Müşteri, Değişken"),
        (WINDOWS_1257, "Pradžia ir išėjimas, Sąskaitų sąrašas, Lietotājs, Kļūda, Rīga, Pievienošanās"),
    ]);
}

#[test]
fn western_labels_stay_western() {
    let words = "Hélène, où, poète, cœur, crème brûlée, façade, naïve, Größe, Öl, ¿Qué?, ¡Sí!, Niño, São João, \
                 ações, città, lunedì, più, menù, unità metà gravità sarà, Tromsø, blåbær, år, Þórður, Guðrún, \
                 það, ný, Søren Hélène, Liège Malmö Århus";
    let symbols = "§§ 3, §§ 3–5, §\u{a0}3, ¶¶, 20 °C, °F, ±5, ±½, 5 µm, µs, m², m³/h, x³, Note¹, 10\u{a0}€, €€, £5, \
                   Nº 5, 2ª, ACME®, © 2020, «été», W/m²·°C, [°], {§|µ}, §\\n3";
    assert_detected(&[(encoding_rs::WINDOWS_1252, words), (encoding_rs::WINDOWS_1252, symbols)]);
}

#[test]
fn short_labels_of_other_scripts_are_not_taken_for_symbols() {
    use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1253};

    assert_detected(&[
        (BIG5, "一, 前, 低, 否, 作, 愧, 成功"),
        (GBK, "字, 开始"),
        (SHIFT_JIS, "円, 開始"),
        (EUC_KR, "세, 같고, 시작"),
        (WINDOWS_1251, "Начало, Ошибка"),
        (WINDOWS_1253, "Αρχή, Σφάλμα"),
    ]);
}

#[test]
fn saved_files_are_read_in_their_code_page() {
    let polish = read(include_bytes!("../../testdata/cases/formats/encoding-cp1250.gv"), &Defaults::default());
    assert_eq!(edges(&polish.graphs[0]), ["PoczątekŁódź", "ŁódźUżytkownik", "Użytkownikżółć"]);
    assert!(polish.warnings[0].to_string().ends_with("is read as windows-1250; save it as UTF-8, or set charset"));
    let legal = read(include_bytes!("../../testdata/cases/formats/encoding-section-signs.gv"), &Defaults::default());
    assert_eq!(legal.graphs[0].nodes[0].attributes.text("label"), Some("§§ 3"));
}

#[test]
fn a_doubtful_guess_names_the_other_encoding() {
    let (label, warning) = saved_and_read("řada", encoding_rs::WINDOWS_1250);
    assert_eq!(label, "øada");
    assert!(warning.contains("but may be windows-1250") && warning.contains(r#"charset="windows-1250""#), "{warning}");
    let advised = read(b"digraph { charset=\"windows-1250\"; \xf8ada }", &Defaults::default());
    assert_eq!((&*advised.graphs[0].nodes[0].name.text, advised.warnings.len()), ("řada", 0));
    assert!(saved_and_read("Usuń", encoding_rs::WINDOWS_1250).1.contains("windows-1250"));
    assert!(saved_and_read("İstanbul", encoding_rs::WINDOWS_1254).1.contains("windows-1254"));
    assert!(saved_and_read("盜", encoding_rs::BIG5).1.contains("but may be Big5"));
    assert!(!saved_and_read("Größe", encoding_rs::WINDOWS_1252).1.contains("may be"));
}

#[test]
fn output_says_that_it_is_utf8() {
    let document = read(b"digraph { charset=latin1; caf\xe9 }", &Defaults::default());
    let again = read(canon(&document.graphs[0]).as_bytes(), &Defaults::default());
    assert_eq!(&*again.graphs[0].nodes[0].name.text, "café");
}

#[test]
fn a_long_string_is_written_over_several_lines() {
    let original = graph(&format!("digraph {{ a [tooltip=\"{}\"] }}", r#"é\\\"\n"#.repeat(20_000)));
    let written = canon(&original);
    assert!(written.lines().all(|line| line.len() < 16_384));
    assert_eq!(meaning(&graph(&written)), meaning(&original));
}

fn random_statements(random: &mut Pcg64, depth: u32) -> String {
    const IDS: [&str; 14] = [
        "a",
        "b",
        "c",
        "-.5",
        "é",
        "\"node\"",
        "\"\"",
        "\"1a\"",
        "\"x y\"",
        r#""q\"\\""#,
        "\"l\n\\l\"",
        "<<b>\"</b>>",
        "\"a\u{a0}b\"",
        "\"#\"",
    ];
    let id = |random: &mut Pcg64| *IDS.choose(random).unwrap();
    let statement = |random: &mut Pcg64| {
        let list = format!("[{}={}]", ["label", "rank", "x", "headport", "key"].choose(random).unwrap(), id(random));
        match random.random_range(0..if depth == 0 { 4 } else { 7 }) {
            0 => format!("{} {list}", ["graph", "node", "edge"].choose(random).unwrap()),
            1 => format!("{} {list}", id(random)),
            2 => format!("{} -> {} {list}", id(random), id(random)),
            3 => format!("{}:{} -> {}:{}:n", id(random), id(random), id(random), id(random)),
            4 => format!("subgraph {} {{ {} }}", id(random), random_statements(random, depth - 1)),
            5 => format!("{{ {} }}", random_statements(random, depth - 1)),
            _ => format!("{} -> {{ {} }}", id(random), random_statements(random, depth - 1)),
        }
    };
    (0..random.random_range(0..6)).map(|_| statement(random) + ";\n").collect()
}

#[test]
fn written_graphs_read_back_the_same() {
    let random = (0..1000).map(|seed| {
        let strict = if seed % 4 == 0 { "strict" } else { "" };
        format!("{strict} digraph {{ {} }}", random_statements(&mut Pcg64::seed_from_u64(seed), 3))
    });
    for text in random.chain(SAMPLES.map(str::to_owned)) {
        let original = graph(&text);
        let written = canon(&original);
        assert_eq!(meaning(&graph(&written)), meaning(&original), "{text}\nwas written as\n{written}");
    }
}
