//! The NuGet packages of the library and of the runner.

use super::{archive, filled, path};
use crate::{VERSION, root, target};
use anyhow::Result;
use xshell::Shell;

/// Where a dotnet tool's files are, for any runtime from this version on.
const TOOL_FOLDER: &str = "tools/netcoreapp3.1/any";

pub fn pack(sh: &Shell) -> Result<()> {
    let binding = target("dotnet/Slimwire.Net.dll");
    let packaging = root().join("dotnet/packaging");
    let mut library = archive::entries(&path("dotnet/runtimes"), "runtimes")?;
    for extension in ["dll", "xml"] {
        library.push(archive::Entry::of(&binding.with_extension(extension), "lib/netstandard2.0")?);
    }
    for folder in ["build/net462", "buildTransitive/net462"] {
        library.push(archive::Entry::of(&packaging.join("Slimwire.targets"), folder)?);
    }
    write(sh, "Slimwire", library)?;

    let mut tool = archive::entries(&path("dotnet"), TOOL_FOLDER)?;
    tool.push(archive::Entry::of(&packaging.join("DotnetToolSettings.xml"), TOOL_FOLDER)?);
    write(sh, "Slimwire.Runner", tool)
}

fn write(sh: &Shell, id: &str, mut entries: Vec<archive::Entry>) -> Result<()> {
    let nuspec = format!("{id}.nuspec");
    for (name, template) in [
        (nuspec.as_str(), nuspec.as_str()),
        ("[Content_Types].xml", "content-types.xml"),
        ("_rels/.rels", "relationships.xml"),
        ("README.md", "README.md"),
    ] {
        let text = filled(sh, &format!("dotnet/packaging/{template}"))?.replace("@PACKAGE@", id);
        entries.push(archive::Entry { name: name.into(), bytes: text.into_bytes(), link: None });
    }
    archive::zip(&sh.create_dir(path("nuget"))?.join(format!("{id}.{VERSION}.nupkg")), &entries)
}
