//! `docs mock`.

mod link_rules;
mod requests_and_replies;
mod servers;
