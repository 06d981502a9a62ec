//! The formats that are checked. Each test is lenient: it refuses only what no reader would accept.

use std::net::{Ipv4Addr, Ipv6Addr};

use crate::util::uri::scheme;

/// True also for a format that is not checked.
pub fn accepts(format: &str, text: &str) -> bool {
    test(format).is_none_or(|test| test(text))
}

pub fn is_checked(format: &str) -> bool {
    test(format).is_some()
}

fn test(format: &str) -> Option<fn(&str) -> bool> {
    Some(match format {
        "date" => is_date,
        "date-time" => |text| {
            text.split_once(['T', 't', ' '])
                .is_some_and(|(date, time)| is_date(date) && is_time(time))
        },
        "time" => is_time,
        "uuid" => |text| fits(text, "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx"),
        "email" | "idn-email" => |text| {
            text.rsplit_once('@')
                .is_some_and(|(user, host)| !user.is_empty() && !host.is_empty())
        },
        "ipv4" => |text| text.parse::<Ipv4Addr>().is_ok(),
        "ipv6" => |text| text.parse::<Ipv6Addr>().is_ok(),
        "uri" | "iri" => |text| scheme(text).is_some() && !text.contains(' '),
        _ => return None,
    })
}

/// In `shape`, `9` is a digit and `x` a hex digit.
fn fits(text: &str, shape: &str) -> bool {
    text.len() == shape.len()
        && text
            .bytes()
            .zip(shape.bytes())
            .all(|(byte, wanted)| match wanted {
                b'9' => byte.is_ascii_digit(),
                b'x' => byte.is_ascii_hexdigit(),
                _ => byte == wanted,
            })
}

/// The number that some digits spell.
fn number(digits: &str) -> i32 {
    digits.parse().unwrap_or_default()
}

fn is_date(text: &str) -> bool {
    if !fits(text, "9999-99-99") {
        return false;
    }
    let year = number(&text[..4]);
    let is_leap_year = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days = match number(&text[5..7]) {
        2 => 28 + i32::from(is_leap_year),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    (1..=days).contains(&number(&text[8..]))
}

/// The offset may be absent, as it often is in real APIs.
fn is_time(text: &str) -> bool {
    let Some((clock, rest)) = text
        .split_at_checked(8)
        .filter(|(clock, _)| fits(clock, "99:99:99"))
    else {
        return false;
    };
    let fraction = rest
        .strip_prefix('.')
        .filter(|digits| digits.starts_with(|c: char| c.is_ascii_digit()));
    let zone = fraction.map_or(rest, |digits| {
        digits.trim_start_matches(|c: char| c.is_ascii_digit())
    });
    let (Some(minutes), Some(offset)) = (minutes(&clock[..2], &clock[3..5]), offset(zone)) else {
        return false;
    };
    let ends_the_utc_day = (minutes - offset + 1) % (24 * 60) == 0;
    number(&clock[6..]) <= 59 + i32::from(ends_the_utc_day)
}

fn minutes(hour: &str, minute: &str) -> Option<i32> {
    (number(hour) < 24 && number(minute) < 60).then(|| number(hour) * 60 + number(minute))
}

/// Minutes ahead of UTC.
fn offset(zone: &str) -> Option<i32> {
    let zone = zone.trim_start();
    if matches!(zone, "" | "Z" | "z" | "UTC") {
        return Some(0);
    }
    let digits = zone.strip_prefix(['+', '-']).filter(|digits| {
        ["99:99", "9999", "99"]
            .iter()
            .any(|shape| fits(digits, shape))
    })?;
    let minutes = minutes(&digits[..2], digits[2..].trim_start_matches(':'))?;
    Some(if zone.starts_with('-') {
        -minutes
    } else {
        minutes
    })
}

#[cfg(test)]
mod tests {
    use super::accepts;

    #[test]
    fn dates_and_times_must_exist() {
        for text in [
            "2000-02-29T23:59:60Z",
            "1998-12-31T15:59:60.1-08:00",
            "2024-04-30 10:00:00",
            "2024-01-31T10:00:00+0100",
        ] {
            assert!(accepts("date-time", text), "{text}");
        }
        for date in [
            "2023-02-29",
            "1900-02-29",
            "2024-04-31",
            "2024-00-10",
            "2024-01-00",
        ] {
            assert!(!accepts("date", date), "{date}");
        }
        for time in [
            "24:00:00Z",
            "10:60:00Z",
            "10:00:60Z",
            "10:00:00+24:00",
            "10:00:00+01:60",
            "10:00:00.Z",
            "10:00:00ZZ",
            "10:00:0é",
        ] {
            assert!(!accepts("time", time), "{time}");
        }
    }

    #[test]
    fn only_plain_mistakes_are_refused() {
        assert!(accepts("date-time", "2024-02-29T10:00:00+01:00") && accepts("made-up", "x"));
        for (format, text) in [
            ("date-time", "2024-02-29"),
            ("date", "2024-13-01"),
            ("uuid", "7"),
            ("uri", "a/b:c"),
        ] {
            assert!(!accepts(format, text), "{format} {text}");
        }
    }
}
