//! Finding or installing the tools that tasks need. Downloads go under `target/tools`.

use crate::{root, target};
use anyhow::Result;
use std::path::{Path, PathBuf};
use std::sync::Once;
use xshell::{Cmd, Shell, cmd};

const FITNESSE: &str = "20260313";

/// A tool that is not there and could not be installed.
#[derive(Debug)]
pub struct Unavailable {
    reason: String,
    pub even_in_ci: bool,
}

impl std::fmt::Display for Unavailable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.reason)
    }
}

impl std::error::Error for Unavailable {}

pub fn unavailable(reason: impl Into<String>) -> anyhow::Error {
    Unavailable { reason: reason.into(), even_in_ci: false }.into()
}

/// [`unavailable`] for what no machine can be asked to install, so that even CI skips it.
pub fn out_of_reach(reason: impl Into<String>) -> anyhow::Error {
    Unavailable { reason: reason.into(), even_in_ci: true }.into()
}

pub fn works(command: Cmd<'_>) -> bool {
    command.quiet().ignore_stdout().ignore_stderr().run().is_ok()
}

/// Whether the command succeeds within so many seconds. It is ended if it takes longer.
pub fn works_within(command: Cmd<'_>, seconds: u32) -> bool {
    let mut command = std::process::Command::from(command);
    let Ok(mut child) = command.stdout(std::process::Stdio::null()).spawn() else { return false };
    for _ in 0..10 * seconds {
        if let Ok(Some(status)) = child.try_wait() {
            return status.success();
        }
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
    let _ = child.kill().and_then(|()| child.wait());
    false
}

fn is_there(program_or_path: &str) -> bool {
    let on_path = || {
        std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).any(|folder| {
            ["", ".exe", ".cmd"]
                .iter()
                .any(|end| folder.join(format!("{program_or_path}{end}")).is_file())
        })
    };
    if program_or_path.starts_with('/') { Path::new(program_or_path).exists() } else { on_path() }
}

/// Tries to; the caller looks at what is there afterwards.
fn apt_install(sh: &Shell, packages: &[&str]) -> Result<()> {
    static UPDATE: Once = Once::new();
    eprintln!("installing Debian's packages: {}", packages.join(" "));
    let is_root = cmd!(sh, "id -u").quiet().read()? == "0";
    let sudo: &[&str] = if is_root { &[] } else { &["sudo", "-n"] };
    let as_root = || cmd!(sh, "env {sudo...} env DEBIAN_FRONTEND=noninteractive");
    let apt = || as_root().args(["apt-get", "-qq", "-o", "DPkg::Lock::Timeout=120"]);
    for (_, architecture) in packages.iter().filter_map(|package| package.split_once(':')) {
        eprintln!("adding the architecture {architecture} to dpkg");
        works(as_root().args(["dpkg", "--add-architecture", architecture]));
        works(apt().arg("update"));
    }
    UPDATE.call_once(|| _ = works(apt().arg("update")));
    let install = apt().args(["install", "-y", "--no-install-recommends"]).args(packages);
    let _ = install.quiet().ignore_stdout().run();
    Ok(())
}

/// Installs the Debian packages of each program or path that is missing. Elsewhere it names them.
pub fn need(sh: &Shell, wanted: &[(&str, &str)]) -> Result<()> {
    let missing = || {
        wanted
            .iter()
            .filter(|(probe, _)| !is_there(probe))
            .flat_map(|(_, packages)| packages.split(' '))
            .collect::<Vec<_>>()
    };
    let packages = missing();
    if !packages.is_empty() && is_there("apt-get") {
        apt_install(sh, &packages)?;
    }
    match missing() {
        left if left.is_empty() => Ok(()),
        left => Err(unavailable(format!(
            "could not install {}; as root: apt-get install {0}",
            left.join(" ")
        ))),
    }
}

pub fn python(sh: &Shell) -> Result<()> {
    need(sh, &[("python3", "python3")])
}

/// The folder that holds a package from PyPI.
pub fn python_package(sh: &Shell, name: &str, version: &str) -> Result<PathBuf> {
    let folder = target(&format!("tools/{name}-{version}"));
    if !folder.exists() {
        need(sh, &[("python3", "python3"), ("pip3", "python3-pip")])?;
        let install = cmd!(
            sh,
            "python3 -m pip install -q --disable-pip-version-check --no-deps --target
            {folder} {name}=={version}"
        );
        install
            .run()
            .map_err(|_| unavailable(format!("pip could not install {name} {version}")))?;
    }
    Ok(folder)
}

pub fn zig(sh: &Shell) -> Result<PathBuf> {
    let program = python_package(sh, "ziglang", "0.17.1")?.join("ziglang/zig");
    cmd!(sh, "chmod +x {program}").quiet().run()?;
    Ok(program)
}

/// The folder of .NET Core for Windows, which PyPI carries too.
pub fn windows_dotnet(sh: &Shell) -> Result<PathBuf> {
    let folder = target("tools/dotnetcore2-windows");
    if !folder.exists() {
        let install = cmd!(
            sh,
            "python3 -m pip install -q --disable-pip-version-check --no-deps --target {folder}
            --platform win_amd64 --only-binary=:all: dotnetcore2==3.1.23"
        );
        install.run().map_err(|_| unavailable("pip could not install dotnetcore2 for Windows"))?;
    }
    Ok(folder.join("dotnetcore2/bin"))
}

/// Microsoft's .NET Core runtime, which PyPI carries.
pub fn dotnet_core(sh: &Shell) -> Result<PathBuf> {
    let program = python_package(sh, "dotnetcore2", "3.1.23")?.join("dotnetcore2/bin/dotnet");
    cmd!(sh, "chmod +x {program}").quiet().run()?;
    // This version aborts on any XML without OpenSSL 1, of which it wants only random bytes.
    let shim = program.with_file_name(
        "shared/Microsoft.NETCore.App/3.1.23/System.Security.Cryptography.Native.OpenSsl.so",
    );
    cmd!(sh, "cc -shared -fPIC -o {shim} tests/dotnet/no-openssl.c").quiet().run()?;
    Ok(program)
}

/// What the tests need to start .NET Core. It knows no ICU as new as the machine's by itself.
pub fn dotnet_environment(sh: &Shell) -> Result<[(&'static str, String); 2]> {
    let program = dotnet_core(sh)?.display().to_string();
    need(sh, &[("/usr/include/unicode", "libicu-dev")])?;
    let header = sh.read_file("/usr/include/unicode/uvernum.h")?;
    let version =
        header.lines().find_map(|line| line.strip_prefix("#define U_ICU_VERSION_MAJOR_NUM "));
    Ok([("DOTNET_CORE", program), ("CLR_ICU_VERSION_OVERRIDE", version.unwrap_or_default().into())])
}

/// The folder of a current .NET SDK, with ASP.NET Core: `DOTNET_SDK`, or conda-forge's build.
pub fn dotnet_sdk(sh: &Shell) -> Result<PathBuf> {
    if let Some(given) = std::env::var_os("DOTNET_SDK") {
        return Ok(root().join(given));
    }
    let prefix = target("tools/dotnet-sdk");
    let folder = prefix.join("lib/dotnet");
    let install = cmd!(
        sh,
        "micromamba create -q -y -p {prefix} --override-channels -c conda-forge
        dotnet-sdk=10 dotnet-aspnetcore=10"
    );
    if folder.join("sdk").exists() || works(install) {
        return Ok(folder);
    }
    Err(out_of_reach(
        "no .NET SDK 10: put micromamba on the path, or set DOTNET_SDK to the folder of `dotnet`",
    ))
}

pub fn mono(sh: &Shell) -> Result<()> {
    need(sh, &[("mcs", "mono-mcs"), ("mono", "mono-runtime"), ("sn", "mono-devel")])
}

/// FitNesse's jar, and a JDK to use it with.
pub fn fitnesse(sh: &Shell) -> Result<PathBuf> {
    need(sh, &[("javac", "default-jdk-headless")])?;
    let folder = target("tools");
    let jar = std::env::var_os("FITNESSE_JAR")
        .map_or(folder.join(format!("fitnesse-{FITNESSE}-standalone.jar")), |given| {
            root().join(given)
        });
    if !jar.exists() && need(sh, &[("mvn", "maven")]).is_ok() {
        let _ = cmd!(
            sh,
            "timeout 300 mvn -q -B dependency:copy
            -Dartifact=org.fitnesse:fitnesse:{FITNESSE}:jar:standalone
            -DoutputDirectory={folder}"
        )
        .run();
    }
    let reason = format!(
        "no FitNesse at {}: Maven did not serve it; set FITNESSE_JAR to a standalone jar",
        jar.display()
    );
    if jar.exists() { Ok(jar) } else { Err(out_of_reach(reason)) }
}

/// The demo fixtures and the test programs in Java, compiled. Gives the class path.
pub fn java_classes(sh: &Shell) -> Result<String> {
    let jar = fitnesse(sh)?;
    let classes = target("java");
    let sources = files(&root().join("tests/java"), "java");
    cmd!(
        sh,
        "javac -Xlint:all,-path,-classfile,-serial -Werror -encoding UTF-8 -cp {jar} -d
        {classes} {sources...}"
    )
    .quiet()
    .run()?;
    Ok(format!("{}:{}", jar.display(), classes.display()))
}

/// The npm packages that `wasm/package-lock.json` names.
pub fn node_modules(sh: &Shell) -> Result<()> {
    need(sh, &[("node", "nodejs"), ("npm", "npm")])?;
    let lock = sh.read_file("wasm/package-lock.json")?;
    let stamp = "wasm/node_modules/.installed-lock";
    if sh.read_file(stamp).ok().as_ref() != Some(&lock) {
        let _folder = sh.push_dir("wasm");
        cmd!(sh, "npm ci --no-audit --no-fund --ignore-scripts")
            .run()
            .map_err(|_| unavailable("npm could not install the packages of wasm/"))?;
        sh.write_file(root().join(stamp), lock)?;
    }
    Ok(())
}

/// Every file under `folder` with this extension, but for what builds leave there.
pub fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()) {
        if path.is_dir() && !["bin", "obj"].iter().any(|name| path.ends_with(name)) {
            found.extend(files(&path, extension));
        } else if path.extension().is_some_and(|found| found == extension) {
            found.push(path);
        }
    }
    found.sort();
    found
}
