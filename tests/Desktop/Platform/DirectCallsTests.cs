using Mono.Cecil;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Tests.Platform;

/// <summary>Runs the image's build step on a small application, and on libraries with the shape of the real ones.</summary>
[TestClass]
public sealed class DirectCallsTests : IDisposable
{
    private const string Drivers = """
        using System.Runtime.CompilerServices;
        namespace System.Device.Dac
        {
            public class DacChannel
            {
                public void WriteValue(ushort value) => NativeWriteValue(value);
                public void WriteValue(string other) { }
                [MethodImpl(MethodImplOptions.InternalCall)] extern void NativeWriteValue(ushort value);
            }
        }
        namespace System.Device.Adc
        {
            public abstract class AdcChannelBase { public abstract int ReadValue(); }
            public class AdcChannel : AdcChannelBase
            {
                public override int ReadValue() => NativeReadValue();
                [MethodImpl(MethodImplOptions.InternalCall)] extern int NativeReadValue();
            }
        }
        namespace nanoFramework.Hardware.Esp32
        {
            public class HighResTimer
            {
                public static ulong GetCurrent() => NativeGetCurrent();
                [MethodImpl(MethodImplOptions.InternalCall)] static extern ulong NativeGetCurrent();
            }
        }
        """;

    private const string Application = """
        public static class Loop
        {
            public static ulong Run(System.Device.Adc.AdcChannel adc, System.Device.Dac.DacChannel dac)
            {
                dac.WriteValue((ushort)adc.ReadValue());
                dac.WriteValue("an overload");
                return nanoFramework.Hardware.Esp32.HighResTimer.GetCurrent();
            }
        }
        """;

    private readonly TempFolder _folder = new();

    [TestMethod]
    [DataRow(true, "AdcChannel.NativeReadValue DacChannel.NativeWriteValue DacChannel.WriteValue HighResTimer.NativeGetCurrent")]
    [DataRow(false, "AdcChannelBase.ReadValue DacChannel.WriteValue DacChannel.WriteValue HighResTimer.GetCurrent")]
    public void TheSwitchDecidesWhatIsCalled(bool directCalls, string callees)
    {
        ProcessResult result = Build(Drivers, directCalls);

        Assert.AreEqual(0, result.ExitCode, string.Join('\n', result.Output));
        using var converted = ModuleDefinition.ReadModule(_folder.PathOf("converted.dll"));
        Assert.AreEqual(callees, string.Join(' ', converted.GetType("Loop").Methods.Single().Body.Instructions
            .Select(instruction => instruction.Operand).OfType<MethodReference>()
            .Select(callee => $"{callee.DeclaringType.Name}.{callee.Name}")));
    }

    [TestMethod]
    public void ANativeThatIsRenamedChangedOrManagedFailsTheBuildByName()
    {
        const string Native = "[MethodImpl(MethodImplOptions.InternalCall)] static extern ulong NativeGetCurrent();";
        string changed = Drivers
            .Replace("NativeReadValue", "ReadNative", StringComparison.Ordinal)
            .Replace("NativeWriteValue(ushort", "NativeWriteValue(int", StringComparison.Ordinal)
            .Replace(Native, "static ulong NativeGetCurrent() => 0;", StringComparison.Ordinal);

        ProcessResult result = Build(changed, directCalls: true);

        string printed = string.Join('\n', result.Output);
        Assert.AreEqual(1, result.ExitCode);
        foreach (string words in new[] { "::NativeReadValue", "::NativeWriteValue", "::NativeGetCurrent", "-p:DirectCalls=false" })
        {
            Assert.Contains(words, printed);
        }

        Assert.IsFalse(File.Exists(_folder.PathOf("converted.dll")));
    }

    public void Dispose() => _folder.Dispose();

    private ProcessResult Build(string drivers, bool directCalls)
    {
        string core = NanoCompiler.CoreLibrary;
        string library = NanoCompiler.Compile(SourceSet.FromText("Drivers", drivers), [core]).SaveIn(_folder.Root);
        NanoCompiler.Compile(SourceSet.FromText("Application", Application), [core, library]).SaveIn(_folder.Root);
        return PublishedPackages.MsBuild(_folder.Write("Image.proj", $"""
            <Project DefaultTargets="MakeImage">
              <PropertyGroup>
                <DirectCalls>{directCalls}</DirectCalls>
                <Application>Application.dll</Application>
                <MetadataProcessorFolder>{AppContext.BaseDirectory}</MetadataProcessorFolder>
              </PropertyGroup>
              <ItemGroup>
                <IntermediateAssembly Include="Application.dll" />
                <ReferencePath Include="{core};{library}" />
              </ItemGroup>
              <Target Name="MakeImage"><Copy SourceFiles="$(Application)" DestinationFiles="converted.dll" /></Target>
              <Import Project="{Repository.PathOf("firmware/image/DirectCalls.targets")}" />
            </Project>
            """));
    }
}
