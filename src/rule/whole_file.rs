//! Writes a file so that a failure leaves the old one as it was.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::base::memory::demand_room;

pub fn write(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // For the buffer and the copies of the path.
    demand_room((1 << 15) + 4 * path.as_os_str().len());
    let fill = |file: File| {
        let mut writer = BufWriter::new(file);
        contents(&mut writer)?;
        writer.flush()
    };
    // A link is followed, and a device or pipe is written in place, since renaming would replace them.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if fs::metadata(&target).is_ok_and(|found| !found.is_file()) {
        return fill(File::create(&target)?);
    }
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    let (draft, file) = loop {
        // Ranks on other hosts may share both the folder and the process number.
        let name = format!(".sbc-{}-{}.part", std::process::id(), DRAFTS.fetch_add(1, Ordering::Relaxed));
        let draft = target.with_file_name(name);
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => break (draft, created?),
        }
    };
    fill(file).and_then(|()| fs::rename(&draft, &target)).inspect_err(|_| drop(fs::remove_file(&draft)))
}
