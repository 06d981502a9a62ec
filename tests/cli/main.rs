//! Tests that run the real binary, or the public library, on small projects. Each folder tests
//! one feature. They need nothing but Rust.

mod architecture;
mod commands;
mod config;
mod diagnostics;
mod dialects;
mod diff;
mod endpoints;
mod examples;
mod export;
mod fields;
mod loading;
mod manual;
mod mock;
mod openapi_input;
mod pages;
mod privacy;
mod publishing;
mod support;
