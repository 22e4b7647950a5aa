//! Times the command on generated graphs, end to end and by phase, at a tenth of each size and at the full size.
//!
//! `cargo bench` measures all shapes, `cargo bench -- star chain` some, and `--ten-times` measures ten
//! times the size instead, once. The table is Markdown.

mod shapes;

use std::error::Error;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use self::shapes::SHAPES;

const RUNS: usize = 3;
const PHASES: [&str; 4] = ["layering", "ordering", "placement", "routing"];

struct Run {
    seconds: f64,
    /// Known on Linux only.
    mebibytes: Option<f64>,
    /// What `-v` wrote. `--stats` would add the time to count the crossings of the curves.
    log: String,
}

impl Run {
    fn milliseconds(&self, phase: &str) -> Option<f64> {
        let label = format!(": {phase}: ");
        self.log.lines().find_map(|line| line.split_once(&label)?.1.strip_suffix(" ms")?.parse().ok())
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let ten_times = std::env::args().any(|word| word == "--ten-times");
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scaling.gv");
    println!("| Shape | Size | Seconds | MiB | Layering, ms | Ordering, ms | Placement, ms | Routing, ms |");
    println!("| --- |{}", " ---: |".repeat(7));
    for shape in SHAPES.iter().filter(|shape| wanted.is_empty() || wanted.iter().any(|name| name == shape.name)) {
        // The limit on nodes is a million.
        let sizes = if ten_times { vec![(10 * shape.size).min(999_990)] } else { vec![shape.size / 10, shape.size] };
        for size in sizes {
            std::fs::write(&file, shape.dot(size))?;
            let runs = (0..if ten_times { 1 } else { RUNS }).map(|_| run(&file)).collect::<Result<Vec<_>, _>>()?;
            let best = runs.iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).ok_or("no run")?;
            let phase = |name: &str| format!(" {:.0} |", best.milliseconds(name).unwrap_or(0.0));
            let phases: String = PHASES.into_iter().map(phase).collect();
            let memory = best.mebibytes.map_or(String::new(), |mebibytes| format!("{mebibytes:.0}"));
            println!("| {} | {size} | {:.3} | {memory} |{phases}", shape.name, best.seconds);
        }
    }
    Ok(())
}

fn run(file: &Path) -> Result<Run, Box<dyn Error>> {
    let started = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_ulayout"));
    let mut child = command.args(["-Tsvg", "-v"]).arg(file).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let mut output = child.stdout.take().ok_or("no output")?;
    // The pipe holds the command back, so its peak can be read until its last bytes are taken.
    let (mut chunk, mut mebibytes, mut unread) = (vec![0; 1 << 16], None, 0);
    while let count @ 1.. = output.read(&mut chunk)? {
        if unread < count {
            mebibytes = peak_memory(child.id()).or(mebibytes);
            unread += 1 << 20;
        }
        unread -= count;
    }
    let finished = child.wait_with_output()?;
    let seconds = started.elapsed().as_secs_f64();
    if !finished.status.success() {
        return Err(String::from_utf8_lossy(&finished.stderr).into());
    }
    Ok(Run { seconds, mebibytes, log: String::from_utf8(finished.stderr)? })
}

fn peak_memory(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? / 1024.0)
}
