using System.Text.Json;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Scope;

/// <summary>The files in Captures have the ADC pin on CH1 and the DAC pin on CH2.</summary>
[TestClass]
public sealed class HardCaptureTests
{
    [TestMethod]
    [DataRow("too-few-points", "--kernel linear", "too few points")]
    [DataRow("no-steps-match", "--kernel lagrange4 --factor 5", "ahead of any filter")]
    [DataRow("filtered-swapped", "", "ahead of any filter")]
    [DataRow("false-wrap", "", "No regular steps")]
    [DataRow("false-match", "", "owe too little")]
    [DataRow("clock-match", "--kernel min-norm", "too few cycles")]
    [DataRow("crash", "", "No regular steps")]
    [DataRow("one-step", "--kernel linear --factor 5 --rate 200", "Capture a sweep")]
    [DataRow("square", "", "Capture a sweep")]
    public void ACaptureWithoutEvidenceIsInconclusive(string name, string options, string words)
    {
        JsonElement json = Check(name, options).Json;

        Assert.AreEqual("inconclusive", json.GetProperty("verdict").GetString());
        Assert.Contains(words, json.GetProperty("reason").GetString()!);
        Assert.AreEqual(JsonValueKind.Null, json.GetProperty("fault").ValueKind);
        Assert.AreEqual(JsonValueKind.Null, json.GetProperty("kernel").ValueKind);
    }

    [TestMethod]
    public void ABoardWithSpikesMatchesWithANote()
    {
        JsonElement json = Check("adc-spikes", "").Succeeded().Json;

        Assert.AreEqual(("min-norm", 5), (json.GetProperty("kernel").GetString(), json.GetProperty("factor").GetInt32()));
        Assert.Contains("stray readings", json.GetProperty("notes").ToString());
    }

    private static ToolResult Check(string name, string options)
    {
        string path = Repository.PathOf($"tests/Desktop/Scope/Captures/{name}.csv");
        return Tool.Run(["check", path, "--json", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
    }
}
