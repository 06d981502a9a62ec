//! Operations on paths that behave alike on every system.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};

/// Joins `path` to `base` and removes each `.` and `..`, without touching the disk.
pub fn absolute(base: &Path, path: impl AsRef<Path>) -> PathBuf {
    let mut clean = PathBuf::new();
    for component in base.join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                clean.pop();
            }
            other => clean.push(other),
        }
    }
    clean
}

/// Returns `path` relative to `base`, with forward slashes on every system.
pub fn relative(base: &Path, path: &Path) -> String {
    let shared = base
        .components()
        .zip(path.components())
        .take_while(|(a, b)| a == b)
        .count();

    let up = base.components().skip(shared).map(|_| Cow::from(".."));
    let down = path
        .components()
        .skip(shared)
        .map(|component| component.as_os_str().to_string_lossy());
    let text = up.chain(down).collect::<Vec<_>>().join("/");

    if text.is_empty() {
        ".".to_owned()
    } else {
        text
    }
}

/// Follows the symbolic links in `path`. Unlike `canonicalize`, this accepts a path whose end does
/// not exist.
pub fn canonical(path: &Path) -> PathBuf {
    for ancestor in path.ancestors() {
        let Ok(mut resolved) = ancestor.canonicalize() else {
            continue;
        };
        let Ok(rest) = path.strip_prefix(ancestor) else {
            continue;
        };

        if cfg!(windows)
            && let Some(text) = resolved.to_str()
        {
            resolved = PathBuf::from(without_verbatim_prefix(text));
        }
        return absolute(&resolved, rest);
    }
    path.to_owned()
}

/// Returns whether `path`, with its symbolic links followed, is in one of the canonical `folders`.
pub fn is_inside_any(path: &Path, folders: &[PathBuf]) -> bool {
    let path = canonical(path);
    folders.iter().any(|folder| path.starts_with(folder))
}

/// Removes the `\\?\` with which Windows starts a canonical path. With that prefix, a path equals
/// none that a user writes.
pub fn without_verbatim_prefix(path: &str) -> String {
    if let Some(share) = path.strip_prefix(r"\\?\UNC\") {
        return format!(r"\\{share}");
    }

    match path.strip_prefix(r"\\?\") {
        Some(rest) if starts_with_drive(rest) => rest.to_owned(),
        _ => path.to_owned(),
    }
}

fn starts_with_drive(path: &str) -> bool {
    path.get(1..2) == Some(":")
}

/// Returns whether `path` has one of `extensions`, in any letter case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let Some(extension) = path.extension() else {
        return false;
    };
    extensions
        .iter()
        .any(|wanted| extension.eq_ignore_ascii_case(wanted))
}

/// Returns the file name of `path` without its extension.
pub fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Returns the folders on the way to `name`, the outermost first: `a` and `a/b` for `a/b/c.html`.
pub fn parent_folders(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices('/').map(|(slash, _)| &name[..slash])
}

/// Returns whether joining `name` to a folder gives a path inside that folder, on every system.
pub fn stays_inside(name: &str) -> bool {
    !name.contains(['\\', ':', '\0'])
        && name.split('/').all(|part| !matches!(part, "" | "." | ".."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_relative_path_can_go_through_the_parent() {
        let base = Path::new("/a/b");
        let path = absolute(base, "./../c/d.json");
        assert_eq!(relative(base, &path), "../c/d.json");
    }

    #[test]
    fn windows_paths_lose_their_verbatim_prefix() {
        for (path, expected) in [
            (r"\\?\C:\api", r"C:\api"),
            (r"\\?\UNC\host\share\api", r"\\host\share\api"),
            (r"\\?\Volume{1}\api", r"\\?\Volume{1}\api"),
            (r"C:\api", r"C:\api"),
            ("/api", "/api"),
        ] {
            assert_eq!(without_verbatim_prefix(path), expected);
        }
    }

    #[test]
    fn names_that_leave_their_folder_are_recognized() {
        assert!(stays_inside("a/b.html"));
        for name in ["../a", "/a", "a/../../b", "a\\..\\b", "C:a", ""] {
            assert!(!stays_inside(name), "{name}");
        }
    }
}
