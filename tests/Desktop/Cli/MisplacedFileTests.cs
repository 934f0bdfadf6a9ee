using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Cli;

[TestClass]
public sealed class MisplacedFileTests
{
    [TestMethod]
    [DataRow("compare", "1.0.0/recording-dac.json", "a board's recording")]
    [DataRow("check", "watch-1/watch-dac.txt", "a board's recording")]
    [DataRow("inspect", "1.0.0/kernel.json", "a kernel file, for --kernel")]
    [DataRow("run", "calibration-1/calibration.json", "a calibration, for")]
    [DataRow("run --calibration", "watch-1/watch-calibrated.txt", "a board's recording")]
    [DataRow("run --converters", "calibration-1/calibration.json", "a calibration, for")]
    [DataRow("device calibrate --load", "1.0.0/kernel.json", "a kernel file, for --kernel")]
    public void OneOfOurOwnFilesInTheWrongPlaceIsNamedForWhatItIs(string command, string file, string purpose) =>
        Tool.Run([.. command.Split(' '), Repository.PathOf($"tests/Desktop/Released/{file}")]).Refused(Path.GetFileName(file), purpose);
}
