namespace NanoUpsampler.Tests.Files;

/// <summary>The whole process, stopped in the middle of writing an output.</summary>
[TestClass]
public sealed class NothingLostTests : IDisposable
{
    private const string Convert = "dotnet $UPSAMPLER convert in.wav --factor 64 --kernel linear -o out.csv";

    private readonly TempFolder folder = new();

    public NothingLostTests()
    {
        var wav = new WavBytes();
        File.WriteAllBytes(folder.PathOf("in.wav"), wav.File(wav.Format(), wav.Chunk("data", new byte[4_000_000])));
    }

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public void SigtermLeavesTheEarlierFileAndNoOther()
    {
        var result = Shell.Run(folder, $"""
            echo old > out.csv; {Convert} &
            while kill -0 $! && [ -z "$(find . -name '.upsampler-*' -size +1k)" ]; do sleep 0.02; done
            kill -TERM $!; wait $!; echo $?; cat out.csv; ls -A
            """);
        Assert.AreEqual(("130\nold\nin.wav\nout.csv\n", ""), (result.Out, result.Error));
    }

    [TestMethod]
    public void AWriteThatFailsLeavesTheEarlierFileAndNoOther()
    {
        // The limit would also stop the runtime from mapping its code twice.
        var result = Shell.Run(
            folder, $"echo old > out.csv; ulimit -f 200; DOTNET_EnableWriteXorExecute=0 {Convert}; echo $?; cat out.csv; ls -A");
        Assert.AreEqual("2\nold\nin.wav\nout.csv\n", result.Out);
        Assert.StartsWith("upsampler: Cannot write 'out.csv': the file is too large", result.Error);
    }

    [TestMethod]
    [DataRow("yes 0 2>/dev/null | upsampler codes --bias mid > codes.txt", "Cannot write the standard output: the file is too large")]
    [DataRow("cat in.wav 2>/dev/null | upsampler inspect -", "Cannot write a temporary copy of the pipe: the file is too large")]
    [DataRow("upsampler inspect missing.wav 2>> in.wav", "")]
    public void EveryOtherWritePastTheSizeLimitFailsInGoodOrder(string command, string message)
    {
        var result = Shell.Run(folder, $"upsampler() {{ DOTNET_EnableWriteXorExecute=0 dotnet $UPSAMPLER $@; }}; ulimit -f 200; {command}");
        Assert.AreEqual(2, result.ExitCode, result.Error);
        Assert.Contains(message, result.Error);
    }

    [TestMethod]
    public void TheSizeLimitsSignalIsIgnoredSoThatNoHandlerCanComeTooLate()
    {
        var result = Shell.Run(folder, $"""
            {Convert} &
            while kill -0 $! && [ -z "$(find . -name '.upsampler-*')" ]; do sleep 0.02; done
            ignored=0x$(grep SigIgn /proc/$!/status | cut -f2)
            kill -TERM $!; wait $!; echo $((ignored >> ($(kill -l XFSZ) - 1) & 1))
            """);
        Assert.AreEqual("1\n", result.Out);
    }

    [TestMethod]
    public void AClosedPipeStopsAFilterWithEndlessInput()
    {
        var result = Shell.Run(folder, "yes 0 2>/dev/null | dotnet $UPSAMPLER codes --bias mid | head -1; exit ${PIPESTATUS[1]}")
            .Succeeded();
        Assert.AreEqual("", result.Error);
        Assert.MatchesRegex(@"^\d+\n$", result.Out);
    }

    [TestMethod]
    public void AClosedPipeEndsQuietly()
    {
        var result = Shell.Run(folder, $"set -o pipefail; ln -s /dev/stdout out.csv; {Convert} | head -2").Succeeded();
        Assert.AreEqual(("Time (s),CH1 (V)\n0,0\n", ""), (result.Out, result.Error));
    }
}
