//! Each draft of Hyper-Schema, and the habits of older tools.

mod docs_generator_projects;
mod docs_generator_templates;
mod link_forms;
mod link_rules;
mod prmd;
mod roots_and_mixins;
mod specification_cases;
