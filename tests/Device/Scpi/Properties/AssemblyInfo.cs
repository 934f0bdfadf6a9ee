using System.Reflection;

[assembly: AssemblyTitle("NanoUpsampler SCPI device tests")]
[assembly: AssemblyProduct("NanoUpsampler")]
[assembly: AssemblyVersion("1.0.0.0")]
[assembly: AssemblyFileVersion("1.0.0.0")]
