using System.Diagnostics;
using System.Runtime.InteropServices;
using NanoUpsampler.Cli;

namespace NanoUpsampler.Tests.Files;

/// <summary>Runs shell scripts, for what only a real process shows: pipes, signals, limits and other programs.</summary>
internal static class Shell
{
    /// <summary>In the script, <c>$UPSAMPLER</c> is the command's assembly. Inconclusive where there is no such shell.</summary>
    public static ToolResult Run(TempFolder folder, string script)
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Inconclusive("This test needs Linux.");
        }

        var start = new ProcessStartInfo("bash", ["-c", script])
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["UPSAMPLER"] = typeof(Terminal).Assembly.Location;
        using var shell = Process.Start(start)!;
        Task<string> output = shell.StandardOutput.ReadToEndAsync(), error = shell.StandardError.ReadToEndAsync();
        if (!shell.WaitForExit(TimeSpan.FromMinutes(2)))
        {
            shell.Kill(entireProcessTree: true);
            Assert.Fail($"This did not end: {script}");
        }

        return new ToolResult(shell.ExitCode, output.Result, error.Result);
    }

    public static short[] SoxSamples(TempFolder folder, string name)
    {
        if (Run(folder, "command -v sox").ExitCode != 0)
        {
            Assert.Inconclusive("This test needs sox.");
        }

        Assert.AreEqual("", Run(folder, $"sox -D {name} -t s16 sox.raw").Succeeded().Error);
        return MemoryMarshal.Cast<byte, short>(File.ReadAllBytes(folder.PathOf("sox.raw"))).ToArray();
    }
}
