//! `docs init`, which starts a project or copies the built-in templates.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use super::terminal::Terminal;

#[derive(Args)]
pub struct InitArgs {
    /// The project's folder, which is created if it does not exist
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// Copy the built-in templates and theme to docs-theme/ instead
    #[arg(long)]
    templates: bool,
}

impl InitArgs {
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

        for file in &scaffold.created {
            terminal.status(&format!("Created {}", file.display()));
        }
        for file in &scaffold.kept {
            terminal.status(&format!("Kept {}, which is already there", file.display()));
        }
        terminal.status(&self.next_step());
        ExitCode::SUCCESS
    }

    /// Returns the line that tells the user what to do next.
    fn next_step(&self) -> String {
        if self.templates {
            let advice = "Builds use docs-theme/ unless `theme` names another. \
                          Delete the files that you do not change.";
            advice.to_owned()
        } else if self.folder.as_os_str() == "." {
            "Next: docs watch --open".to_owned()
        } else {
            format!("Next: cd {} && docs watch --open", self.folder.display())
        }
    }
}
