//! Packing files.

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};
use std::io::Write;
use std::path::Path;

pub struct Entry {
    pub name: String,
    pub bytes: Vec<u8>,
    /// What it points to, if it is a symbolic link.
    pub link: Option<std::path::PathBuf>,
}

impl Entry {
    /// The file under its own name, in `folder` of the archive.
    pub fn of(file: &Path, folder: &str) -> Result<Self> {
        let name = format!("{folder}/{}", file.file_name().unwrap_or_default().display());
        let bytes = std::fs::read(file).with_context(|| file.display().to_string())?;
        Ok(Self { name, bytes, link: file.read_link().ok() })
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

pub fn tar(file: &Path, entries: &[Entry]) -> Result<()> {
    let packed = flate2::write::GzEncoder::new(std::fs::File::create(file)?, Default::default());
    let mut archive = tar::Builder::new(packed);
    for entry in entries {
        let mut header = tar::Header::new_gnu();
        header.set_mode(if entry.name.contains("/bin/") { 0o755 } else { 0o644 });
        header.set_size(0);
        header.set_mtime(std::time::UNIX_EPOCH.elapsed()?.as_secs());
        if let Some(link) = &entry.link {
            header.set_entry_type(tar::EntryType::Symlink);
            archive.append_link(&mut header, &entry.name, link)?;
        } else {
            header.set_size(entry.bytes.len() as u64);
            archive.append_data(&mut header, &entry.name, &entry.bytes[..])?;
        }
    }
    archive.into_inner()?.finish()?;
    Ok(())
}

/// In the form that `sha256sum --check` reads.
pub fn write_checksums(folder: &Path) -> Result<()> {
    let mut lines = String::new();
    for entry in entries(folder, ".")?.iter().filter(|entry| entry.name.contains("slimwire")) {
        lines += &format!("{:x}  {}\n", Sha256::digest(&entry.bytes), entry.name);
    }
    Ok(std::fs::write(folder.join("SHA256SUMS"), lines)?)
}
