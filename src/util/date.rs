//! Reads ISO dates, and tells whether one has come.

use std::time::SystemTime;

const SECONDS_IN_A_DAY: u64 = 86_400;
const SECONDS_IN_AN_HOUR: u64 = 3_600;
const SECONDS_IN_A_MINUTE: u64 = 60;
const EPOCH_YEAR: u64 = 1970;

/// Whether `text` starts with a date such as `2024-06-30` that is today or earlier, in UTC.
pub fn has_come(text: &str) -> bool {
    let Some(day) = days_since_epoch(text) else {
        return false;
    };
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    day <= now.as_secs() / SECONDS_IN_A_DAY
}

/// Returns the Unix time of a date such as `2024-06-30`, or of a time such as `2024-06-30T12:00:00+02:00`.
pub fn seconds_since_epoch(text: &str) -> Option<u64> {
    let midnight = days_since_epoch(text)? * SECONDS_IN_A_DAY;
    let Some(time) = text.get("YYYY-MM-DDT".len()..) else {
        return Some(midnight);
    };

    let local = midnight + clock_seconds(time)?;
    if let Some((_, ahead)) = time.split_once('+') {
        local.checked_sub(clock_seconds(ahead)?)
    } else if let Some((_, behind)) = time.split_once('-') {
        Some(local + clock_seconds(behind)?)
    } else {
        Some(local)
    }
}

/// Returns the seconds in the `HH:MM` or `HH:MM:SS` at the start of `text`.
fn clock_seconds(text: &str) -> Option<u64> {
    let clock = text.split(['.', '+', '-', 'Z', 'z', ' ']).next()?;
    let units = [SECONDS_IN_AN_HOUR, SECONDS_IN_A_MINUTE, 1];

    let mut seconds = 0;
    for (part, unit) in clock.split(':').zip(units) {
        let count: u8 = part.parse().ok()?;
        seconds += u64::from(count) * unit;
    }
    Some(seconds)
}

/// Returns the number of days from 1970-01-01 to the date at the start of `text`.
fn days_since_epoch(text: &str) -> Option<u64> {
    let mut parts = text.get(.."YYYY-MM-DD".len())?.split('-');
    let year: u64 = parts.next()?.parse().ok()?;
    let month: usize = parts.next()?.parse().ok()?;
    let day: u64 = parts.next()?.parse().ok()?;

    let lengths = month_lengths(year);
    let earlier_months = month.checked_sub(1)?;
    if year < EPOCH_YEAR || day == 0 || day > *lengths.get(earlier_months)? {
        return None;
    }

    let in_earlier_years: u64 = (EPOCH_YEAR..year).flat_map(month_lengths).sum();
    let in_earlier_months: u64 = lengths[..earlier_months].iter().sum();
    Some(in_earlier_years + in_earlier_months + day - 1)
}

fn month_lengths(year: u64) -> [u64; 12] {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    let february = if is_leap { 29 } else { 28 };
    [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
}
