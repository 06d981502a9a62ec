//! The formats that are checked. Each check is lenient: it refuses only what no reader would
//! accept.

use std::net::{Ipv4Addr, Ipv6Addr};

use crate::util::uri::scheme;

const MINUTES_IN_A_DAY: i32 = 24 * 60;

/// Whether `text` is in `format`. Any text is in a format that is not checked.
pub fn accepts(format: &str, text: &str) -> bool {
    match checker(format) {
        Some(check) => check(text),
        None => true,
    }
}

pub fn is_checked(format: &str) -> bool {
    checker(format).is_some()
}

fn checker(format: &str) -> Option<fn(&str) -> bool> {
    match format {
        "date" => Some(is_date),
        "date-time" => Some(is_date_time),
        "time" => Some(is_time),
        "uuid" => Some(|text| has_shape(text, "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx")),
        "email" | "idn-email" => Some(is_email),
        "ipv4" => Some(|text| text.parse::<Ipv4Addr>().is_ok()),
        "ipv6" => Some(|text| text.parse::<Ipv6Addr>().is_ok()),
        "uri" | "iri" => Some(|text| scheme(text).is_some() && !text.contains(' ')),
        _ => None,
    }
}

/// Whether `text` matches `shape`, in which `9` is any digit and `x` any hex digit. Text that
/// matches is ASCII of a known length, so it is safe to slice.
fn has_shape(text: &str, shape: &str) -> bool {
    if text.len() != shape.len() {
        return false;
    }
    text.bytes()
        .zip(shape.bytes())
        .all(|(byte, wanted)| match wanted {
            b'9' => byte.is_ascii_digit(),
            b'x' => byte.is_ascii_hexdigit(),
            _ => byte == wanted,
        })
}

/// Parses some digits. No digits make zero.
fn number(digits: &str) -> i32 {
    digits.parse().unwrap_or_default()
}

fn is_email(text: &str) -> bool {
    text.rsplit_once('@')
        .is_some_and(|(user, host)| !user.is_empty() && !host.is_empty())
}

fn is_date_time(text: &str) -> bool {
    text.split_once(['T', 't', ' '])
        .is_some_and(|(date, time)| is_date(date) && is_time(time))
}

fn is_date(text: &str) -> bool {
    if !has_shape(text, "9999-99-99") {
        return false;
    }
    let year = number(&text[..4]);
    let month = number(&text[5..7]);
    let day = number(&text[8..]);

    let is_leap_year = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days_in_month = match month {
        2 if is_leap_year => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => return false,
    };
    (1..=days_in_month).contains(&day)
}

/// Whether `text` is a time of day. The offset may be absent, as it often is in real APIs.
fn is_time(text: &str) -> bool {
    const CLOCK: &str = "99:99:99";

    let Some((clock, rest)) = text.split_at_checked(CLOCK.len()) else {
        return false;
    };
    if !has_shape(clock, CLOCK) {
        return false;
    }
    let Some(minutes) = total_minutes(&clock[..2], &clock[3..5]) else {
        return false;
    };
    let Some(offset) = utc_offset(skip_fraction(rest)) else {
        return false;
    };

    // Only the last minute of a day in UTC can have a leap second.
    let ends_the_utc_day = (minutes - offset + 1) % MINUTES_IN_A_DAY == 0;
    let last_second = if ends_the_utc_day { 60 } else { 59 };
    number(&clock[6..]) <= last_second
}

/// Returns `text` without a leading fraction of a second, such as `.25`.
fn skip_fraction(text: &str) -> &str {
    let is_digit = |c: char| c.is_ascii_digit();
    match text.strip_prefix('.') {
        Some(digits) if digits.starts_with(is_digit) => digits.trim_start_matches(is_digit),
        _ => text,
    }
}

/// Returns the minutes since midnight, or `None` if the hour or the minute does not exist.
fn total_minutes(hour: &str, minute: &str) -> Option<i32> {
    let hour = number(hour);
    let minute = number(minute);
    if hour < 24 && minute < 60 {
        Some(hour * 60 + minute)
    } else {
        None
    }
}

/// Returns how many minutes `zone` is ahead of UTC, or `None` if it is no time zone.
fn utc_offset(zone: &str) -> Option<i32> {
    let zone = zone.trim_start();
    if matches!(zone, "" | "Z" | "z" | "UTC") {
        return Some(0);
    }

    let digits = zone.strip_prefix(['+', '-'])?;
    let shapes = ["99:99", "9999", "99"];
    if !shapes.iter().any(|shape| has_shape(digits, shape)) {
        return None;
    }

    let minutes = total_minutes(&digits[..2], digits[2..].trim_start_matches(':'))?;
    if zone.starts_with('-') {
        Some(-minutes)
    } else {
        Some(minutes)
    }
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
        assert!(accepts("date-time", "2024-02-29T10:00:00+01:00"));
        assert!(accepts("made-up", "x"));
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
