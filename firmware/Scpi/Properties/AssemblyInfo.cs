using System.Reflection;
using System.Runtime.CompilerServices;

[assembly: AssemblyTitle("NanoUpsampler SCPI parser")]
[assembly: AssemblyProduct("NanoUpsampler")]
[assembly: AssemblyVersion("1.0.0.0")]
[assembly: AssemblyFileVersion("1.0.0.0")]

[assembly: InternalsVisibleTo("NanoUpsampler.Firmware")]
[assembly: InternalsVisibleTo("NanoUpsampler.Firmware.I2s")]
[assembly: InternalsVisibleTo("NFUnitTest")]
