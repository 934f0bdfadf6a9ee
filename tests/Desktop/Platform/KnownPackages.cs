namespace NanoUpsampler.Tests.Platform;

/// <summary>
/// A nanoFramework package: the files in its lib folder, and the packages that its .nuspec depends on besides CoreLibrary.
/// </summary>
internal sealed record KnownPackage(string Id, string Version, string[] Files, params string[] Dependencies)
{
    /// <summary>The fourth part of the assembly's version. MSBuild does not resolve a reference that names another.</summary>
    public int Revision { get; init; }
}

/// <summary>The packages that the projects may use. Every project takes the same version, since a board holds only one.</summary>
internal static class KnownPackages
{
    public const string CoreLibrary = "nanoFramework.CoreLibrary";

    private const string Events = "nanoFramework.Runtime.Events";
    private const string Streams = "nanoFramework.System.IO.Streams";
    private const string Text = "nanoFramework.System.Text";

    public static readonly IReadOnlyDictionary<string, KnownPackage> ById = new KnownPackage[]
    {
        new(CoreLibrary, "1.17.11", ["mscorlib.dll"]),
        new("nanoFramework.Hardware.Esp32", "1.6.40", ["nanoFramework.Hardware.Esp32.dll"], Events),
        new(Events, "1.11.37", ["nanoFramework.Runtime.Events.dll"]),
        new("nanoFramework.System.Device.Adc", "1.1.24", ["System.Device.Adc.dll"]) { Revision = 44037 },
        new("nanoFramework.System.Device.Dac", "1.5.26", ["System.Device.Dac.dll"]) { Revision = 53147 },
        new("nanoFramework.System.Device.Gpio", "1.1.62", ["System.Device.Gpio.dll"], Events),
        new("nanoFramework.System.Device.I2s", "1.0.28", ["System.Device.I2s.dll"]),
        new("nanoFramework.System.IO.FileSystem", "1.1.93", ["System.IO.FileSystem.dll"], Events, Streams, Text),
        new("nanoFramework.System.IO.Ports", "1.1.139", ["System.IO.Ports.dll"], Events, Streams),
        new(Streams, "1.1.96", ["System.IO.Streams.dll"], Text),
        new(Text, "1.3.42", ["nanoFramework.System.Text.dll"]),
        new("nanoFramework.TestFramework", "3.0.80", ["nanoFramework.TestFramework.dll", "nanoFramework.UnitTestLauncher.exe"]),
    }.ToDictionary(package => package.Id);
}
