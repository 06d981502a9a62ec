//! Each draft of Hyper-Schema, and the habits of older tools.

mod docs_generator_projects;
mod docs_generator_templates;
mod link_forms;
mod prmd;
mod specification_cases;
