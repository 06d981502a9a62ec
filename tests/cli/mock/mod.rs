//! `docs mock`.

mod requests_and_replies;
