//! Spells colours in SVG. An attribute holds what every viewer reads, and `style` what only browsers do.

use crate::diagram::colour::Colour;
use crate::diagram::colour::css::{CssColour, CssColours, LastResort};
use crate::output::buffer::Buffer;

/// A colour in the light picture and in the dark one. The two are the same unless the viewer is to choose.
#[derive(Clone, Copy)]
pub struct Shades {
    pub light: Colour,
    pub dark: Colour,
}

#[derive(Clone, Copy)]
pub struct Palette<'a> {
    /// `None` where no page can set them, so that their fallbacks count.
    pub css: Option<&'a CssColours>,
}

impl<'a> Palette<'a> {
    fn css(self, colour: Colour) -> Option<&'a CssColour> {
        Some(self.css?.get(colour.css?))
    }

    /// Appends ` fill="red"` or the like, and adds to `style` what an attribute cannot say.
    pub fn push_attribute(self, out: &mut String, style: &mut String, property: &str, shades: Shades) {
        let colour = shades.light;
        let is_current = self.css(colour).is_some_and(|css| css.variables.is_empty());
        out.extend([" ", property, "=\""]);
        if is_current {
            out.push_str("currentColor");
        } else if colour.is_transparent() {
            out.push_str("none");
        } else {
            push_opaque(out, colour);
        }
        out.push('"');
        let is_translucent = (1..255).contains(&colour.rgba[3]);
        if is_translucent {
            out.extend([" ", property, "-opacity=\""]);
            push_opacity(out, colour);
            out.push('"');
        }
        if !is_current && self.needs_style(shades) {
            self.push_declaration(style, property, shades);
            if is_translucent {
                style.extend([property, "-opacity:1;"]);
            }
        }
    }

    /// Appends the `style` of a gradient's stop. A viewer skips a declaration that it cannot read.
    pub fn push_stop(self, out: &mut String, shades: Shades) {
        out.push_str("stop-color:");
        push_opaque(out, shades.light);
        out.push_str(";stop-opacity:");
        if self.needs_style(shades) {
            out.push_str("1;");
            self.push_declaration(out, "stop-color", shades);
        } else {
            push_opacity(out, shades.light);
            out.push(';');
        }
    }

    fn needs_style(self, Shades { light, dark }: Shades) -> bool {
        light != dark || self.css(light).is_some()
    }

    fn push_declaration(self, out: &mut String, property: &str, shades: Shades) {
        out.extend([property, ":"]);
        let (variables, last) =
            self.css(shades.light).map_or((&[][..], LastResort::Fallback), |css| (&css.variables, css.last));
        for (index, name) in variables.iter().enumerate() {
            out.extend([if index > 0 { ", " } else { "" }, "var(--", name]);
        }
        if !variables.is_empty() && last != LastResort::Nothing {
            out.push_str(", ");
        }
        match last {
            LastResort::Nothing => {}
            LastResort::CurrentColour => out.push_str("currentColor"),
            LastResort::Fallback => push_shades(out, shades),
        }
        out.extend(variables.iter().map(|_| ')'));
        out.push(';');
    }
}

fn push_shades(out: &mut String, Shades { light, dark }: Shades) {
    if light == dark {
        return push_whole(out, light);
    }
    out.push_str("light-dark(");
    push_whole(out, light);
    out.push(',');
    push_whole(out, dark);
    out.push(')');
}

/// With its opacity.
fn push_whole(out: &mut String, colour: Colour) {
    match colour.rgba[3] {
        0 => out.push_str("transparent"),
        255 => push_opaque(out, colour),
        _ => out.push_hex(colour, true),
    }
}

fn push_opaque(out: &mut String, colour: Colour) {
    match colour.svg_name() {
        Some(name) => out.push_str(name),
        None => out.push_hex(colour, false),
    }
}

fn push_opacity(out: &mut String, colour: Colour) {
    out.push_decimal(f64::from(colour.rgba[3]) / 255.0, 6);
}
