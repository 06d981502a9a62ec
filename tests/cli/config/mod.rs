//! The configuration file.

mod keys_and_pages;
mod package_versions;
mod packages;
mod redirect_addresses;
mod versions_and_redirects;
