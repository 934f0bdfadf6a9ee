using System.Text.Json;
using NanoUpsampler.Board;
using NanoUpsampler.Esp32;
using NanoUpsampler.Link.Calibrating;
using NanoUpsampler.Link.Recordings;
using NanoUpsampler.Tests.Board;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Calibration;

/// <summary>One calibration of the esp32 board, in the first version of each format that holds one. Never write those again.</summary>
[TestClass]
public sealed class StoredCalibrationTests
{
    private static readonly string FilePath = PathOf("calibration-1/calibration.json");
    private static readonly int[] Knots = JsonElement.Parse(File.ReadAllText(FilePath)).GetProperty("knots").Deserialize<int[]>()!;
    private static readonly byte[] OnTheBoard = File.ReadAllBytes(PathOf("storage/calibration-version-1.bin"));

    [TestMethod]
    public void ACalibrationFileOfVersion1OpensWhole() => CollectionAssert.AreEqual(Knots, CalibrationFile.Read(FilePath).Knots());

    [TestMethod]
    [DataRow("calibration-1", new[] { 0.0 })]
    [DataRow("converters-2", new[] { 3, -2, 0, 140, -1, 0.5, -65 })]
    public void AConvertersFileOfEachVersionOpensWhole(string folder, double[] errors)
    {
        BoardModel model = ConvertersFile.FitTo(BoardModel.Ideal, PathOf($"{folder}/converters.json"));

        CollectionAssert.AreEqual(errors, model.AdcNoiseSequence);
        CollectionAssert.AreEqual(new[] { (0.15, 0.0), (2.5, 2850.0), (3.1, 4095.0) }, model.AdcCurve.ToArray());
        Assert.AreEqual(2.5, model.AdcNoiseCodes);
        Assert.IsLessThan(1e-9, Enumerable.Range(0, 256).Max(code => Math.Abs(model.DacVolts(code) - (0.1 + (0.012 * code)))));
    }

    [TestMethod]
    public void ARecordingOfVersion2OpensWholeAndReplays()
    {
        string path = PathOf("calibration-1/recording-version-2.json");

        CollectionAssert.AreEqual(Knots, RecordingFile.ReadIfOne(path)!.Correction!.Knots());
        Assert.Contains("all 120 of the board's DAC codes are the desktop's", Tool.Run("run", path).Succeeded().Out);
    }

    [TestMethod]
    public void AStoredCalibrationOfVersion1OpensWhole()
    {
        using var rig = new Rig(BoardModel.Ideal, drive: DriveWith(OnTheBoard));

        Assert.AreEqual($"{string.Join(',', Knots)};0", rig.Ask("CAL:KNOT?;:SYST:ERR:COUN?"));
    }

    [TestMethod]
    public void ADamagedOneIsReportedAndTheBoardRunsOnRawCodes() => AssertLost(DriveWith(OnTheBoard[..^1]), "damaged");

    [TestMethod]
    public void SoIsASoundRecordThatHoldsNoCalibration()
    {
        var drive = new Drive();
        var record = new Firmware.StoredRecord("calibration", version: 1, (_, fault) => Assert.Fail(fault), default);
        new Chip(BoardModel.Ideal, bench: null!) { Drive = drive }.Run(() => record.Save(1, [.. Enumerable.Reverse(Knots)]));

        AssertLost(drive, "Knot 1 must be");
    }

    private static void AssertLost(Drive drive, string reason)
    {
        using var rig = new Rig(BoardModel.Ideal, drive: drive);

        Assert.MatchesRegex($"^0;-313,.*{reason}", rig.Ask("CAL:ACT?;:SYST:ERR?"));
    }

    private static Drive DriveWith(byte[] calibration)
    {
        var drive = new Drive();
        drive.Write("calibration.a", calibration);
        return drive;
    }

    private static string PathOf(string name) => Repository.PathOf($"tests/Desktop/Released/{name}");
}
