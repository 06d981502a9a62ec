//! Writes a command's result to standard output, and its messages to standard error.

use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use hyperdocs::{Diagnostics, MessageFormat, Severity};

/// The settings that decide what is printed, and how.
pub struct Terminal {
    /// Whether `--quiet` was given.
    pub quiet: bool,
    /// Whether standard error is a terminal that understands escape codes.
    pub is_interactive: bool,
    color: bool,
}

impl Terminal {
    pub fn new(quiet: bool) -> Self {
        let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
        let is_interactive = io::stderr().is_terminal() && !is_dumb;
        let no_color = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());

        Self {
            quiet,
            is_interactive,
            color: is_interactive && !no_color,
        }
    }

    /// Writes a command's result to standard output. A closed pipe, as after `| head`, is no failure.
    pub fn output(&self, text: &str) -> ExitCode {
        let mut stdout = io::stdout().lock();
        let written = stdout
            .write_all(text.as_bytes())
            .and_then(|()| stdout.flush());

        match written {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
            Err(error) => self.error(&format!("cannot write the output: {error}")),
        }
    }

    /// Writes `text` to standard error as it is, even with `--quiet`.
    pub fn message(&self, text: &str) {
        // If this fails, there is nowhere left to report that.
        let _ = io::stderr().write_all(text.as_bytes());
    }

    /// Writes one line to standard error, unless `--quiet` was given.
    pub fn status(&self, line: &str) {
        if !self.quiet {
            self.message(&format!("{line}\n"));
        }
    }

    /// Prints the problems of a run that succeeded, unless `--quiet` was given.
    pub fn warnings(&self, diagnostics: &Diagnostics, format: MessageFormat) {
        if !self.quiet {
            self.message(&diagnostics.render(format, self.color));
        }
    }

    /// Prints why a run failed. Errors are printed in the brief format. If there are none, warnings
    /// failed the run, and all of them are printed.
    pub fn failure(&self, diagnostics: &Diagnostics) -> ExitCode {
        if diagnostics.count(Severity::Error) == 0 {
            return self.failure_in_full(diagnostics);
        }
        self.message(&diagnostics.render(MessageFormat::Brief, self.color));
        ExitCode::FAILURE
    }

    /// Prints every problem of a run that failed, and then a line that counts them.
    pub fn failure_in_full(&self, diagnostics: &Diagnostics) -> ExitCode {
        self.message(&diagnostics.render(MessageFormat::Human, self.color));

        let warnings = count(diagnostics.count(Severity::Warning), "warning");
        let summary = match diagnostics.count(Severity::Error) {
            0 => format!("found {warnings}; `allow` in the configuration silences a code"),
            errors => format!("found {} and {warnings}", count(errors, "error")),
        };
        self.error(&summary)
    }

    fn error(&self, message: &str) -> ExitCode {
        self.message(&format!("error: {message}\n"));
        ExitCode::FAILURE
    }
}

/// Returns a number with its noun, as in "1 page" and "2 pages".
pub fn count(number: usize, noun: &str) -> String {
    match number {
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}
