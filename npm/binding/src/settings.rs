//! Makes an `Engine` from the settings of a request.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ulayout::{Algorithm, Engine, Error, Format, Keep};

use crate::boundary;
use crate::fields::Fields;

/// Reads up to the field `dot`.
pub fn read(fields: &mut Fields<'_>) -> Result<(Engine, Vec<Format>), Error> {
    let mut engine = Engine::new().builtin_fonts(true);
    let mut formats = Vec::new();
    loop {
        engine = match fields.text() {
            "dot" => return Ok((engine, formats)),
            "format" => {
                formats.push(fields.text().parse()?);
                engine
            }
            "engine" => with_program(engine, fields.text()),
            "option" => engine.option(fields.text(), fields.text())?,
            "graph" => engine.graph_attribute(fields.text(), fields.text()),
            "node" => engine.node_attribute(fields.text(), fields.text()),
            "edge" => engine.edge_attribute(fields.text(), fields.text()),
            "image" => engine.image(fields.text(), fields.bytes()),
            "like" => engine.like_str(fields.text())?,
            "invertY" => engine.invert_y(true),
            "reduce" => engine.reduce(true),
            "untrusted" => engine.untrusted(true),
            "firstGraphOnly" => engine.first_graph_only(true),
            "attributesGiveWay" => engine.attributes_give_way(true),
            "measure" => measured_by_host(engine),
            other => panic!("there is no setting {other}"),
        };
    }
}

/// By the names that `-K` takes.
fn with_program(engine: Engine, name: &str) -> Engine {
    match name {
        "dot" => engine.default_algorithm(Algorithm::Layered),
        "neato" | "sfdp" => engine.default_algorithm(Algorithm::Stress),
        "fdp" => engine.default_algorithm(Algorithm::ClusteredStress),
        "twopi" => engine.default_algorithm(Algorithm::Radial),
        "circo" => engine.default_algorithm(Algorithm::Circular),
        "osage" => engine.default_algorithm(Algorithm::Packed),
        "patchwork" => engine.default_algorithm(Algorithm::Treemap),
        "nop" | "nop1" => engine.keep(Keep::Nodes),
        "nop2" => engine.keep(Keep::Everything),
        _ => panic!("there is no engine {name}"),
    }
}

/// A worker must ask its page for widths. A missing one cancels the layout, and the request comes again with them.
fn measured_by_host(engine: Engine) -> Engine {
    let lacks_width = Arc::new(AtomicBool::new(false));
    engine.cancel_on(lacks_width.clone()).measure_text(move |text, style| {
        let width = boundary::width_of(text, style);
        lacks_width.fetch_or(width.is_none(), Ordering::Relaxed);
        width
    })
}
