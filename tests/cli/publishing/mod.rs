//! Writing the output folder.

mod excluded_files;
mod output_folder;
mod stale_and_empty;
mod users_files;
