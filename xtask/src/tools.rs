//! Finding or installing the tools that tasks need. Downloads go under `target/tools`.

use crate::{root, target};
use anyhow::Result;
use std::path::{Path, PathBuf};
use std::sync::{Once, OnceLock};
use xshell::{Cmd, Shell, cmd};

const FITNESSE: &str = "20260313";

/// A tool that is not there and could not be installed.
#[derive(Debug)]
pub struct Unavailable {
    reason: String,
}

impl std::fmt::Display for Unavailable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.reason)
    }
}

impl std::error::Error for Unavailable {}

pub fn unavailable(reason: impl Into<String>) -> anyhow::Error {
    Unavailable { reason: reason.into() }.into()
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

fn on_path(program: &str) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH")?;
    std::env::split_paths(&folders)
        .flat_map(|folder| ["", ".exe", ".cmd"].map(|end| folder.join(format!("{program}{end}"))))
        .find(|file| file.is_file())
}

/// The `PATH`, with one more folder at its start.
pub fn path_with(folder: &Path) -> Result<std::ffi::OsString> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    Ok(std::env::join_paths([folder.to_owned()].into_iter().chain(std::env::split_paths(&path)))?)
}

fn is_there(program_or_path: &str) -> bool {
    if program_or_path.starts_with('/') {
        return Path::new(program_or_path).exists();
    }
    on_path(program_or_path).is_some()
}

/// Tries to install the packages. The caller checks afterwards whether that worked.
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

/// Debian leaves the part of `venv` that installs pip to a package of its own.
pub fn python_venv(sh: &Shell) -> Result<()> {
    let has_venv = || works(cmd!(sh, "python3 -c 'import ensurepip'"));
    if !has_venv() && is_there("apt-get") {
        apt_install(sh, &["python3-venv"])?;
    }
    if has_venv() { Ok(()) } else { Err(unavailable("could not install python3-venv")) }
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

/// Runs a module from `python/requirements-dev.txt`, such as `pytest`.
pub fn python_tool<'a>(sh: &'a Shell, module: &str) -> Result<Cmd<'a>> {
    Ok(cmd!(sh, "python3 -m {module}")
        .env("PYTHONPATH", python_tools(sh)?)
        .env("PYTHONDONTWRITEBYTECODE", "1"))
}

/// The folder that holds those modules.
pub fn python_tools(sh: &Shell) -> Result<PathBuf> {
    let folder = target("tools/python");
    let requirements = root().join("python/requirements-dev.txt");
    let stamp = folder.join("installed.txt");
    if sh.read_file(&stamp).ok() != Some(sh.read_file(&requirements)?) {
        need(sh, &[("python3", "python3"), ("pip3", "python3-pip")])?;
        sh.remove_path(&folder)?;
        cmd!(sh, "python3 -m pip install -q --disable-pip-version-check --root-user-action=ignore --target {folder} -r {requirements}")
            .run()
            .map_err(|_| unavailable("pip could not install python/requirements-dev.txt"))?;
        sh.copy_file(requirements, stamp)?;
    }
    Ok(folder)
}

pub fn zig(sh: &Shell) -> Result<PathBuf> {
    let program = python_package(sh, "ziglang", "0.17.1")?.join("ziglang/zig");
    cmd!(sh, "chmod +x {program}").quiet().run()?;
    Ok(program)
}

/// The folder of .NET Core 3.1 for Windows. No newer runtime for Windows is on a package index.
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

/// The `dotnet` command of an SDK 10 or later: the one in `DOTNET_SDK`, the one on the path, or
/// one that is installed now.
pub fn dotnet_program(sh: &Shell) -> Result<PathBuf> {
    static FOUND: OnceLock<PathBuf> = OnceLock::new();
    if let Some(found) = FOUND.get() {
        return Ok(found.clone());
    }
    if cfg!(target_os = "linux") {
        need(sh, &[("/usr/include/unicode", "libicu-dev")])?;
    }
    let given = std::env::var_os("DOTNET_SDK").map(|folder| root().join(folder).join("dotnet"));
    let found = given.or_else(|| on_path("dotnet")).filter(|program| has_sdk(sh, program));
    let program = match found {
        Some(program) => program.canonicalize()?,
        None => install_dotnet(sh)?,
    };
    Ok(FOUND.get_or_init(|| program).clone())
}

fn has_sdk(sh: &Shell, program: &Path) -> bool {
    let listed = cmd!(sh, "{program} --list-sdks").quiet().ignore_stderr().read();
    let major = |line: &str| line.split('.').next()?.parse::<u32>().ok();
    listed.is_ok_and(|sdks| sdks.lines().filter_map(major).any(|major| major >= 10))
}

/// From conda-forge where there is micromamba, and otherwise by Microsoft's script.
fn install_dotnet(sh: &Shell) -> Result<PathBuf> {
    let prefix = target("tools/dotnet-sdk");
    let folder = prefix.join("lib/dotnet");
    let program = folder.join("dotnet");
    if has_sdk(sh, &program) {
        return Ok(program);
    }
    eprintln!("installing the .NET SDK into {}", prefix.display());
    if is_there("micromamba") {
        works(cmd!(
            sh,
            "micromamba create -q -y -p {prefix} --override-channels -c conda-forge
            dotnet-sdk=10 dotnet-aspnetcore=10"
        ));
    } else {
        let script = sh.create_dir(&prefix)?.join("dotnet-install.sh");
        if works(cmd!(sh, "curl -fsSL -m 60 -o {script} https://dot.net/v1/dotnet-install.sh")) {
            works(cmd!(sh, "bash {script} --channel 10.0 --install-dir {folder}"));
        }
    }
    if !has_sdk(sh, &program) {
        return Err(unavailable("could not install the .NET SDK 10; put its `dotnet` on the path"));
    }
    Ok(program)
}

/// `dotnet`, set so that it sends no telemetry and leaves no build server running.
pub fn dotnet(sh: &Shell) -> Result<Cmd<'_>> {
    Ok(sh.cmd(dotnet_program(sh)?).envs([
        ("DOTNET_CLI_TELEMETRY_OPTOUT", "1"),
        ("DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE", "1"),
        ("DOTNET_GENERATE_ASPNET_CERTIFICATE", "false"),
        ("DOTNET_NOLOGO", "1"),
        ("MSBUILDDISABLENODEREUSE", "1"),
        ("UseSharedCompilation", "false"),
    ]))
}

pub fn mono(sh: &Shell) -> Result<()> {
    need(sh, &[("mcs", "mono-mcs"), ("mono", "mono-runtime"), ("sn", "mono-devel")])
}

/// FitNesse's jar, and a Java runtime for it.
pub fn fitnesse_jar(sh: &Shell) -> Result<PathBuf> {
    need(sh, &[("java", "default-jre-headless")])?;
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
    if jar.exists() { Ok(jar) } else { Err(unavailable(reason)) }
}

/// The demo fixtures and the test programs in Java, compiled. Gives the class path.
pub fn java_classes(sh: &Shell) -> Result<String> {
    need(sh, &[("javac", "default-jdk-headless")])?;
    let jar = fitnesse_jar(sh)?;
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
