//! The arguments that several commands share, and the [`Generator`] that they configure.

use std::path::PathBuf;

use clap::Args;
use hyperdocs::Generator;

/// The arguments of every command that reads schemas.
#[derive(Args)]
pub struct ProjectArgs {
    /// Schema files, folders or globs, in place of the configured `schemas`
    #[arg(value_name = "PATH", value_hint = clap::ValueHint::AnyPath)]
    paths: Vec<String>,
    #[command(flatten)]
    config_args: ConfigArgs,
}

/// The arguments that choose a configuration, or a part of it.
#[derive(Args)]
pub struct ConfigArgs {
    /// The configuration file [default: docs-config.toml, here or above]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Only this one of the configured `packages`
    #[arg(long, value_name = "NAME")]
    package: Option<String>,
    /// Only this one of the configured `versions`
    #[arg(long, value_name = "NAME")]
    api_version: Option<String>,
    /// The base URL of example requests
    #[arg(long, value_name = "URL")]
    api_url: Option<String>,
}

/// The arguments of the commands that write a site.
#[derive(Args)]
pub struct SiteArgs {
    #[command(flatten)]
    project: ProjectArgs,
    /// The output folder [default: the configured `destination`, or dist]
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Replace files in the output folder that no build wrote
    #[arg(long)]
    force: bool,
}

impl ProjectArgs {
    pub fn generator(self) -> Generator {
        let generator = Generator::new().schemas(self.paths);
        self.config_args.apply(generator)
    }
}

impl ConfigArgs {
    /// Passes each argument that was given on to `generator`.
    pub fn apply(self, mut generator: Generator) -> Generator {
        if let Some(file) = self.config {
            generator = generator.config(file);
        }
        if let Some(version) = self.api_version {
            generator = generator.api_version(version);
        }
        if let Some(package) = self.package {
            generator = generator.package(package);
        }
        if let Some(url) = self.api_url {
            generator = generator.api_url(url);
        }
        generator
    }
}

impl SiteArgs {
    pub fn generator(self) -> Generator {
        let mut generator = self.project.generator().force(self.force);
        if let Some(folder) = self.out {
            generator = generator.destination(folder);
        }
        generator
    }
}
