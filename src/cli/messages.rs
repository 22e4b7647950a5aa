//! All that goes to standard error: errors, warnings, progress, times and measures.

use std::fmt::{self, Display, Write as _};
use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use crate::drawing::DrawnGraph;
use crate::layout::options::Progress;
use crate::output::push_json_string;
use crate::support::clock::Stopwatch;

/// A quick run shows no progress at all, and a slow one does not flicker.
const FIRST_PROGRESS: Duration = Duration::from_secs(1);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);
/// Longer progress would wrap, and could not be erased.
const PROGRESS_COLUMNS: usize = 78;
const ERASE_LINE: &str = "\r\x1b[K";

static STATUS: Mutex<Status> = Mutex::new(Status { step: None, is_shown: false });

struct Status {
    /// What is being done, and since when anything is.
    step: Option<(String, Stopwatch)>,
    is_shown: bool,
}

/// Prints a line in one write, so that the lines of parallel runs do not mix. With no one to tell, failure is ignored.
pub fn say(line: fmt::Arguments<'_>) {
    erase_progress();
    _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// None is shown again until a layout next reports.
pub fn erase_progress() {
    if let Ok(mut status) = STATUS.lock() {
        status.step = None;
        if std::mem::take(&mut status.is_shown) {
            _ = io::stderr().write_all(ERASE_LINE.as_bytes());
        }
    }
}

/// Runs on a thread of its own, so that the seconds go on counting in a step that has nothing to report.
fn show_progress() {
    loop {
        thread::sleep(PROGRESS_INTERVAL);
        let Ok(mut status) = STATUS.lock() else { return };
        if let Some((step, started)) = status.step.as_ref().filter(|step| step.1.elapsed() >= FIRST_PROGRESS) {
            let line = format!("{} s: {step}", started.elapsed().as_secs());
            status.is_shown =
                io::stderr().write_all(format!("{ERASE_LINE}{line:.PROGRESS_COLUMNS$}").as_bytes()).is_ok();
        }
    }
}

pub struct Messages {
    pub quiet: bool,
    pub verbose: bool,
    pub stats: bool,
    /// Under a name of Graphviz, some errors have its words and exit statuses.
    pub as_graphviz: bool,
}

impl Messages {
    pub fn warn(&self, warning: impl Display) {
        self.warning_line(warning).into_iter().for_each(|line| say(format_args!("{line}")));
    }

    fn warning_line(&self, warning: impl Display) -> Option<String> {
        (!self.quiet).then(|| format!("Warning: {warning}"))
    }

    pub fn progress(&self) -> Progress {
        if self.quiet || !io::stderr().is_terminal() {
            return Progress::default();
        }
        // Without the thread there is only no progress to see.
        _ = thread::Builder::new().spawn(show_progress);
        Progress::new(|step| {
            if let Ok(mut status) = STATUS.try_lock() {
                let started = status.step.as_ref().map_or_else(Stopwatch::start, |step| step.1);
                status.step = Some((step.to_string(), started));
            }
        })
    }

    pub fn time(&self, subject: &str, phase: impl Display, taken: Duration) {
        self.time_line(subject, phase, taken).into_iter().for_each(|line| say(format_args!("{line}")));
    }

    fn time_line(&self, subject: &str, phase: impl Display, taken: Duration) -> Option<String> {
        self.verbose.then(|| format!("{subject}: {phase}: {:.3} ms", milliseconds(taken)))
    }

    /// The lines to say about a drawing. `taken` covers the labels and the layout.
    pub fn about(&self, file: &str, drawing: &DrawnGraph, taken: Duration) -> Vec<String> {
        let warnings = drawing.warnings.iter().filter_map(|warning| self.warning_line(warning.clone().in_file(file)));
        let (mut lines, phases): (Vec<_>, _) = (warnings.collect(), &drawing.layout.stats.phases);
        let rest = taken.saturating_sub(phases.iter().map(|phase| phase.1).sum());
        lines.extend(self.time_line(file, "labels and styles", rest));
        lines.extend(phases.iter().filter_map(|&(phase, taken)| self.time_line(file, phase, taken)));
        lines.extend(self.stats.then(|| stats_line(file, drawing)));
        lines
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

fn stats_line(file: &str, drawing: &DrawnGraph) -> String {
    let (stats, size) = (&drawing.layout.stats, drawing.bounds.size());
    let rounded = |value: f64| (value * 1e3).round() / 1e3;
    let mut line = String::from("{\"file\":");
    push_json_string(&mut line, file);
    line.push_str(",\"graph\":");
    push_json_string(&mut line, drawing.graph.root().name());
    let figures: [(&str, &dyn Display); 13] = [
        ("nodes", &drawing.graph.nodes.len()),
        ("edges", &drawing.graph.edges.len()),
        ("width", &rounded(stats.width)),
        ("width_without_dummies", &rounded(stats.width_without_dummies)),
        ("height", &stats.height),
        ("dummies", &stats.dummies),
        ("edge_density", &stats.edge_density),
        ("reversed_edges", &stats.reversed_edges),
        ("crossings", &drawing.crossings().unwrap_or(stats.crossings)),
        ("order_crossings", &stats.crossings),
        ("drawing_width", &rounded(size.width)),
        ("drawing_height", &rounded(size.height)),
        ("proven_optimal", &stats.proven_optimal),
    ];
    figures.iter().for_each(|(name, value)| _ = write!(line, ",\"{name}\":{value}"));
    let phases: Vec<String> =
        stats.phases.iter().map(|&(phase, taken)| format!("\"{phase}\":{:.3}", milliseconds(taken))).collect();
    line + ",\"milliseconds\":{" + &phases.join(",") + "}}"
}
