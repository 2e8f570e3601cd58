//! `cargo xtask bench`: builds each rival that can be had, then hands over to `bench`.

use crate::{dist, root, target, tools};
use anyhow::Result;
use serde_json::json;
use xshell::{Shell, cmd};

type Variables = Vec<(&'static str, String)>;

fn java(sh: &Shell) -> Result<Variables> {
    let java =
        |class| tools::java_classes(sh).map(|path| json!(["java", "-cp", path, class]).to_string());
    Ok(vec![
        ("BENCH_JAVA", java("Bench")?),
        ("BENCH_JAVA_SERVER", java("fitnesse.slim.SlimService")?),
    ])
}

fn c(sh: &Shell) -> Result<Variables> {
    dist::c(sh)?;
    Ok(vec![
        ("BENCH_LIBRARY", dist::path("lib/libslimwire.so").display().to_string()),
        ("BENCH_DEMO_C", json!([dist::path("demo/c")]).to_string()),
    ])
}

fn dotnet(sh: &Shell) -> Result<Variables> {
    dist::dotnet(sh)?;
    let program = dist::dotnet_output("Bench").join("Bench.dll");
    let runtime = tools::dotnet_program(sh)?;
    Ok(vec![
        ("BENCH_DOTNET", json!([runtime, program]).to_string()),
        ("BENCH_DEMO_DOTNET", json!([runtime, dist::path("demo/dotnet.d/Demo.exe")]).to_string()),
    ])
}

fn node(sh: &Shell) -> Result<Variables> {
    dist::npm(sh)?;
    let script = target("wasm-bindings/bench.cjs");
    let peers = root().join("wasm/node_modules");
    Ok(vec![
        ("BENCH_NODE", json!(["node", script, target("npm"), peers]).to_string()),
        ("BENCH_DEMO_NODE", json!([dist::path("demo/node")]).to_string()),
    ])
}

pub fn run(sh: &Shell, only: Option<String>) -> Result<()> {
    tools::python(sh)?;
    let workloads = sh.create_dir(target("workloads"))?;
    cmd!(sh, "python3 bench/workloads.py {workloads}").run()?;
    dist::rust(sh)?;
    let mut variables = vec![
        ("BENCH_TAP", json!([dist::path("bin/slimwire"), "tap", "--"]).to_string()),
        ("BENCH_DEMO_RUST", json!([dist::path("demo/rust")]).to_string()),
    ];
    for (name, built) in [("Java", java(sh)), ("C", c(sh)), ("C#", dotnet(sh)), ("Node", node(sh))]
    {
        match built {
            Ok(more) => variables.extend(more),
            Err(error) if error.is::<tools::Unavailable>() => {
                eprintln!("SKIPPED the rows of {name}: {error}")
            }
            Err(error) => return Err(error),
        }
    }
    let captures = Some(root().join("../shared/slim/captures")).filter(|folder| folder.exists());
    let places = [("BENCH_WORKLOADS", workloads), ("BENCH_JSON", target("bench.json"))]
        .into_iter()
        .chain(captures.map(|folder| ("BENCH_CAPTURES", folder)));
    Ok(cmd!(sh, "cargo run -q --locked --release -p slimwire-bench -- {only...}")
        .envs(variables)
        .envs(places)
        .envs([crate::cross::flags(sh, &[])?])
        .run()?)
}
