using System.Text;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.KernelFiles;

[TestClass]
public sealed class KernelFileTests : IDisposable
{
    // Users have files like this one. Never change it: a later version gets a text of its own.
    private const string Version1 = """
        {
          "format": "nanoupsampler-kernel",
          "version": 1,
          "name": "mine",
          "factor": 2,
          "taps": 2,
          "one": 16777216,
          "delay": 1.5,
          "passesDc": true,
          "design": { "band": 0.25, "taps": 2 },
          "impulse": [4194304, 12582912, 12582912, 4194304]
        }
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void Version1OpensInAnyEncodingWithItsOwnFactor()
    {
        Encoding[] withoutMark = [new UTF8Encoding(false), new UnicodeEncoding(false, false)];
        foreach (Encoding encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, .. withoutMark])
        {
            File.WriteAllText(_folder.PathOf("k"), Version1.ReplaceLineEndings("\r\n"), encoding);

            Kernel kernel = new KernelRequest(_folder.PathOf("k")).Load(warning => Assert.Fail(warning));

            Assert.AreEqual(("mine", 2, 1.5, false), (kernel.Name, kernel.Factor, kernel.DelayOutputs, kernel.IsBuiltIn));
            CollectionAssert.AreEqual(new[] { 0.25, 0.75, 0.75, 0.25 }, kernel.Exact);
        }
    }

    [TestMethod]
    public void EveryBuiltInTableComesBackFromItsJson()
    {
        foreach (string name in Kernels.Names())
        {
            string json = Tool.Run("table", name, "--factor", "4", "--json").Succeeded().Out;

            Assert.AreEqual(json, Tool.Run("table", _folder.Write("k.json", json), "--json").Succeeded().Out);
        }
    }

    [TestMethod]
    [DataRow("\"version\": 1", "\"version\": 2", "version 2")]
    [DataRow("\"version\": 1", "\"version\": 0", "no version 0")]
    [DataRow("nanoupsampler-kernel", "other", "not a kernel file")]
    [DataRow("\"factor\": 2,", "", "no \"factor\"")]
    [DataRow("\"factor\": 2", "\"factor\": 65", "1 to 64")]
    [DataRow("\"factor\": 2", "\"factor\": \"2\"", "JSON number")]
    [DataRow("\"factor\": 2", "\"factor\": 2, \"factor\": 4", "twice")]
    [DataRow("\"factor\": 2,", "\"factor\": 2", "line 6")]
    [DataRow("16777216", "0", "\"one\" must be")]
    [DataRow("1.5", "1.25", "whole or half")]
    [DataRow("1.5", "-1", "delay")]
    [DataRow("1.5", "1e999", "delay")]
    [DataRow("mine", "\\ud800", "Unicode")]
    [DataRow("[4194304,", "[4194305,", "do not sum")]
    [DataRow("[4194304,", "[0, 0, 4194304,", "3 taps")]
    [DataRow("[4194304,", "[0.5,", "weight 1")]
    [DataRow("[4194304,", "[null,", "weight 1")]
    [DataRow("[4194304,", "[4299161600,", "overflow")]
    [DataRow("[4194304,", "[268435456,", "overflow")]
    [DataRow("4194304, 12582912, 12582912, 4194304", "", "no weights")]
    public void DamageIsRefusedWithTheReason(string sound, string damaged, string reason) =>
        Tool.Run("table", _folder.Write("k.json", Version1.Replace(sound, damaged, StringComparison.Ordinal))).Refused("k.json", reason);

    [TestMethod]
    public void AFileCutShortAnywhereIsRefused()
    {
        for (int length = 0; length < Version1.Length; length++)
        {
            var request = new KernelRequest(_folder.Write("k.json", Version1[..length]));

            Assert.ThrowsExactly<RefusedException>(() => request.Load(_ => { }));
        }
    }

    [TestMethod]
    public void ATablePastTheLimitOfTapsIsRefused()
    {
        string longer = Version1.Replace("[", "[" + string.Concat(Enumerable.Repeat("0, ", 62)), StringComparison.Ordinal);
        Tool.Run("table", _folder.Write("k.json", longer)).Refused("33 taps", "32");
    }

    [TestMethod]
    public void AFileServesOnlyItsOwnFactorAndIsNeverOverwritten()
    {
        string path = _folder.Write("k.json", Version1);

        Tool.Run("table", path, "--factor", "2").Succeeded();
        Tool.Run("table", path, "--factor", "5").Refused("made for factor 2, not 5");
        Tool.Run("table", path, "--normalize").Refused("--normalize", "list");
        Tool.Run("table", path, "--compensate").Refused("hold, linear and cic2");
        Tool.Run("table", path, "--format", "c", "-o", path).Refused("overwrite");
        Assert.AreEqual(Version1, File.ReadAllText(path));
    }

    [TestMethod]
    public void MutatedFilesOpenOrAreRefusedAndNeverCrash()
    {
        var random = new Random(1);
        const string Letters = "0123456789.,;-+eE\"{}[]()#%/*=\\ \nfx";
        int opened = 0;
        const int Trials = 600;
        for (int trial = 0; trial < Trials; trial++)
        {
            char[] text = [.. trial % 2 == 0 ? Version1 : "h = [0.25, 7.5e-1 # half\n0.75; .25]"];
            for (int change = random.Next(3); change >= 0; change--)
            {
                text[random.Next(text.Length)] = Letters[random.Next(Letters.Length)];
            }

            try
            {
                _ = new KernelRequest(_folder.Write("k.txt", new string(text)), 2, Normalize: trial % 4 == 1).Load(_ => { });
                opened++;
            }
            catch (RefusedException refusal)
            {
                Assert.DoesNotContain("\n", refusal.Message);
            }
        }

        Assert.IsInRange(Trials / 20, Trials / 2, opened);
    }
}
