//! Small helpers that know nothing of schemas. Every other module may use them.

pub mod html;
pub mod media_type;
pub mod parallel;
pub mod recognize;
pub mod site_files;
pub mod text;
pub mod uri;
pub mod value;
