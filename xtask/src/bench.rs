//! `cargo xtask bench`: builds our servers and each peer that is available, and runs the crate
//! `bench`.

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
        ("BENCH_EMPTY_DOTNET", json!([runtime, empty_dotnet_program(sh)?]).to_string()),
    ])
}

fn empty_dotnet_program(sh: &Shell) -> Result<std::path::PathBuf> {
    let folder = sh.create_dir(target("empty-dotnet"))?;
    sh.write_file(folder.join("Empty.cs"), "class Empty { static void Main() {} }")?;
    sh.copy_file("dotnet/runtimeconfig.json", folder.join("Empty.runtimeconfig.json"))?;
    cmd!(sh, "mcs {folder}/Empty.cs").run()?;
    Ok(folder.join("Empty.exe"))
}

fn node(sh: &Shell) -> Result<Variables> {
    dist::npm(sh)?;
    let script = target("wasm-bindings/bench.cjs");
    let empty = target("empty.mjs");
    sh.write_file(&empty, "")?;
    let peers = root().join("wasm/node_modules");
    Ok(vec![
        ("BENCH_NODE", json!(["node", script, target("npm"), peers]).to_string()),
        ("BENCH_DEMO_NODE", json!(["node", dist::path("demo/node.d/demo.mjs")]).to_string()),
        ("BENCH_EMPTY_NODE", json!(["node", empty]).to_string()),
    ])
}

fn python(sh: &Shell) -> Result<Variables> {
    dist::python(sh)?;
    Ok(vec![("BENCH_DEMO_PYTHON", json!([dist::path("demo/python")]).to_string())])
}

/// conda-forge's build of simdjson, which chooses its vector code at run time.
fn simdjson(sh: &Shell) -> Result<Variables> {
    let prefix = target("tools/simdjson");
    if !prefix.join("include/simdjson.h").exists() {
        cmd!(
            sh,
            "micromamba create -q -y -p {prefix} --override-channels -c conda-forge simdjson=4.6"
        )
        .run()
        .map_err(|_| tools::unavailable("it is installed with micromamba, which did not work"))?;
    }
    tools::need(sh, &[("c++", "g++")])?;
    let library = target("simdjson-peer.so");
    cmd!(
        sh,
        "c++ -std=c++17 -O3 -DNDEBUG -shared -fPIC -I{prefix}/include bench/peers/simdjson.cpp
        -L{prefix}/lib -lsimdjson -Wl,-rpath,{prefix}/lib -o {library}"
    )
    .run()?;
    Ok(vec![("BENCH_SIMDJSON", library.display().to_string())])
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
    for (name, built) in [
        ("Java", java(sh)),
        ("C", c(sh)),
        ("C#", dotnet(sh)),
        ("Node", node(sh)),
        ("Python", python(sh)),
        ("simdjson", simdjson(sh)),
    ] {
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
