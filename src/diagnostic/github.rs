//! Annotations for GitHub Actions.

use std::path::{Path, PathBuf};

/// A line that GitHub shows at `place`, whose file is named from `folder`. `kind` is `error`, `warning` or `notice`.
pub fn annotation(
    kind: &str,
    folder: &Path,
    place: Option<(&str, usize, usize)>,
    title: &str,
    message: &str,
) -> String {
    let place = place.map(|(file, line, column)| {
        let file = in_the_repository(&folder.join(file)).unwrap_or(file.to_owned());
        format!(
            "file={},line={line},col={column},",
            escaped(&file).replace(':', "%3A").replace(',', "%2C")
        )
    });
    format!(
        "::{kind} {}title={title}::{}\n",
        place.unwrap_or_default(),
        escaped(message)
    )
}

/// GitHub wants a file's path from the top of the checkout, wherever the step runs.
fn in_the_repository(file: &Path) -> Option<String> {
    let top = std::env::var_os("GITHUB_WORKSPACE")
        .map_or(".".into(), PathBuf::from)
        .canonicalize()
        .ok()?;
    Some(
        file.canonicalize()
            .ok()?
            .strip_prefix(top)
            .ok()?
            .to_string_lossy()
            .replace('\\', "/"),
    )
}

fn escaped(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
}
