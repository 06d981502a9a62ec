//! `docs diff`.

mod endpoints_and_formats;
mod soundness_property;
mod values;
