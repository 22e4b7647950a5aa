use crate::{SMALL, Sandbox};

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
        let ran = crate::feed(sandbox.command(&format!("-T{format} in.gv")).stdout(writer), "");
        assert_eq!((ran.status, &*ran.messages), (Some(0), ""), "{format}");
    }
}
