//! Adjusts the user's accent colour until it can be read on the light and the dark background.
//!
//! The formulas for luminance and contrast, with their constants, are those of WCAG 2.

/// A colour's red, green and blue channels.
type Rgb = [u8; 3];

/// This is more than WCAG's 4.5, because the accent also stands on tints of itself.
const CONTRAST_ON_LIGHT: f64 = 5.6;
const CONTRAST_ON_DARK: f64 = CONTRAST_ON_LIGHT + 1.4;

const BLACK: Rgb = [0; 3];
const WHITE: Rgb = [255; 3];
const DARK_BACKGROUND: Rgb = [0x0f, 0x11, 0x17];

/// The number of steps from a colour to pure black or white.
const MIX_STEPS: u16 = 50;

/// Returns the CSS variables that hold a readable form of `color` for each background.
pub fn css(color: Rgb) -> String {
    let on_light = hex(make_readable(color, WHITE, BLACK, CONTRAST_ON_LIGHT));
    let on_dark = hex(make_readable(
        color,
        DARK_BACKGROUND,
        WHITE,
        CONTRAST_ON_DARK,
    ));
    format!(":root {{\n  --accent-on-light: {on_light};\n  --accent-on-dark: {on_dark};\n}}\n")
}

fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Mixes `color` with as little of `towards` as gives it `min_contrast` on `background`.
fn make_readable(color: Rgb, background: Rgb, towards: Rgb, min_contrast: f64) -> Rgb {
    for step in 0..=MIX_STEPS {
        let mixed = mix(color, towards, step);
        if contrast(mixed, background) >= min_contrast {
            return mixed;
        }
    }
    towards
}

/// Returns the colour that is `step` of [`MIX_STEPS`] on the way from `from` to `to`.
fn mix(from: Rgb, to: Rgb, step: u16) -> Rgb {
    std::array::from_fn(|channel| {
        let weighted =
            u16::from(from[channel]) * (MIX_STEPS - step) + u16::from(to[channel]) * step;
        (weighted / MIX_STEPS) as u8
    })
}

/// Returns the contrast ratio of two colours, from 1 to 21.
fn contrast(first: Rgb, second: Rgb) -> f64 {
    let first = luminance(first) + 0.05;
    let second = luminance(second) + 0.05;
    first.max(second) / first.min(second)
}

/// Returns the relative luminance of a colour, from 0 to 1.
fn luminance(color: Rgb) -> f64 {
    let [red, green, blue] = color.map(linear_channel);
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

/// Undoes the gamma encoding of an sRGB channel.
fn linear_channel(channel: u8) -> f64 {
    let value = f64::from(channel) / 255.0;
    if value <= 0.04045 {
        value / 12.92
    } else {
        ((value + 0.055) / 1.055).powf(2.4)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_readable_colour_is_kept_and_another_is_adjusted() {
        assert!(css([0x00, 0x50, 0xb3]).contains("light: #0050b3"));

        let darkened_yellow = make_readable([255, 230, 0], WHITE, BLACK, CONTRAST_ON_LIGHT);
        assert!(contrast(darkened_yellow, WHITE) >= CONTRAST_ON_LIGHT);

        let lightened_navy = make_readable([0, 0, 60], DARK_BACKGROUND, WHITE, CONTRAST_ON_DARK);
        assert!(contrast(lightened_navy, DARK_BACKGROUND) >= CONTRAST_ON_DARK);
    }
}
