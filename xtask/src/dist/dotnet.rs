//! The C# binding, its NuGet package and its demo server.

use super::{filled, install, launcher, path};
use crate::tools::{files, mono};
use crate::{VERSION, root, target};
use anyhow::Result;
use std::io::Write;
use std::path::PathBuf;
use xshell::{Shell, cmd};

/// Not `Slimwire.dll`, which on Windows would be the native library's name.
const ASSEMBLY: &str = "Slimwire.Net";
const MCS: [&str; 6] =
    ["-nologo", "-langversion:7.2", "-warn:4", "-warnaserror+", "-optimize+", "-codepage:utf8"];

/// Compiles the program in `dotnet/NAME` beside the binding, to run on Mono and on .NET Core.
pub fn compile(sh: &Shell, name: &str) -> Result<PathBuf> {
    let folder = target("dotnet");
    let sources = files(&root().join("dotnet").join(name), "cs");
    cmd!(sh, "mcs {MCS...} -r:{folder}/{ASSEMBLY}.dll -out:{folder}/{name}.exe {sources...}")
        .quiet()
        .run()?;
    sh.copy_file(
        "dotnet/packaging/runtimeconfig.json",
        folder.join(format!("{name}.runtimeconfig.json")),
    )?;
    Ok(folder.join(format!("{name}.exe")))
}

pub fn build(sh: &Shell) -> Result<()> {
    super::c(sh)?;
    mono(sh)?;
    let folder = sh.create_dir(target("dotnet"))?;
    let sources = files(&root().join("dotnet/Slimwire"), "cs");
    let [library, docs] =
        ["dll", "xml"].map(|extension| folder.join(format!("{ASSEMBLY}.{extension}")));
    cmd!(sh, "mcs {MCS...} -unsafe -target:library -out:{library} -doc:{docs} {sources...}")
        .quiet()
        .run()?;
    let native = folder.join("libslimwire.so");
    sh.copy_file(path("lib/libslimwire.so"), &native)?;

    for file in [&compile(sh, "Demo")?, &library, &native] {
        install(sh, file, &format!("demo/dotnet.d/{}", file.strip_prefix(&folder)?.display()))?;
    }
    launcher(sh, "demo/dotnet", "mono \"$here/dotnet.d/Demo.exe\"")?;

    let runtime = if cfg!(target_arch = "aarch64") { "linux-arm64" } else { "linux-x64" };
    let entries = [
        ("Slimwire.nuspec".into(), filled(sh, "dotnet/packaging/Slimwire.nuspec")?.into_bytes()),
        ("[Content_Types].xml".into(), sh.read_binary_file("dotnet/packaging/content-types.xml")?),
        ("_rels/.rels".into(), sh.read_binary_file("dotnet/packaging/relationships.xml")?),
        (format!("lib/netstandard2.0/{ASSEMBLY}.dll"), sh.read_binary_file(library)?),
        (format!("lib/netstandard2.0/{ASSEMBLY}.xml"), sh.read_binary_file(docs)?),
        (format!("runtimes/{runtime}/native/libslimwire.so"), sh.read_binary_file(native)?),
    ];
    let mut package = zip::ZipWriter::new(std::fs::File::create(
        sh.create_dir(path("nuget"))?.join(format!("Slimwire.{VERSION}.nupkg")),
    )?);
    for (name, bytes) in entries {
        package.start_file::<String, ()>(name, zip::write::SimpleFileOptions::default())?;
        package.write_all(&bytes)?;
    }
    package.finish()?;
    Ok(())
}
