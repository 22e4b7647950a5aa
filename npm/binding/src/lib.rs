//! The WebAssembly module of the npm package: one request in, a few replies out. `../src/module.ts` is the other side.
//!
//! A request is a list of fields: the name of a job, its settings, each with its arguments, and then `dot` and the
//! text. Nothing is kept from one request to the next.

mod boundary;
mod coordinates;
mod fields;
mod settings;

use ulayout::{Engine, Error, ErrorKind, Format, Graph, Warning};

use crate::boundary::{Reply, send};
use crate::fields::Fields;

fn answer(request: &[u8]) {
    if let Err(error) = run(&mut Fields::new(request)) {
        let kind = match error.kind() {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Limit => "limit",
            ErrorKind::Setting => "setting",
            ErrorKind::Cancelled => "cancelled",
            _ => "layout",
        };
        let line = error.line().unwrap_or(0);
        let column = error.column().unwrap_or(0);
        send(Reply::Error, format!("{kind} {line} {column} {error}").as_bytes());
    }
}

fn run(fields: &mut Fields<'_>) -> Result<(), Error> {
    let job = fields.text();
    let (engine, formats) = settings::read(fields)?;
    let dot = fields.text();
    match job {
        "render" => render(&engine, dot, &formats),
        "layout" => {
            let graph: Graph = dot.parse()?;
            let drawing = engine.draw(graph.clone())?;
            drawing.warnings().iter().for_each(warn);
            send(Reply::Output, coordinates::to_json(&graph, &drawing).as_bytes());
            Ok(())
        }
        _ => filter(job, dot.parse()?, fields),
    }
}

fn render(engine: &Engine, dot: &str, formats: &[Format]) -> Result<(), Error> {
    let rendered = engine.render_formats(dot, formats)?;
    rendered.warnings.iter().for_each(warn);
    rendered.outputs.iter().for_each(|output| send(Reply::Output, output));
    Ok(())
}

/// Its arguments follow the text. It replies with what it found, and last with the graph.
fn filter(name: &str, mut graph: Graph, fields: &mut Fields<'_>) -> Result<(), Error> {
    match name {
        "tred" => {
            for end in graph.reduce_transitively().into_iter().flat_map(<[_; 2]>::from) {
                send(Reply::Output, graph.name(end).unwrap_or_default().as_bytes());
            }
        }
        "acyclic" => send(Reply::Output, graph.make_acyclic().to_string().as_bytes()),
        "unflatten" => graph.unflatten(fields.count(), fields.switch(), fields.count()),
        _ => panic!("there is no job {name}"),
    }
    send(Reply::Output, graph.to_dot().as_bytes());
    Ok(())
}

fn warn(warning: &Warning) {
    send(Reply::Warning, format!("{} {warning}", warning.line().unwrap_or(0)).as_bytes());
}
