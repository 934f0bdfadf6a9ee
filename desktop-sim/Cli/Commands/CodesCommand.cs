using System.CommandLine;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli.Commands;

internal static class CodesCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new ExampleCommand(
            "codes",
            "The bare integer path as a filter: unsigned codes on standard input, and for each, 'factor' codes out, one a line. "
                + "It is causal.",
            "codes --kernel linear --factor 4 < adc.txt > dac.txt",
            "codes --kernel lagrange8 --in-bits 16 --out-bits 16 --bias mid --json < codes.txt");
        var kernel = new KernelOptions(command);
        var scaling = new ScalingOptions(command);
        var inBits = CommonOptions.Number("--in-bits", "N", "The width of the input codes [default: 12]", Scaling.MinBits, Scaling.MaxBits);
        int usualOutBits = Compiled.Settings.UsesI2s ? 16 : 8;
        var outBits = CommonOptions.Number(
            "--out-bits", "N", $"The width of the output codes [default: {usualOutBits}]", Scaling.MinBits, Scaling.MaxBits);
        var json = CommonOptions.Json();
        command.Options.Add(inBits);
        command.Options.Add(outBits);
        command.Options.Add(json);
        command.SetAction(parsed =>
        {
            var upsampler = Upsampler.Create(
                kernel.Resolve(parsed, terminal).Table,
                scaling.Resolve(parsed, parsed.GetValue(inBits) ?? Settings.AdcBits, parsed.GetValue(outBits) ?? usualOutBits));
            if (parsed.GetValue(json))
            {
                ushort[] codes = [.. Filter(upsampler, terminal)];
                double gain = ScalingOptions.GainOf(upsampler.GainPpm);
                int inputSamples = codes.Length / upsampler.Factor;
                terminal.WriteJson(new { inputSamples, OutputSamples = codes.Length, upsampler.Clipped, gain, codes });
                return ExitCode.Done;
            }

            foreach (int code in Filter(upsampler, terminal))
            {
                terminal.Out.WriteLine(code);
            }

            if (upsampler.Clipped > 0)
            {
                terminal.Warn($"{upsampler.Clipped} outputs were clipped.");
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static IEnumerable<ushort> Filter(Upsampler upsampler, Terminal terminal)
    {
        var reader = new CodeReader(terminal.In, upsampler.Scaling.InBits, terminal.Out.Flush);
        ushort[] outputs = new ushort[upsampler.Factor];
        while (reader.Read() is int code)
        {
            terminal.Interrupt.ThrowIfCancellationRequested();
            upsampler.Push(code, outputs);
            foreach (ushort output in outputs)
            {
                yield return output;
            }
        }
    }
}
