//! `docs diff`.

mod endpoints_and_formats;
mod git;
mod read_only_property;
mod removals;
mod reports;
mod soundness_property;
mod values;
