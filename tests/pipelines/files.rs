use std::io::{BufRead, BufReader, Read, Write};

use crate::{SMALL, Sandbox, feed};

const BROKEN: &str = "digraph { a -> }";

#[test]
fn each_output_goes_with_its_format() {
    let sandbox = Sandbox::with(&[("in.dot", SMALL)]);
    let ran = sandbox.run("in.dot -Tsvg -o a.svg -oa.map -Tcmapx -Tplain", "");
    assert!(sandbox.read("a.svg").contains("<svg") && sandbox.read("a.map").starts_with("<map id=\"%3\""));
    assert!(ran.text().starts_with("graph "));
}

#[test]
fn outputs_beside_inputs_have_the_names_of_dot() {
    let sandbox = Sandbox::with(&[("two.gv", &SMALL.repeat(2))]);
    sandbox.run("-O -Tsvg -Tpng:cairo:gd two.gv", "");
    sandbox.run("-O", SMALL);
    let expected =
        ["noname.gv.dot", "two.gv", "two.gv.2.gd.cairo.png", "two.gv.2.svg", "two.gv.gd.cairo.png", "two.gv.svg"];
    assert_eq!(sandbox.names(), expected);
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let sandbox = Sandbox::with(&[("a.gv", SMALL), ("bad.gv", BROKEN), ("c.gv", SMALL)]);
    let ran = sandbox.run("-Tplain a.gv bad.gv missing.gv c.gv", "");
    assert_eq!((ran.status, ran.text().matches("stop").count()), (Some(1), 2));
    assert!(ran.messages.contains("bad.gv:1:") && ran.messages.contains("cannot read missing.gv"), "{}", ran.messages);
    assert_eq!(sandbox.run("-O -Tsvg a.gv bad.gv c.gv", "").status, Some(1));
    assert_eq!(sandbox.names(), ["a.gv", "a.gv.svg", "bad.gv", "c.gv", "c.gv.svg"]);
}

#[test]
fn a_failed_run_leaves_the_old_file_and_nothing_else() {
    let sandbox = Sandbox::with(&[("out", "before")]);
    // The last fails only while it is written, after a graph that went well.
    for input in [BROKEN, &format!("{SMALL} {BROKEN}"), &format!("{SMALL} digraph {{ a [width=5000] }}")] {
        assert_eq!(sandbox.run("-Tjpg -o out", input).status, Some(1));
        assert_eq!((sandbox.read("out"), sandbox.names()), ("before".into(), vec!["out".into()]));
    }
}

#[test]
fn a_write_error_is_reported() {
    let ran = Sandbox::with(&[]).run("-o no/such/folder", SMALL);
    assert!(ran.status == Some(1) && ran.messages.contains("cannot write no/such/folder"));
    if cfg!(target_os = "linux") {
        assert_eq!(Sandbox::with(&[]).run("-o /dev/full", SMALL).status, Some(1));
    }
}

#[cfg(unix)]
#[test]
fn links_stay_links_and_permissions_stay_too() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::with(&[("real", "before")]);
    std::fs::set_permissions(sandbox.path("real"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real", sandbox.path("link")).unwrap();
    symlink("new", sandbox.path("dangling")).unwrap();
    let ran = sandbox.run("-Tplain -o link -o dangling -o /dev/stdout", SMALL);
    assert!(sandbox.path("link").is_symlink() && sandbox.path("dangling").is_symlink());
    assert!(ran.text().ends_with("stop\n") && sandbox.read("real") == ran.text() && sandbox.read("new") == ran.text());
    assert_eq!(sandbox.path("real").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::with(&[("in.gv", SMALL)]);
    for format in ["svg", "svgz", "png", "jpg", "gif", "pdf"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = feed(sandbox.command(&format!("-T{format} in.gv")).stdout(writer), "");
        assert_eq!((ran.status, &*ran.messages), (Some(0), ""), "{format}");
    }
}

#[cfg(unix)]
#[test]
fn hard_links_and_the_owner_stay() {
    use std::os::unix::fs::{MetadataExt, chown};

    let sandbox = Sandbox::with(&[("short", "before"), ("long", &"before".repeat(999)), ("owned", "before")]);
    for name in ["short", "long"] {
        std::fs::hard_link(sandbox.path(name), sandbox.path(format!("{name}-too"))).unwrap();
    }
    assert_eq!(sandbox.run("-Tjpg -o short", "digraph { a [width=5000] }").status, Some(1));
    assert_eq!(sandbox.read("short"), "before");
    // Only the superuser can give a file away; for anyone else it stays their own.
    _ = chown(sandbox.path("owned"), Some(4321), Some(4321));
    let owner = || sandbox.path("owned").metadata().map(|file| (file.uid(), file.gid())).unwrap();
    let (before, plain) = (owner(), sandbox.run("-Tplain -o short -o long -o owned -o -", SMALL).text());
    assert!(["short-too", "long-too", "owned"].iter().all(|name| sandbox.read(name) == plain));
    assert_eq!(owner(), before);
}

#[test]
fn a_graph_on_an_open_pipe_is_answered() {
    let sandbox = Sandbox::with(&[]);
    let mut child = sandbox.command("-Tplain").spawn().unwrap();
    let (mut input, mut lines) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for name in ["first", "second"] {
        write!(input, "\ndigraph {{ {name} }}").unwrap();
        let answer: Vec<String> = lines.by_ref().take(3).map(Result::unwrap).collect();
        assert!(answer[1].contains(name) && answer[2] == "stop");
    }
    write!(input, "\n{BROKEN}").unwrap();
    let ran = child.wait_with_output().unwrap();
    assert!(ran.status.code() == Some(1) && ran.stderr.starts_with(b"Error: <stdin>:4:"));
}

#[test]
fn a_caller_may_write_all_before_it_reads() {
    let sandbox = Sandbox::with(&[]);
    let mut child = sandbox.command("-Tcanon").spawn().unwrap();
    let graph = format!("digraph {{ a [label={}] }}", "x".repeat(5000));
    child.stdin.take().unwrap().write_all(graph.repeat(200).as_bytes()).unwrap();
    let mut text = String::new();
    child.stdout.take().unwrap().read_to_string(&mut text).unwrap();
    assert!(child.wait().unwrap().success() && text.matches("digraph").count() == 200);
}

#[test]
fn outputs_on_the_command_line_replace_those_in_the_environment() {
    let sandbox = Sandbox::with(&[]);
    let run = |preset, flags| feed(sandbox.command(flags).env("ULAYOUT_OPTS", preset), SMALL).text();
    assert_eq!(run("-Tpng", "-Tsvg -o a.svg"), "");
    assert!(run("-Tsvg -o preset.svg", "-Tplain").starts_with("graph "));
    assert_eq!(run("-Tsvg -O -o preset.svg", "-o b.svg"), "");
    assert_eq!(sandbox.names(), ["a.svg", "b.svg"]);
    assert!(["a.svg", "b.svg"].iter().all(|name| sandbox.read(name).starts_with("<?xml")));
}

#[test]
fn a_picture_can_follow_the_one_that_it_replaces() {
    let (sandbox, flags) = (Sandbox::with(&[("junk.svg", "junk")]), "--like out.svg -Tsvg -o out.svg");
    assert_eq!(sandbox.run(flags, "digraph { r -> b; r -> a }").messages, "");
    let edited = "digraph { r -> a; r -> b; a -> c }";
    assert_eq!(sandbox.run(flags, edited).messages, "");
    let (followed, plain) = (sandbox.read("out.svg"), sandbox.run("-Tsvg", edited).text());
    assert_ne!(followed, plain);
    sandbox.run(flags, edited);
    assert_eq!(sandbox.read("out.svg"), followed);
    let ran = sandbox.run("--like junk.svg -Tsvg", edited);
    assert!(ran.messages.contains("--like junk.svg is ignored") && ran.text() == plain && ran.status == Some(0));
}

#[test]
fn an_earlier_drawing_may_be_packed() {
    let (sandbox, edited) = (Sandbox::with(&[]), "digraph { r -> a; r -> b; a -> c }");
    sandbox.run("-Tsvg -o old.svg -Tsvgz -o old.svgz", "digraph { r -> b; r -> a }");
    let [packed, plain] = ["svgz", "svg"].map(|format| sandbox.run(&format!("--like old.{format} -Tplain"), edited));
    assert_eq!((packed.text(), &*packed.messages), (plain.text(), ""));
    assert_ne!(packed.text(), sandbox.run("-Tplain", edited).text());

    let bytes = std::fs::read(sandbox.path("old.svgz")).unwrap();
    std::fs::write(sandbox.path("cut.svgz"), &bytes[..bytes.len() / 2]).unwrap();
    let ran = sandbox.run("--like cut.svgz", edited);
    assert_eq!(ran.messages, "Warning: --like cut.svgz is ignored: it is a gzip file that is damaged or cut short\n");
}

#[test]
fn no_message_quotes_binary_data() {
    let sandbox = Sandbox::with(&[]);
    for format in ["png", "jpg", "gif", "pdf", "svgz"] {
        sandbox.run(&format!("--builtin-fonts -T{format} -o picture"), SMALL);
        let joined = [SMALL.as_bytes(), &std::fs::read(sandbox.path("picture")).unwrap()].concat();
        std::fs::write(sandbox.path("joined"), joined).unwrap();
        for flags in ["picture", "joined", "--like picture", "--like joined"] {
            let messages = sandbox.run(flags, SMALL).messages;
            assert!(messages.chars().all(|c| c == '\n' || (' '..='~').contains(&c)), "{format}, {flags}: {messages}");
        }
    }
    assert!(sandbox.run("picture", "").messages.contains("picture:1: this is binary data, not DOT"));
}
