//! `docs diff`.

mod endpoints_and_formats;
mod git;
mod removals;
mod reports;
mod soundness_property;
mod values;
