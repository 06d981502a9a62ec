//! `docs mock`.

mod link_rules;
mod proper_replies;
mod requests_and_replies;
mod servers;
mod state;
