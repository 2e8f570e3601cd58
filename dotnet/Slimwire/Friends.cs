using System.Runtime.CompilerServices;

// The key is the public half of packaging/identity.snk.
[assembly:InternalsVisibleTo("Slimwire.Runner, PublicKey=" +
                             "0024000004800000140100000602000000240000525341310008000001000100" +
                             "4dcab1185863fda7ee1e7aca9573fd089d0e355d13673b417301a1c7250b9bd7" +
                             "b1f9f848a50030ae538cb599fed16b7c94587e45375532ba9ac65f4018fc2481" +
                             "0d4dff492fcc7718dea1f3e7e8e701edcb9dc27e210e5d34acf8d94eef0e97d7" +
                             "bacd9af5fb444f131f1d240c9e0ffc6b916a33b066337779b76f93cfda0d3fe7" +
                             "be9579a4f90a9a85ae6914c544f0b160a5a8e4764d9b05121bbaf721281b5ea4" +
                             "96bfc7e47e936cc0695a433124b58de6e5b9bcd333ec3a74e3af7ca9f9474dba" +
                             "f51806f2b1d22cf4d99c0d6a1c8c461d9652e1da3aed3a08a33ee733e0c2257f" +
                             "1c48e5a2418afe332a9c1cf80fd0f0f29186aa35f525f34e6643181b5d219696")]
