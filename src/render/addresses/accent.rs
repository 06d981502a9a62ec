//! The user's accent colour, adjusted until it can be read on each background.

/// More than WCAG's 4.5, because the accent also stands on tints of itself.
const CONTRAST: f64 = 5.6;
const WHITE: [u8; 3] = [255; 3];
const DARK: [u8; 3] = [0x0f, 0x11, 0x17];

fn luminance(color: [u8; 3]) -> f64 {
    let linear = color.map(|channel| match f64::from(channel) / 255.0 {
        value if value <= 0.04045 => value / 12.92,
        value => ((value + 0.055) / 1.055).powf(2.4),
    });
    0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]
}

fn contrast(a: [u8; 3], b: [u8; 3]) -> f64 {
    let (a, b) = (luminance(a) + 0.05, luminance(b) + 0.05);
    a.max(b) / a.min(b)
}

/// `color`, mixed with as little of the grey `towards` as gives it enough contrast.
fn readable(color: [u8; 3], background: [u8; 3], towards: u8, wanted: f64) -> [u8; 3] {
    let mixed = |share: u16| {
        color.map(|channel| {
            ((u16::from(channel) * (50 - share) + u16::from(towards) * share) / 50) as u8
        })
    };
    (0..=50)
        .map(mixed)
        .find(|mixed| contrast(*mixed, background) >= wanted)
        .unwrap_or([towards; 3])
}

pub fn css(color: [u8; 3]) -> String {
    let hex = |[r, g, b]: [u8; 3]| format!("#{r:02x}{g:02x}{b:02x}");
    let (light, dark) = (
        readable(color, WHITE, 0, CONTRAST),
        readable(color, DARK, 255, CONTRAST + 1.4),
    );
    format!(
        ":root {{\n  --accent-on-light: {};\n  --accent-on-dark: {};\n}}\n",
        hex(light),
        hex(dark)
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_readable_colour_is_kept_and_another_is_mended() {
        assert!(css([0x00, 0x50, 0xb3]).contains("light: #0050b3"));
        assert!(contrast(readable([255, 230, 0], WHITE, 0, CONTRAST), WHITE) >= CONTRAST);
        assert!(contrast(readable([0, 0, 60], DARK, 255, CONTRAST), DARK) >= CONTRAST);
    }
}
