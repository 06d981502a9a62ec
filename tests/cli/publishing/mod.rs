//! Writing the output folder.

mod output_folder;
mod users_files;
