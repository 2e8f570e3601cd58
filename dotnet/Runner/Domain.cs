using System;

namespace Slimwire.Runner
{
    /// <summary>On .NET Framework and Mono, only a new application domain can have the fixtures'
    /// base folder and configuration, with its binding redirects.</summary>
    internal sealed class Domain : MarshalByRefObject
    {
        public static int Run(Settings settings, string[] args)
        {
            var setup = new AppDomainSetup {
                ApplicationBase = settings.BaseFolder,
                ConfigurationFile = settings.ConfigurationFile ?? Program.Location + ".config",
                PrivateBinPath = settings.PrivateBinPath,
            };
            var domain = AppDomain.CreateDomain("fixtures", null, setup);
            var inside = (Domain)domain.CreateInstanceFromAndUnwrap(Program.Location,
                                                                    typeof(Domain).FullName);
            return inside.Serve(args);
        }

        public int Serve(string[] args)
        {
            Program.FindBindingBesideRunner();
            return Notes.Explained(args, () => Server.Run(CommandLine.Read(args)));
        }
    }
}
