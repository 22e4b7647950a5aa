//! What the command line and the environment ask for.

use std::env;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::ArgMatches;
use clap_complete::Shell;

use super::flags::{self, VERSION, many};
use super::input::Source;
use super::links;
use super::messages::{Messages, say};
use super::names::Role;
use super::plain::{self, Files};
use super::status::Status;
use crate::diagnostics::{Quoted, suggestion};
use crate::diagram::presentation::{PICTURE_OPTIONS, Presentation};
use crate::drawing::{Settings, parse_wrap};
use crate::earlier::Earlier;
use crate::graph::{Defaults, Target};
use crate::layout::Options;
use crate::layout::options::{OPTIONS, Overrides};
use crate::output::Format;
use crate::positioned::Kept;
use crate::support::threads::claim_process;

/// The programs of Graphviz that ignore `-n`.
const ALWAYS_LAY_OUT: [&str; 7] = ["dot", "fdp", "sfdp", "twopi", "circo", "osage", "patchwork"];

pub struct Request {
    pub inputs: Vec<Source>,
    pub jobs: Vec<Job>,
    /// `-O`: each graph goes to a file of its own, beside its input.
    pub beside_inputs: bool,
    pub invert_y: bool,
    /// `--reduce`.
    pub reduces: bool,
    pub defaults: Defaults,
    pub settings: Settings,
    pub messages: Messages,
}

/// A `-T`, and its `-o`.
pub struct Job {
    pub format: Format,
    /// What `-O` appends to the name of the input.
    pub extension: String,
    /// `None` is standard output.
    pub path: Option<PathBuf>,
}

impl Request {
    /// Fails with the exit status if there is nothing to draw: the answer or the complaint has been printed.
    pub fn parse(arguments: &[OsString], role: Role) -> Result<Self, Status> {
        let parse = |preset: &[OsString]| {
            let all = arguments[..1].iter().chain(preset).chain(&arguments[1..]).cloned();
            flags::parse(all)
        };
        let preset = preset_flags().map_err(Status::refuse)?;
        let program = Path::new(&arguments[0]);
        if let Some(files) = plain::parse(&arguments[1..]).filter(|_| preset.is_empty()) {
            return Self::plain(&files, program, role).map_err(Status::refuse);
        }
        let flags = parse(&preset).map_err(|error| {
            let status = Status::of_flags(&error);
            if status == Status::Usage && !preset.is_empty() {
                say(format_args!("The flags in ULAYOUT_OPTS count too."));
            }
            status
        })?;
        if answer_question(&flags) {
            return Err(Status::Success);
        }
        let own_flags = (!preset.is_empty()).then(|| parse(&[]).ok()).flatten();
        let request = Self::new(&flags, own_flags.as_ref().unwrap_or(&flags), program, role).map_err(Status::refuse)?;
        match flags.get_one::<PathBuf>("link") {
            Some(folder) => Err(links::make(folder, &request.messages)),
            None => Ok(request),
        }
    }

    fn plain(files: &Files, program: &Path, role: Role) -> Result<Self, String> {
        claim_process(None);
        let messages = Messages { quiet: false, verbose: false, stats: false, as_graphviz: role != Role::Ulayout };
        Ok(Self {
            inputs: Source::all(files.inputs.iter()),
            jobs: jobs(files.formats.iter().collect(), files.outputs.iter().collect())?,
            beside_inputs: false,
            invert_y: false,
            reduces: false,
            defaults: Defaults::default(),
            settings: usual_settings(None, None, program, &messages)?,
            messages,
        })
    }

    /// `own_flags` are those of the command line, without `ULAYOUT_OPTS`.
    fn new(flags: &ArgMatches, own_flags: &ArgMatches, program: &Path, role: Role) -> Result<Self, String> {
        let is_on = |id| flags.get_one::<f64>(id).is_some_and(|&level| level > 0.0);
        let messages = Messages {
            quiet: is_on("quiet"),
            verbose: is_on("verbose"),
            stats: flags.get_flag("stats"),
            as_graphviz: role != Role::Ulayout,
        };
        let engine = flags.get_one::<String>("default-engine").map(String::as_str);
        let usual = usual_settings(engine, flags.get_one("keep").copied(), program, &messages)?;
        let settings = Settings {
            overrides: overrides(flags)?,
            presentation: presentation(flags)?,
            untrusted: flags.get_flag("untrusted") || usual.untrusted,
            builtin_fonts: flags.get_flag("builtin-fonts"),
            wrap: flags.get_one::<String>("wrap").map(|text| parse_wrap(text)).transpose()?,
            earlier: flags.get_one::<PathBuf>("like").and_then(|path| earlier(path, &messages)),
            ..usual
        };
        if flags.contains_id("library") {
            messages.warn("-l is ignored: shapes from PostScript libraries are not supported");
        }
        claim_process(flags.get_one::<u16>("threads").map(|&count| count.into()));
        // A file that the environment names is meant for the format that it names.
        let [has_format, has_output] = ["format", "output"].map(|id| own_flags.contains_id(id));
        let formats = many(if has_format { own_flags } else { flags }, "format").collect();
        let paths = many(if has_format || has_output { own_flags } else { flags }, "output").collect();
        Ok(Self {
            inputs: Source::all(many(flags, "files")),
            jobs: jobs(formats, paths)?,
            beside_inputs: if has_output { own_flags } else { flags }.get_flag("beside"),
            invert_y: flags.get_flag("invert-y"),
            reduces: flags.get_flag("reduce"),
            defaults: defaults(flags)?,
            settings,
            messages,
        })
    }
}

/// A file that is missing is yet to be made by this very run.
fn earlier(path: &Path, messages: &Messages) -> Option<Arc<Earlier>> {
    let read = match Source::File(path.into()).read() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return None,
        Err(error) => Err(error.to_string()),
        Ok(bytes) => Earlier::read(&bytes).map_err(|error| error.to_string()),
    };
    read.map(Arc::new)
        .map_err(|cause| messages.warn(format_args!("--like {} is ignored: {cause}", path.display())))
        .ok()
}

fn preset_flags() -> Result<Vec<OsString>, String> {
    let Some(text) = env::var_os("ULAYOUT_OPTS") else { return Ok(Vec::new()) };
    let words = text.to_str().and_then(shlex::split).ok_or("ULAYOUT_OPTS has an open quote, or is not UTF-8")?;
    Ok(words.into_iter().map(OsString::from).collect())
}

/// Returns whether the flags ask for something other than a drawing.
fn answer_question(flags: &ArgMatches) -> bool {
    if flags.get_flag("version") {
        say(format_args!("dot - {VERSION}"));
    } else if let Some(&shell) = flags.get_one::<Shell>("completions") {
        // The generator panics on a closed pipe, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut flags::command(), "ulayout", &mut script);
        _ = io::stdout().write_all(&script);
    } else {
        // Installers run `dot -c` to register plugins, of which there are none.
        return flags.get_flag("configure");
    }
    true
}

fn overrides(flags: &ArgMatches) -> Result<Overrides, String> {
    let mut overrides = Overrides::default();
    for entry in OPTIONS {
        if let Ok(Some(value)) = flags.try_get_one::<String>(entry.name) {
            let with_hint = |error| format!("{error}{}", suggestion(value, entry.choices.iter().copied()));
            overrides.set(entry.name, value).map_err(with_hint)?;
        }
    }
    Ok(overrides)
}

fn presentation(flags: &ArgMatches) -> Result<Presentation, String> {
    let mut presentation = Presentation::default();
    for option in PICTURE_OPTIONS {
        if let Ok(Some(value)) = flags.try_get_one::<String>(option.name) {
            option.set(&mut presentation, value)?;
        }
    }
    Ok(presentation)
}

/// What follows from `-K`, `-n`, the name that the program is linked as, and the environment.
fn usual_settings(
    named: Option<&str>,
    keep: Option<f64>,
    program: &Path,
    messages: &Messages,
) -> Result<Settings, String> {
    let engine = named.or_else(|| program.file_stem()?.to_str()).unwrap_or_default().to_ascii_lowercase();
    let mut options = Options { progress: messages.progress(), ..Options::default() };
    let implied = match &*engine {
        "nop" | "nop1" => 1.0,
        "nop2" => 2.0,
        _ if options.set("engine", &engine).is_ok() || named.is_none() => 0.0,
        _ => {
            let known = "circo dot fdp neato nop nop1 nop2 osage patchwork sfdp twopi";
            return Err(format!("there is no layout engine {}. Use one of: {known}", Quoted(&engine)));
        }
    };
    Ok(Settings {
        options,
        untrusted: env::var_os("SERVER_NAME").is_some_and(|name| !name.is_empty()),
        as_graphviz: messages.as_graphviz,
        kept: match keep.unwrap_or(implied) {
            2.0.. => Kept::Everything,
            1.0.. => Kept::Nodes,
            _ => Kept::Nothing,
        },
        keeps_only_if_positioned: ALWAYS_LAY_OUT.contains(&&*engine),
        may_drop_nodes: true,
        ..Settings::default()
    })
}

/// As in `dot`, the nth `-o` goes with the nth `-T`, in whatever order they come.
fn jobs(names: Vec<&String>, paths: Vec<&PathBuf>) -> Result<Vec<Job>, String> {
    let job = |index: usize| {
        let name = names.get(index).or(names.last()).map_or("dot", |name| name.as_str());
        let format = name.parse().map_err(|error: crate::Error| error.to_string())?;
        let path = paths.get(index).filter(|&&path| path != "-").map(|&path| path.clone());
        Ok(Job { format, extension: name.rsplit(':').collect::<Vec<_>>().join("."), path })
    };
    (0..names.len().max(paths.len()).max(1)).map(job).collect()
}

fn defaults(flags: &ArgMatches) -> Result<Defaults, String> {
    let mut defaults = Defaults::default();
    for (id, target) in [("graph", Target::Graph), ("node", Target::Node), ("edge", Target::Edge)] {
        for text in many::<String>(flags, "all").chain(many(flags, id)) {
            match text.split_once('=').unwrap_or((text, "true")) {
                ("", _) => return Err(format!("the attribute {} has no name; write NAME=VALUE", Quoted(text))),
                (name, value) => defaults.set(target, name, value.into()),
            }
        }
    }
    if let Some(scale) = flags.get_one::<f64>("scale").filter(|_| !flags.contains_id("keep")) {
        defaults.set(Target::Graph, "inputscale", scale.to_string().as_str().into());
    }
    Ok(defaults)
}
