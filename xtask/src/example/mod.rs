//! `cargo xtask example`: builds a copy of one folder of `examples`, and runs its page in FitNesse.

mod build;
mod table;

use crate::{root, target, tools};
use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use xshell::{Cmd, Shell, cmd};

/// FitNesse takes a page whose name ends in `Test` for a test.
const PAGE: &str = "MilkTest";
const USUAL_PORT: u16 = 8080;

#[derive(Clone, Copy, ValueEnum)]
pub enum Language {
    Rust,
    C,
    #[value(alias = "c++")]
    Cpp,
    #[value(aliases = [".net", "csharp", "c#"])]
    Dotnet,
    #[value(aliases = ["js", "node"])]
    Javascript,
    Python,
}

#[derive(clap::Args)]
pub struct Example {
    #[arg(default_value = "rust", ignore_case = true)]
    pub language: Language,
    /// Leave FitNesse running on loopback, so that you can edit the page
    #[arg(long)]
    pub wiki: bool,
}

pub fn run(sh: &Shell, example: &Example) -> Result<()> {
    let value = example.language.to_possible_value().context("each language has a name")?;
    let name = value.get_name();
    let project = target("example").join(name);

    eprintln!("[1/3] Getting FitNesse and a Java runtime");
    let jar = tools::fitnesse_jar(sh)?;

    eprintln!("[2/3] Building a copy of examples/{name} in {}", project.display());
    sh.remove_path(&project)?;
    copy_sources(sh, &root().join("examples").join(name), &project)?;
    let in_project = &Shell::new()?;
    in_project.change_dir(&project);
    build::build(sh, in_project, example.language)?;

    eprintln!("[3/3] Running the page in FitNesse");
    let page = format!("{PAGE}.wiki");
    in_project.copy_file(&page, in_project.create_dir("FitNesseRoot")?.join(&page))?;
    let port = free_port()?;
    let request = format!("{PAGE}?test&format=xml&includehtml&nohistory");
    // A red page ends FitNesse with a failure too, and is shown like a green one.
    let output = fitnesse(in_project, &jar, port)
        .args(["-o", "-c", &request, "-b", "result.xml"])
        .ignore_status()
        .output()?;
    let result = in_project.read_file("result.xml").with_context(|| {
        format!("FitNesse did not run the page: {}", String::from_utf8_lossy(&output.stderr))
    })?;
    let page = table::Page::read(&result);
    println!("\n{page}");
    ensure!(
        page.is_green(),
        "the page is not green; result.xml in {} says more",
        project.display()
    );

    if example.wiki {
        println!("Open http://127.0.0.1:{port}/{PAGE} in a few seconds. Ctrl+C stops FitNesse.");
        fitnesse(in_project, &jar, port).arg("-o").ignore_stdout().run()?;
    }
    Ok(())
}

/// `-lh` makes FitNesse listen on loopback only.
fn fitnesse<'a>(sh: &'a Shell, jar: &Path, port: u16) -> Cmd<'a> {
    cmd!(sh, "java -jar {jar} -lh -p").arg(port.to_string()).quiet()
}

fn free_port() -> Result<u16> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    Ok(bind(USUAL_PORT).or_else(|_| bind(0))?.local_addr()?.port())
}

/// Leaves out what a build in the example's own folder may have left there.
fn copy_sources(sh: &Shell, from: &Path, to: &Path) -> Result<()> {
    sh.create_dir(to)?;
    for path in sh.read_dir(from)? {
        if path.is_file() {
            sh.copy_file(&path, to)?;
        } else if path.ends_with("src") {
            copy_sources(sh, &path, &to.join("src"))?;
        }
    }
    Ok(())
}
