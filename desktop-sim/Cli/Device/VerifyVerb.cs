using System.CommandLine;
using NanoUpsampler.Link;
using NanoUpsampler.Link.Verifying;

namespace NanoUpsampler.Cli.Device;

internal static class VerifyVerb
{
    public static Command Create(DeviceOptions device)
    {
        var command = new ExampleCommand(
            "verify",
            "Sends test vectors through every kernel on the board, and compares each code with the desktop's. "
                + "The output pauses for each vector; the settings stay.",
            "device --port /dev/ttyUSB1 verify",
            "device --port tcp:127.0.0.1:5025 verify --json");
        command.SetAction(parsed =>
        {
            using ScpiClient scpi = device.Connect(parsed);
            var board = new RemoteBoard(scpi);
            Settings settings = board.ReadSettings();
            var available = BoardKernels.Of(board);
            if (available.Unknown.Count > 0)
            {
                device.Terminal.Warn($"not verified, since this upsampler does not have them: {string.Join(", ", available.Unknown)}.");
            }

            List<TestVector> plan = TestVectors.For(available, settings);
            Verification result;
            using (var progress = Progress.Start(device.Terminal, "Verifying", plan.Count))
            {
                result = Verification.Run(board, settings, plan, () => progress.Advance(1));
            }

            Show(device, parsed, scpi.Identity, result, available.Unknown);
            return result.Passed ? ExitCode.Done : ExitCode.CheckFailed;
        });
        return command;
    }

    private static void Show(DeviceOptions device, ParseResult parsed, string identity, Verification result, IReadOnlyList<string> skipped)
    {
        string[] kernels = [.. result.Vectors.Select(vector => vector.Settings.Kernel).Distinct()];
        string[] faults = [.. Faults(result)];
        var (last, _, adcCodes) = result.Vectors[^1];
        var (bias, gain) = (last.BiasText, last.GainText);
        var json = new
        {
            identity,
            result.Passed,
            faults,
            FirstDifference = result.Difference is var (output, boardCode, desktopCode)
                ? new { last.Kernel, last.Factor, bias, gain, last.Scaling.OutBits, adcCodes, output, boardCode, desktopCode }
                : null,
            Vectors = result.Vectors.Count,
            result.Codes,
            CorrectedCodes = result.RawCodes.Length,
            kernels,
            skipped,
        };
        device.Print(parsed, json, text =>
        {
            text.WriteLine($"Board    {identity}");
            text.WriteLine($"Checked  {result.Codes} codes, from {result.Vectors.Count} vectors through {kernels.Length} kernels");
            if (result.RawCodes.Length > 0)
            {
                text.WriteLine($"         and {result.RawCodes.Length} through the calibration");
            }

            text.WriteLine(result.Passed
                ? "PASSED   Every code is the desktop's, and the settings are as they were."
                : $"FAILED   {string.Join($"{text.NewLine}         ", faults)}");
        });
    }

    private static IEnumerable<string> Faults(Verification result)
    {
        if (result.Difference is Difference difference)
        {
            TestVector vector = result.Vectors[^1];
            yield return $"With {vector.Settings.DescribeArithmetic()}: {difference}.";
            yield return $"The console repeats it with: {RemoteBoard.ProcessQuery(vector.Settings, vector.AdcCodes)}";
        }

        if (result.CorrectionDifference is var (index, boardCode, desktopCode))
        {
            yield return $"The calibration makes {boardCode} of ADC code {result.RawCodes[index]} on the board, "
                + $"and {desktopCode} on the desktop.";
        }

        if (result.StraySettings is Settings stray)
        {
            yield return $"The settings changed meanwhile, to {stray}. They have been put back.";
        }
    }
}
