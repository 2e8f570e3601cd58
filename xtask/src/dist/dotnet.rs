//! The C# binding, the runner and the demo server.

use super::{install, launcher, nuget, path};
use crate::tools::{files, mono};
use crate::{VERSION, root, target};
use anyhow::Result;
use std::path::{Path, PathBuf};
use xshell::{Shell, cmd};

/// Not `Slimwire.dll`, which on Windows would be the native library's name.
const ASSEMBLY: &str = "Slimwire.Net";
/// Against a later API, `mcs` refers to types where .NET Core does not have them.
const MCS: [&str; 7] = [
    "-nologo",
    "-sdk:4.6.2",
    "-langversion:7.2",
    "-warn:4",
    "-warnaserror+",
    "-optimize+",
    "-codepage:utf8",
];

/// The key gives the assemblies their identity. It is no secret, and vouches for nothing.
const SIGNED: &str = "-keyfile:dotnet/packaging/identity.snk";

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
    super::once("dotnet", || build_anew(sh))
}

fn build_anew(sh: &Shell) -> Result<()> {
    super::c(sh)?;
    mono(sh)?;
    let folder = sh.create_dir(target("dotnet"))?;
    let sources = files(&root().join("dotnet/Slimwire"), "cs");
    let [library, docs] =
        ["dll", "xml"].map(|extension| folder.join(format!("{ASSEMBLY}.{extension}")));
    let version = folder.join("Version.cs");
    let attributes = ["AssemblyVersion", "AssemblyFileVersion", "AssemblyInformationalVersion"]
        .map(|name| format!("[assembly: System.Reflection.{name}(\"{VERSION}\")]\n"));
    sh.write_file(&version, attributes.concat())?;
    cmd!(sh, "mcs {MCS...} {SIGNED} -unsafe -target:library -out:{library} -doc:{docs}")
        .arg(&version)
        .args(sources)
        .quiet()
        .run()?;
    let native = folder.join("libslimwire.so");
    sh.copy_file(path("lib/libslimwire.so"), &native)?;

    for file in [&compile(sh, "Demo")?, &library, &native] {
        install(sh, file, &format!("demo/dotnet.d/{}", file.strip_prefix(&folder)?.display()))?;
    }
    launcher(sh, "demo/dotnet", "mono \"$here/dotnet.d/Demo.exe\"")?;

    let runtime = if cfg!(target_arch = "aarch64") { "linux-arm64" } else { "linux-x64" };
    install(sh, &native, &format!("dotnet/runtimes/{runtime}/native/libslimwire.so"))?;
    runner(sh, &library, &version)?;
    nuget::pack(sh)
}

fn runner(sh: &Shell, library: &Path, version: &Path) -> Result<()> {
    let sources = files(&root().join("dotnet/Runner"), "cs");
    let program = target("dotnet/Slimwire.Runner.exe");
    cmd!(sh, "mcs {MCS...} {SIGNED} -unsafe -r:{library} -out:{program} {version} {sources...}")
        .quiet()
        .run()?;
    install(sh, program, "dotnet/Slimwire.Runner.exe")?;
    install(sh, library, &format!("dotnet/{ASSEMBLY}.dll"))?;
    // The runner starts on the newest runtime. It then names the fixtures' own version itself.
    for (file, framework) in [
        ("Slimwire.Runner.runtimeconfig", "Microsoft.NETCore.App"),
        ("frameworks/Microsoft.NETCore.App", "Microsoft.NETCore.App"),
        ("frameworks/Microsoft.AspNetCore.App", "Microsoft.AspNetCore.App"),
        ("frameworks/Microsoft.WindowsDesktop.App", "Microsoft.WindowsDesktop.App"),
    ] {
        let mut options =
            serde_json::json!({ "framework": { "name": framework, "version": "3.1.0" } });
        if !file.starts_with("frameworks") {
            options["rollForward"] = "LatestMajor".into();
        }
        let config = serde_json::json!({ "runtimeOptions": options });
        sh.write_file(path(&format!("dotnet/{file}.json")), format!("{config:#}\n"))?;
    }
    Ok(())
}
