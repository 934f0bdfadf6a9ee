using System.Reflection;

[assembly: AssemblyTitle("NanoUpsampler sample")]
[assembly: AssemblyProduct("NanoUpsampler")]
[assembly: AssemblyVersion("1.0.0.0")]
[assembly: AssemblyFileVersion("1.0.0.0")]
