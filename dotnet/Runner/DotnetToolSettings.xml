<?xml version="1.0" encoding="utf-8"?>
<DotNetCliTool Version="1">
  <Commands>
    <Command Name="slimwire-dotnet" EntryPoint="Slimwire.Runner.exe" Runner="dotnet" />
  </Commands>
</DotNetCliTool>
