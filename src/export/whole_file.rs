//! Writes a file so that a failure leaves the old one as it was, and a success keeps its mode and owner.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::host::memory::demand_room;

pub fn write(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // For the buffer and the copies of the path.
    demand_room((1 << 15) + 4 * path.as_os_str().len());
    let fill = |file: &File| {
        let mut writer = BufWriter::new(file);
        contents(&mut writer)?;
        writer.flush()
    };
    // A link is followed, and a device or pipe is written in place, since renaming would replace them.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&target).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&File::create(&target)?);
    }
    // The old file may be private, so until its draft has the same owner and mode, no one else may open that.
    let mode = if old.is_some() { 0o600 } else { 0o666 };
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    let (draft, file) = loop {
        // Ranks on other hosts may share both the folder and the process number.
        let name = format!(".sbc-{}-{}.part", std::process::id(), DRAFTS.fetch_add(1, Ordering::Relaxed));
        let draft = target.with_file_name(name);
        match File::options().write(true).create_new(true).mode(mode).open(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => break (draft, created?),
        }
    };
    let filled = fill(&file);
    if let Some(old) = &old {
        inherit(&file, old);
    }
    drop(file);
    filled.and_then(|()| fs::rename(&draft, &target)).inspect_err(|_| drop(fs::remove_file(&draft)))
}

/// As far as allowed: only root may give a file away, and some file systems have no modes.
fn inherit(file: &File, old: &Metadata) {
    let _ = fchown(file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(file, None, Some(old.gid())));
    let _ = file.set_permissions(old.permissions());
}
