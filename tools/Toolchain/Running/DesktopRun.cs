using System.Reflection;
using System.Runtime.Loader;
using NanoUpsampler.Toolchain.Building;

namespace NanoUpsampler.Toolchain.Running;

/// <summary>Compiles a program for the board against the desktop's runtime instead, and runs it in this process.</summary>
internal static class DesktopRun
{
    // What the desktop's core library lacks of nanoFramework's.
    private const string Missing = """
        namespace System
        {
            public static class Console
            {
                public static readonly Collections.Generic.List<string> Lines = new();
                public static void WriteLine(string line) => Lines.Add(line);
            }

            public readonly struct SpanByte
            {
                private readonly ArraySegment<byte> _bytes;
                public SpanByte(byte[] array) => _bytes = new(array);
                public SpanByte(byte[] array, int start, int length) => _bytes = new(array, start, length);
                public int Length => _bytes.Count;
                public byte this[int index] => _bytes[index];
            }
        }
        """;

    /// <returns>The lines that it printed. If it died of an exception, the last line is that, as on nanoCLR.</returns>
    public static IReadOnlyList<string> Run(SourceSet program)
    {
        CompiledAssembly compiled = NanoCompiler.Compile(
            program with { Files = [.. program.Files, new SourceFile("Missing.cs", Missing)] }, [typeof(object).Assembly.Location]);
        using var image = new MemoryStream(compiled.Image);
        Assembly loaded = new AssemblyLoadContext(program.AssemblyName).LoadFromStream(image);
        var lines = (List<string>)loaded.GetType("System.Console")!.GetField("Lines")!.GetValue(null)!;
        try
        {
            loaded.EntryPoint!.Invoke(null, null);
        }
        catch (TargetInvocationException death)
        {
            lines.Add($"{death.InnerException}");
        }

        return lines;
    }
}
