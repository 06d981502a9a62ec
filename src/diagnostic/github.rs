//! Writes annotations for GitHub Actions, which are lines like this:
//!
//! ```text
//! ::warning file=schemas/app.json,line=3,col=5,title=unknown-keyword::the message
//! ```

use std::path::Path;

/// Returns one annotation, with its line ending. `level` is `error`, `warning` or `notice`.
/// `position` is a file relative to `folder`, a line and a column.
pub fn github_annotation(
    level: &str,
    folder: &Path,
    position: Option<(&str, usize, usize)>,
    title: &str,
    message: &str,
) -> String {
    let mut properties = String::new();
    if let Some((file, line, column)) = position {
        let path = path_in_workspace(&folder.join(file));
        let file = escape_property(path.as_deref().unwrap_or(file));
        properties = format!("file={file},line={line},col={column},");
    }

    let message = escape_message(message);
    format!("::{level} {properties}title={title}::{message}\n")
}

/// Returns the path of `file` from the top of the checkout, which GitHub wants wherever the step
/// runs. Returns `None` for a file that is missing or outside the checkout.
fn path_in_workspace(file: &Path) -> Option<String> {
    let workspace = std::env::var_os("GITHUB_WORKSPACE").unwrap_or(".".into());
    let workspace = Path::new(&workspace).canonicalize().ok()?;

    let file = file.canonicalize().ok()?;
    let relative = file.strip_prefix(workspace).ok()?;
    Some(relative.to_string_lossy().replace('\\', "/"))
}

fn escape_message(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
}

fn escape_property(text: &str) -> String {
    escape_message(text).replace(':', "%3A").replace(',', "%2C")
}
