//! The .NET runner from its package, and assemblies for it to load.

use crate::{shell, variable};
use tempfile::TempDir;

pub const MCS: &str = "mcs -nologo -sdk:4.6.2 -langversion:7.2";

/// Mono and .NET Core.
pub fn runtimes() -> [String; 2] {
    ["mono".into(), variable("DOTNET_CORE")]
}

/// A folder with a space in its name. It holds the unzipped tool package in `tool`, and
/// `Fixtures.dll`, `suite.xml` and `Modern.exe`.
pub struct Team(pub TempDir);

impl Team {
    pub fn prepare() -> Self {
        let folder = tempfile::Builder::new().prefix("a team").tempdir().expect("there is room");
        let script = format!(
            "unzip -q $ROOT/target/dist/nuget/Slimwire.Runner.*.nupkg -d tool
            from=$ROOT/tests/dotnet
            {MCS} -target:library -out:Fixtures.dll $from/Fixtures.cs $from/FitSharpNames.cs
            cp -r $from/suite.xml $ROOT/target/dist/dotnet/{{Slimwire.Net.dll,runtimes}} .
            cp $ROOT/dotnet/packaging/runtimeconfig.json Modern.runtimeconfig.json
            {MCS} -r:Slimwire.Net.dll -r:System.Configuration -out:Modern.exe $from/Modern.cs"
        );
        shell(&folder, &script).ok();
        Self(folder)
    }

    pub fn path(&self, inside: &str) -> String {
        self.0.path().join(inside).display().to_string()
    }

    pub fn runner(&self) -> String {
        self.path("tool/tools/netcoreapp3.1/any/Slimwire.Runner.exe")
    }
}
