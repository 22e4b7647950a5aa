//! Contrast as WCAG 2 defines it, and the nearest colour of the same hue that has enough of it.

use std::sync::LazyLock;

/// Red, green and blue.
pub type Rgb = [u8; 3];

/// The light that each value of an sRGB channel gives, from 0 to 1.
static LINEAR: LazyLock<[f64; 256]> = LazyLock::new(|| {
    std::array::from_fn(|value| match value as f64 / 255.0 {
        share @ ..=0.04045 => share / 12.92,
        share => ((share + 0.055) / 1.055).powf(2.4),
    })
});

/// The steps of lightness that are tried between black and white.
const STEPS: i32 = 100;

fn luminance([red, green, blue]: Rgb) -> f64 {
    let linear = |channel| LINEAR[usize::from(channel)];
    0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue)
}

/// A colour with an opacity, as it looks on another.
pub fn over(rgba: [u8; 4], behind: Rgb) -> Rgb {
    let opacity = f64::from(rgba[3]) / 255.0;
    [0, 1, 2].map(|channel| {
        (f64::from(rgba[channel]) * opacity + f64::from(behind[channel]) * (1.0 - opacity)).round() as u8
    })
}

/// The least contrast of a colour on any of `behind`, from 1 to 21.
pub fn contrast(rgba: [u8; 4], behind: &[Rgb]) -> f64 {
    let on = |&behind: &Rgb| {
        let [front, back] = [over(rgba, behind), behind].map(|rgb| luminance(rgb) + 0.05);
        front.max(back) / front.min(back)
    };
    behind.iter().map(on).fold(f64::INFINITY, f64::min)
}

/// The colour with the least change of lightness that has the `wanted` contrast, or else the one that has the most.
pub fn with_contrast(rgba: [u8; 4], behind: &[Rgb], wanted: f64) -> [u8; 4] {
    let mut best = (contrast(rgba, behind), rgba);
    for step in (1..=STEPS).flat_map(|step| [step, -step]) {
        if best.0 >= wanted {
            break;
        }
        let candidate = lightened(rgba, f64::from(step) / f64::from(STEPS));
        let reached = contrast(candidate, behind);
        if reached > best.0 {
            best = (reached, candidate);
        }
    }
    best.1
}

/// Adds to the lightness of HSL, and keeps the hue and the saturation.
fn lightened([red, green, blue, opacity]: [u8; 4], by: f64) -> [u8; 4] {
    let rgb = [red, green, blue].map(|channel| f64::from(channel) / 255.0);
    let old = (rgb[0].max(rgb[1]).max(rgb[2]) + rgb[0].min(rgb[1]).min(rgb[2])) / 2.0;
    let new = (old + by).clamp(0.0, 1.0);
    let room = |lightness: f64| lightness.min(1.0 - lightness);
    let stretch = if room(old) > 0.0 { room(new) / room(old) } else { 0.0 };
    let [red, green, blue] = rgb.map(|channel| ((new + (channel - old) * stretch) * 255.0).round() as u8);
    [red, green, blue, opacity]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contrasts_are_those_of_the_standard() {
        assert!((contrast([0, 0, 0, 255], &[[255; 3]]) - 21.0).abs() < 1e-9);
        assert!((contrast([0x76, 0x76, 0x76, 255], &[[255; 3]]) - 4.54).abs() < 0.005);
        assert!((contrast([0, 0, 255, 255], &[[0; 3], [255; 3]]) - 2.44).abs() < 0.005);
    }

    #[test]
    fn a_lighter_colour_keeps_its_hue() {
        let [red, green, blue, _] = with_contrast([0, 100, 0, 255], &[[0; 3]], 7.0);
        assert!(red == 0 && blue == 0 && green > 160, "{red} {green} {blue}");
    }
}
