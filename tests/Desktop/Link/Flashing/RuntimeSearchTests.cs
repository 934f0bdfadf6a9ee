using Microsoft.AspNetCore.Http;
using NanoUpsampler.Link;
using NanoUpsampler.Link.Flashing;

namespace NanoUpsampler.Tests.Link.Flashing;

[TestClass]
public sealed class RuntimeSearchTests : IDisposable
{
    private static readonly byte[] Fitting = Runtimes.Zip(Runtimes.Files());
    private static readonly byte[] Unfitting = Runtimes.Zip(Runtimes.Files(core: Runtimes.CoreOfVersion2));

    private static readonly FirmwareImage Image = new(
        "image.bin",
        200_000,
        new Dictionary<string, uint> { ["mscorlib"] = Images.CoreChecksum, ["System.Device.Dac"] = Images.DacChecksum });

    private readonly TempFolder _cache = new();
    private readonly MockRuntimeServer _server = new();

    [TestMethod]
    public void WhenVersion2IsTheLatestTheNewestThatFitsIsDownloadedOnce()
    {
        _server.Packages.AddRange([("2.0.0.3", Unfitting), ("2.0.0.2", Unfitting), ("2.0.0.1", Unfitting), ("1.18.0.1", Unfitting)]);
        _server.Packages.AddRange([("1.17.0.99", Fitting), ("1.17.0.100", Fitting), ("1.17.0.98", Fitting)]);
        Assert.AreEqual("1.17.0.100", Find());
        Assert.AreEqual("1.17.0.100", Find());
        Assert.AreEqual("1.18.0.1 1.17.0.100", string.Join(' ', _server.Downloads));
        CollectionAssert.AreEqual(Fitting, File.ReadAllBytes(_cache.PathOf("ESP32_REV0-1.17.0.100.zip")));
    }

    [TestMethod]
    public void AGivenVersionIsTheOnlyOneTriedAndNeedsTheServerOnce()
    {
        _server.Repository = "nanoframework-images-community-targets";
        _server.Packages.AddRange([("2.0.0.1", Unfitting), ("1.17.0.2", Fitting), ("1.17.0.1", Fitting)]);
        Assert.Contains("2.0.0.1 does not match the image", Refusal("2.0.0.1"));
        Assert.Contains("no such runtime as ESP32_REV0 1.2.3.4", Refusal("1.2.3.4"));
        Assert.AreEqual("1.17.0.1", Find("1.17.0.1"));

        int requests = _server.Requests;
        Assert.AreEqual("1.17.0.1", Find("1.17.0.1"));
        Assert.AreEqual(requests, _server.Requests);
    }

    [TestMethod]
    public void ALongSearchStopsAndSaysWhatToGiveRuntime()
    {
        _server.Packages.AddRange(Enumerable.Range(1, 25).Reverse().Select(build => ($"1.18.0.{build}", Unfitting)));
        _server.Packages.Add(("1.17.0.1", Fitting));
        Assert.Contains("mscorlib with the checksum 0x1549C856. Give --runtime a version older than 1.18.0.6", Refusal());
        Assert.AreEqual("1.17.0.1", Find());
    }

    [TestMethod]
    [DataRow("busy", "503")]
    [DataRow("portal", "other than a list")]
    [DataRow("cut", "failed")]
    [DataRow("silent", "no answer in 0.5 s")]
    public void WithoutTheServerWhatWasDownloadedBeforeIsUsed(string fault, string words)
    {
        _server.Fault = fault switch
        {
            "busy" => context => Answer(context, 503, "[]"),
            "portal" => context => Answer(context, 200, "<html>Sign in</html>"),
            "cut" => context => Task.Run(context.Abort),
            _ => context => Task.Delay(Timeout.Infinite, context.RequestAborted),
        };
        double patience = fault == "silent" ? 0.5 : 60;
        Assert.MatchesRegex($"Check the network: .*{words}", Refusal(patience: patience));

        File.WriteAllBytes(_cache.PathOf("ESP32_REV0-2.0.0.1.zip"), Unfitting);
        File.WriteAllBytes(_cache.PathOf("ESP32_REV0-1.17.0.100.zip"), Fitting);
        File.WriteAllBytes(_cache.PathOf("ESP32_REV0-1.17.0.99.zip"), Fitting);
        Assert.AreEqual("1.17.0.100", Find(patience: patience));
    }

    [TestMethod]
    public void ADamagedPackageIsNeverChosen()
    {
        Dictionary<string, byte[]> flipped = Runtimes.Files();
        flipped["nanoCLR.bin"][1000] ^= 1;
        Dictionary<string, byte[]> forAnotherFlash = Runtimes.Files();
        forAnotherFlash.Remove("partitions_4mb.bin");
        _server.Packages.AddRange([("1.17.0.5", Runtimes.Zip(flipped)), ("1.17.0.4", Runtimes.Zip(forAnotherFlash))]);
        _server.Packages.AddRange([("1.17.0.3", Fitting[..^30]), ("../1.17.0.2", Fitting), ("1.17.0.1", Fitting)]);
        File.WriteAllBytes(_cache.PathOf("ESP32_REV0-1.17.0.1.zip"), Fitting[..100]);

        Assert.AreEqual("1.17.0.1", Find());
        CollectionAssert.AreEqual(Fitting, File.ReadAllBytes(Directory.GetFiles(_cache.Root).Single()));
        Assert.Contains("nanoCLR.bin is damaged", Refusal("1.17.0.5"));
        Assert.Contains("no partitions_4mb.bin", Refusal("1.17.0.4"));
    }

    [TestMethod]
    public void AnImageMustFitTheDeploymentArea()
    {
        _server.Packages.Add(("1.17.0.1", Runtimes.Zip(Runtimes.Files(deploymentAddress: 0x390000))));
        Assert.Contains("too little room", Refusal());
    }

    [TestMethod]
    public void AnotherPackageOfTheSameNameIsTakenOutOfNanoffsCache()
    {
        using var folder = new TempFolder();
        string cached = _cache.Write("runtime.zip", "published");
        Nanoff.ForgetOtherCopy(cached, _cache.Root);
        Assert.IsTrue(File.Exists(cached));
        Nanoff.ForgetOtherCopy(folder.Write("runtime.zip", "built here"), _cache.Root);
        Assert.IsFalse(File.Exists(cached));
    }

    public void Dispose()
    {
        _server.Dispose();
        _cache.Dispose();
    }

    private static Task Answer(HttpContext context, int status, string text)
    {
        context.Response.StatusCode = status;
        return context.Response.WriteAsync(text);
    }

    private string Refusal(string? version = null, double patience = 60) =>
        Assert.ThrowsExactly<LinkException>(() => Find(version, patience)).Message;

    private string Find(string? version = null, double patience = 60)
    {
        using var server = new RuntimeServer(_server.Address, TimeSpan.FromSeconds(patience), CancellationToken.None);
        return new RuntimeSearch("ESP32_REV0", 4, _cache.Root, server, _ => { }).Find(Image, version).Version;
    }
}
