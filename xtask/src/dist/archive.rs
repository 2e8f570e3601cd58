//! Packing files.

use anyhow::{Context, Result};
use std::io::Write;
use std::path::Path;

pub struct Entry {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Entry {
    /// The file under its own name, in `folder` of the archive.
    pub fn of(file: &Path, folder: &str) -> Result<Self> {
        let name = format!("{folder}/{}", file.file_name().unwrap_or_default().display());
        let bytes = std::fs::read(file).with_context(|| file.display().to_string())?;
        Ok(Self { name, bytes })
    }
}

/// All that is under `source`, in `folder` of the archive.
pub fn entries(source: &Path, folder: &str) -> Result<Vec<Entry>> {
    let mut found = Vec::new();
    for item in source.read_dir()? {
        let item = item?;
        if item.path().is_dir() {
            found.extend(entries(
                &item.path(),
                &format!("{folder}/{}", item.file_name().display()),
            )?);
        } else {
            found.push(Entry::of(&item.path(), folder)?);
        }
    }
    found.sort_by(|one, other| one.name.cmp(&other.name));
    Ok(found)
}

pub fn zip(file: &Path, entries: &[Entry]) -> Result<()> {
    let mut archive = zip::ZipWriter::new(std::fs::File::create(file)?);
    for entry in entries {
        archive.start_file(entry.name.as_str(), zip::write::SimpleFileOptions::default())?;
        archive.write_all(&entry.bytes)?;
    }
    archive.finish()?;
    Ok(())
}
