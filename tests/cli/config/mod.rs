//! The configuration file.

mod keys_and_pages;
mod packages;
mod versions_and_redirects;
