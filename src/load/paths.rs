//! Paths as text and as places.

use std::path::{Component, Path, PathBuf};

/// `path` from `base`, without `.` and `..`. It does not touch the disk.
pub fn absolute(base: &Path, path: impl AsRef<Path>) -> PathBuf {
    let mut clean = PathBuf::new();
    for component in base.join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => drop(clean.pop()),
            other => clean.push(other),
        }
    }
    clean
}

/// How to write `path` from `base`, with forward slashes on every system.
pub fn relative(base: &Path, path: &Path) -> String {
    let shared = base
        .components()
        .zip(path.components())
        .take_while(|(a, b)| a == b)
        .count();
    let up = base.components().skip(shared).map(|_| "..".into());
    let down = path
        .components()
        .skip(shared)
        .map(|part| part.as_os_str().to_string_lossy());
    let text = up.chain(down).collect::<Vec<_>>().join("/");
    if text.is_empty() {
        ".".to_owned()
    } else {
        text
    }
}

/// `path` with its symbolic links followed, as far as it exists.
pub fn real(path: &Path) -> PathBuf {
    let found = path
        .ancestors()
        .find_map(|part| Some((part.canonicalize().ok()?, path.strip_prefix(part).ok()?)));
    let plain = |real: PathBuf| {
        real.to_str()
            .filter(|_| cfg!(windows))
            .map(without_verbatim_prefix)
            .map_or(real.clone(), PathBuf::from)
    };
    found.map_or_else(
        || path.to_owned(),
        |(real, rest)| absolute(&plain(real), rest),
    )
}

/// Windows starts a canonical path with `\\?\`, after which it equals no path that a user writes.
pub fn without_verbatim_prefix(path: &str) -> String {
    match path.strip_prefix(r"\\?\") {
        Some(rest) if rest.starts_with(r"UNC\") => format!(r"\{}", &rest["UNC".len()..]),
        Some(rest) if rest.get(1..2) == Some(":") => rest.to_owned(),
        _ => path.to_owned(),
    }
}

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| {
        extensions
            .iter()
            .any(|wanted| found.eq_ignore_ascii_case(wanted))
    })
}

pub fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Whether joining `name` to a folder stays inside it, on every system.
pub fn stays_inside(name: &str) -> bool {
    !name.contains(['\\', ':', '\0'])
        && name.split('/').all(|part| !matches!(part, "" | "." | ".."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn relative_paths_climb() {
        assert_eq!(
            relative(
                Path::new("/a/b"),
                &absolute(Path::new("/a/b"), "./../c/d.json")
            ),
            "../c/d.json"
        );
    }

    #[test]
    fn windows_paths_lose_their_verbatim_prefix() {
        let given = [
            r"\\?\C:\api",
            r"\\?\UNC\host\share\api",
            r"\\?\Volume{1}\api",
            r"C:\api",
            "/api",
        ];
        assert_eq!(
            given.map(without_verbatim_prefix),
            [r"C:\api", r"\\host\share\api", given[2], r"C:\api", "/api"]
        );
    }

    #[test]
    fn names_that_leave_are_known() {
        assert!(stays_inside("a/b.html"));
        for name in ["../a", "/a", "a/../../b", "a\\..\\b", "C:a", ""] {
            assert!(!stays_inside(name), "{name}");
        }
    }
}
