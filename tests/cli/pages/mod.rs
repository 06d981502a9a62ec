//! The pages of the site.

mod endpoint_pages;
mod guides;
mod large_data;
mod markdown;
mod navigation_and_hints;
mod relative_links;
mod site_files;
mod snapshots;
mod themes;
