using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Cli;

/// <summary>What would spoil the output on a real board is a warning, and with --strict a failure.</summary>
[TestClass]
public sealed class StrictRunTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void TheDefaultsPassWithNoWarning() => Assert.AreEqual("", Tool.Run("run", "--strict").Succeeded().Error);

    [TestMethod]
    public void TheIdealBoardNamesTheRateThatTheEstimatedOneHolds()
    {
        string[] run = ["run", "--kernel", "lagrange4", "--median", "3", "--seconds", "0.05", "--json"];
        int highestHz = Tool.Run([.. run, "--board", "esp32", "--rate", "101"]).Succeeded().Json.GetProperty("highestRateHz").GetInt32();

        Assert.AreEqual("", Tool.Run([.. run, "--strict", "--rate", $"{highestHz}"]).Succeeded().Error);
        ToolResult tooFast = AssertFailsOnlyIfStrict($"is {highestHz} Hz", [.. run, "--rate", $"{highestHz + 1}"]);
        Assert.AreEqual(highestHz, tooFast.Json.GetProperty("estimatedHighestRateHz").GetInt32());
    }

    [TestMethod]
    [DataRow("ideal")]
    [DataRow("esp32")]
    public void AFileAtAnAudioRateCannotBePlayed(string board) =>
        AssertFailsOnlyIfStrict("highest rate", "run", Wave(48_000, 0.002, _ => 0), "--board", board, "--json");

    [TestMethod]
    public void ClippingFails() => AssertFailsOnlyIfStrict("clipped", "run", "--gain", "2", "--json");

    [TestMethod]
    public void ARecordingWithLateOutputsFails()
    {
        string recording = File.ReadAllText(Repository.PathOf("tests/Desktop/Released/1.0.0/recording-dac.json"));

        Tool.Run("run", _folder.Write("fine.json", recording), "--strict").Succeeded();
        string late = _folder.Write("late.json", recording.Replace("\"late\": 0", "\"late\": 7", StringComparison.Ordinal));
        AssertFailsOnlyIfStrict("7 late outputs", "run", late, "--json");
    }

    // A tone of 0.5 V at 30 Hz, and another that holds the given share of the power.
    [TestMethod]
    [DataRow(1000, 90, 0.5, null)]
    [DataRow(1000, 110, 0.5, "50%")]
    [DataRow(20_000, 130, 0.2, "20%")]
    [DataRow(20_000, 7000, 0.2, "20%")]
    [DataRow(20_000, 7000, 0.001, null)]
    public void AFileThatAliasesAtTheRateIsToldSo(int fileHz, double otherHz, double share, string? told)
    {
        double other = Math.Sqrt(share / (1 - share));
        string file = Wave(fileHz, 1, time => 0.5 * (double.CosPi(60 * time) + (other * double.CosPi(2 * otherHz * time))));

        string warnings = Tool.Run("run", file, "--rate", "200", "--kernel", "linear").Succeeded().Error;

        Assert.MatchesRegex(told is null ? "^$" : $"so it aliases. {told} of", warnings);
    }

    private static ToolResult AssertFailsOnlyIfStrict(string cause, params string[] arguments)
    {
        ToolResult lenient = Tool.Run(arguments).Succeeded();
        ToolResult strict = Tool.Run([.. arguments, "--strict"]);

        Assert.Contains(cause, lenient.Error);
        Assert.AreEqual((1, false), (strict.ExitCode, strict.Json.GetProperty("passed").GetBoolean()));
        Assert.Contains(cause, Assert.ContainsSingle(strict.Json.GetProperty("faults").EnumerateArray()).GetString()!);
        return lenient;
    }

    private string Wave(int rateHz, double seconds, Func<double, double> volts)
    {
        var times = Enumerable.Range(0, (int)(rateHz * seconds)).Select(n => n / (double)rateHz);
        return _folder.Write("in.csv", "Time (s),V\n" + string.Concat(times.Select(time => $"{time},{1.65 + volts(time):0.0000}\n")));
    }
}
