//! The pages of the site.

mod access;
mod endpoint_pages;
mod guides;
mod large_data;
mod markdown;
mod navigation_and_hints;
mod related_resources;
mod relative_links;
mod responses_and_folds;
mod site_files;
mod snapshots;
mod themes;
