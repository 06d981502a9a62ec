//! Makes two builds into the same output folder take turns.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use crate::load::paths;
use crate::util::text::{fold_case, stable_hash};

/// Waits for an exclusive lock on `folder`. The lock lasts until the returned file is dropped, or this process dies.
pub fn lock_folder(folder: &Path) -> io::Result<File> {
    let file = if cfg!(unix) {
        File::open(folder)?
    } else {
        File::create(lock_file(folder))?
    };

    // Some network file systems have no locks, which is no reason not to build.
    let _ = file.lock();
    Ok(file)
}

/// Returns the file that is locked on systems that cannot lock a folder. The file is kept out of the site.
fn lock_file(folder: &Path) -> PathBuf {
    let name = fold_case(&paths::canonical(folder).to_string_lossy());
    let hash = stable_hash(0, name.as_bytes());
    std::env::temp_dir().join(format!("hyperdocs-{hash:x}.lock"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_folder_has_one_lock_file_outside_it() {
        let file = lock_file(Path::new("/site/dist"));

        assert_eq!(file, lock_file(Path::new("/site/x/../Dist")));
        assert_ne!(file, lock_file(Path::new("/site/out")));
        assert!(!file.starts_with("/site"));
    }
}
