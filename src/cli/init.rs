//! `docs init`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use super::terminal::Terminal;

#[derive(Args)]
pub struct Init {
    /// The project's folder, which is made if need be
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// Copy the built-in templates and theme to docs-theme/ instead
    #[arg(long)]
    templates: bool,
}

impl Init {
    pub fn run(self, terminal: &Terminal) -> ExitCode {
        let outcome = if self.templates {
            hyperdocs::init_templates(&self.folder)
        } else {
            hyperdocs::init_project(&self.folder)
        };
        let scaffold = match outcome {
            Ok(scaffold) => scaffold,
            Err(diagnostics) => return terminal.failure(&diagnostics),
        };
        scaffold
            .created
            .iter()
            .for_each(|file| terminal.status(&format!("Created {}", file.display())));
        scaffold.kept.iter().for_each(|file| {
            terminal.status(&format!("Kept {}, which is already there", file.display()))
        });
        if self.templates {
            terminal.status(
                "Builds use docs-theme/ unless `theme` names another. Delete the files that you do not change.",
            );
        } else {
            let enter = if self.folder.as_os_str() == "." {
                String::new()
            } else {
                format!("cd {} && ", self.folder.display())
            };
            terminal.status(&format!("Next: {enter}docs watch --open"));
        }
        ExitCode::SUCCESS
    }
}
