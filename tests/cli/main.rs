//! Tests that run the real binary, or the public library, on small projects. They need nothing but Rust.

mod architecture;
mod commands;
mod config;
mod diagnostics;
mod dialects;
mod driver;
mod examples;
mod export;
mod files;
mod fuzz_finds;
mod guides;
mod keywords;
mod legacy;
mod library;
mod limits;
mod output;
mod privacy;
mod privacy_property;
mod properties;
mod references;
mod requests;
mod responses;
mod site;
mod snapshots;
mod users_files;
mod watch;
