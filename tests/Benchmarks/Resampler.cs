using System.ComponentModel;
using System.Diagnostics;
using NanoUpsampler.Files;

namespace NanoUpsampler.Benchmarks;

/// <summary>A command that converts in.wav to out.wav, in a folder.</summary>
internal sealed record Resampler(string Program, string Arguments)
{
    public const string Input = "in.wav";
    public const string Output = "out.wav";

    public string Name => Path.GetFileNameWithoutExtension(Program);

    public bool IsInstalled
    {
        get
        {
            try
            {
                Execute("-h", folder: "");
                return true;
            }
            catch (Win32Exception)
            {
                return false;
            }
        }
    }

    public static Resampler Convert(string upsampler, string options) => new(upsampler, $"convert {Input} -o {Output} {options}");

    public static Resampler Sox(string options) => new("sox", $"-D {Input} {Output} rate {options}");

    /// <summary>Our sinc, and then sox and ffmpeg's soxr at their default quality. None of them dithers.</summary>
    public static Resampler[] BandLimited(string upsampler, int toHz) =>
    [
        Convert(upsampler, $"--to-rate {toHz}"),
        Sox($"{toHz}"),
        new("ffmpeg", $"-nostdin -v error -i {Input} -af aresample=resampler=soxr -ar {toHz} {Output}"),
    ];

    /// <summary>Writes one second of mono so many times.</summary>
    public static void WriteInput(string folder, int rateHz, short[] second, int seconds)
    {
        using var file = AtomicFile.Create(Path.Combine(folder, Input));
        var writer = SignalWriter.Create(file, ["mono"], rateHz, (long)seconds * rateHz);
        for (int count = 0; count < seconds; count++)
        {
            writer.Write(second);
        }

        writer.Complete();
        file.Commit();
    }

    public void Run(string folder)
    {
        if (Execute(Arguments, folder) is not 0 and int exitCode)
        {
            throw new InvalidOperationException($"'{this}' exited with {exitCode}.");
        }
    }

    /// <summary>Reads the output, which must be of the right length, and deletes it.</summary>
    public T TakeOutput<T>(string folder, long frames, Func<SignalFile, T> read)
    {
        string path = Path.Combine(folder, Output);
        try
        {
            using var file = SignalFile.Open(path);
            return file.Frames == frames ? read(file) : throw new InvalidOperationException($"'{this}' wrote {file.Frames} of {frames}.");
        }
        finally
        {
            File.Delete(path);
        }
    }

    public override string ToString() => $"{Name} {Arguments}";

    private int Execute(string arguments, string folder)
    {
        using var process = new Process { StartInfo = new(Program, arguments) { WorkingDirectory = folder } };
        process.StartInfo.RedirectStandardOutput = process.StartInfo.RedirectStandardError = true;
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        process.WaitForExit();
        return process.ExitCode;
    }
}
