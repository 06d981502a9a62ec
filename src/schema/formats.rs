//! The formats that are checked. Each test is lenient: it refuses only what no reader would accept.

use std::net::{Ipv4Addr, Ipv6Addr};

use crate::uri::scheme;

/// True also for a format that is not checked.
pub fn accepts(format: &str, text: &str) -> bool {
    match format {
        "date" => is_date(text),
        "date-time" => text.split_once(['T', 't', ' ']).is_some_and(|(date, time)| is_date(date) && is_time(time)),
        "time" => is_time(text),
        "uuid" => fits(text, "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx"),
        "email" | "idn-email" => text.rsplit_once('@').is_some_and(|(user, host)| !user.is_empty() && !host.is_empty()),
        "ipv4" => text.parse::<Ipv4Addr>().is_ok(),
        "ipv6" => text.parse::<Ipv6Addr>().is_ok(),
        "uri" | "iri" => scheme(text).is_some() && !text.contains(' '),
        _ => true,
    }
}

/// In `shape`, `9` is a digit and `x` a hex digit.
fn fits(text: &str, shape: &str) -> bool {
    text.len() == shape.len()
        && text.bytes().zip(shape.bytes()).all(|(byte, wanted)| match wanted {
            b'9' => byte.is_ascii_digit(),
            b'x' => byte.is_ascii_hexdigit(),
            _ => byte == wanted,
        })
}

fn is_date(text: &str) -> bool {
    fits(text, "9999-99-99") && ("01"..="12").contains(&&text[5..7]) && ("01"..="31").contains(&&text[8..])
}

fn is_time(text: &str) -> bool {
    text.get(..8).is_some_and(|clock| fits(clock, "99:99:99") && &clock[..2] <= "23" && &clock[3..5] <= "59")
}

#[cfg(test)]
mod tests {
    use super::accepts;

    #[test]
    fn only_plain_mistakes_are_refused() {
        assert!(accepts("date-time", "2024-02-29T10:00:00+01:00") && accepts("made-up", "x"));
        for (format, text) in [("date-time", "2024-02-29"), ("date", "2024-13-01"), ("uuid", "7"), ("uri", "a/b:c")] {
            assert!(!accepts(format, text), "{format} {text}");
        }
    }
}
