//! `docs diff`.

mod endpoints_and_formats;
mod false_alarms;
mod git;
mod read_only_property;
mod removals;
mod reports;
mod request_bodies;
mod soundness_property;
mod values;
mod wire_changes;
mod wire_property;
mod witnesses;
