using System.CommandLine;
using NanoUpsampler.Analysis;
using NanoUpsampler.Board;
using NanoUpsampler.Board.Running;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;
using NanoUpsampler.Plots;

namespace NanoUpsampler.Cli.Commands;

internal sealed class CompareCommand
{
    private readonly Option<string?> _signal = new("--signal")
    {
        HelpName = "SPEC",
        Description = $"{TestSignal.Forms} [default: {TestSignal.Classic}]",
    };
    private readonly Option<double?> _rate = CommonOptions.Number(
        "--rate", "HZ", $"The kernels' input rate [default: {Compiled.Settings.RateHz}, or a file's own over the factor]", 0.001, 1e12);
    private readonly Option<string?> _report = new("--report")
    {
        HelpName = "HTML",
        Description = "Also write one self-contained page with the plots",
    };
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Terminal _terminal;
    private readonly InputOptions _input;
    private readonly KernelOptions _kernel;

    private CompareCommand(Command command, Terminal terminal)
    {
        _terminal = terminal;
        command.Options.Add(_signal);
        command.Options.Add(_rate);
        _kernel = new KernelOptions(command, kernelDescription: "A kernel file or a list of FIR coefficients, "
            + "to rank beside the built-in kernels");
        command.Options.Add(_report);
        command.Options.Add(_json);
        _input = new InputOptions(command, required: false, withChannel: true);
    }

    public static Command Create(Terminal terminal)
    {
        var command = new ExampleCommand(
            "compare",
            "Keeps every factor-th sample of a signal, interpolates it back with every kernel, ranks them by error, and recommends one.",
            "compare --signal sine:50 --rate 200 --factor 5",
            "compare recording.wav --factor 4 --report report.html",
            "compare --signal chirp:1:50 --kernel mine.json");
        command.SetAction(new CompareCommand(command, terminal).Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        if (_input.Path(parsed) is not null && parsed.GetValue(_signal) is not null)
        {
            throw new InputException("Give a file or --signal, not both.");
        }

        if (_kernel.GivenKernel(parsed) is null && _kernel.GivenModifier(parsed) is string modifier)
        {
            throw new InputException($"{modifier} applies to --kernel, and none was given. The compensated kernels are always compared.");
        }

        bool hasCompiledTable = Compiled.Table is KernelTable table && table.Factor == (_kernel.GivenFactor(parsed) ?? table.Factor);
        Kernel? own = _kernel.GivenKernel(parsed) is not null || hasCompiledTable ? _kernel.Resolve(parsed, _terminal) : null;
        string? ownName = own is null ? null : KernelText.Printable(_kernel.FilePath(parsed) ?? own.Name);
        int factor = own?.Factor ?? _kernel.GivenFactor(parsed) ?? Compiled.Settings.Factor;
        var kernelSet = new KernelSet(factor);
        if (own is not null && ownName is not null)
        {
            kernelSet.Add(ownName, own.Table);
        }

        using AtomicFile? page = DrawnFile.Html(parsed.GetValue(_report), _input.Path(parsed), _kernel.FilePath(parsed));
        using SignalFile? file = _input.OpenIfGiven(parsed, _terminal);
        Comparison comparison = file is null ? OnSignal(parsed, kernelSet, factor) : OnFile(parsed, file, kernelSet, factor);
        comparison = comparison with { RateAdvice = RateAdvice(comparison) };
        page?.WriteText(ReportPage.Of(comparison, ownName));
        page?.Commit();
        if (parsed.GetValue(_json))
        {
            WriteJson(comparison);
        }
        else
        {
            WriteText(comparison, page?.Path);
        }

        return ExitCode.Done;
    }

    private Comparison OnSignal(ParseResult parsed, KernelSet kernelSet, int factor)
    {
        var signal = TestSignal.Parse(parsed.GetValue(_signal) ?? TestSignal.Classic);
        double rateHz = parsed.GetValue(_rate) ?? Compiled.Settings.RateHz;
        if (signal.HighestFundamentalHz >= rateHz / 2)
        {
            _terminal.Warn(
                $"{signal.HighestFundamentalHz} Hz is not below half of --rate {rateHz}, so it aliases, and no kernel can bring it back.");
        }

        var reference = ReferenceSignal.Generated(signal, rateHz, factor);
        return new(signal.Spec, rateHz, reference, kernelSet, kernelSet.Rank(reference, _terminal.Interrupt), null);
    }

    private Comparison OnFile(ParseResult parsed, SignalFile file, KernelSet kernelSet, int factor)
    {
        ChannelReader channel = file.ReadChannel(_input.Channel(parsed), parsed.GetValue(_rate) * factor);
        LoudestPart part = ChoosePart(parsed, file, channel);
        var reference = ReferenceSignal.Recorded(part.Samples, factor, kernelSet.Tables);
        string source = Path.GetFileName(file.Path) + (file.ChannelNames.Count > 1 ? $" ({channel.Name})" : "");
        Score[] ranking = kernelSet.Rank(reference, _terminal.Interrupt);
        return new(KernelText.Printable(source), channel.RateHz / factor, reference, kernelSet, ranking, part);
    }

    // The reader joins a file's samples with straight lines, against which linear would be perfect.
    private LoudestPart ChoosePart(ParseResult parsed, SignalFile file, ChannelReader wanted)
    {
        double? ownHz = InputOptions.OwnRateHz(file, wanted);
        if (ownHz / wanted.RateHz is not double step || Math.Abs(Math.IEEERemainder(step, 1)) <= 1e-6 * step)
        {
            return LoudestPart.Choose(InputOptions.Blocks(wanted, _terminal));
        }

        _terminal.Warn($"the file has {ownHz:G7} samples a second and the outputs {wanted.RateHz:G7}, "
            + "so the band-limited curve through its samples is taken as the original.");
        return LoudestPart.ChooseResampled(InputOptions.Blocks(file.ReadChannel(_input.Channel(parsed), ownHz), _terminal), step);
    }

    // What the firmware says of this rate, with the kernel that is recommended for it. Null if the on-chip DAC will do.
    private static string? RateAdvice(Comparison comparison)
    {
        if (comparison.RateHz is not double rateHz)
        {
            return null;
        }

        var (name, table) = (comparison.Picks.ForBoard.Name, comparison.Picks.ForBoard.Table);
        bool isBuiltIn = Kernels.Names().Contains(name);
        Settings wanted = Compiled.Settings with
        {
            Kernel = isBuiltIn ? name : Settings.UserKernel,
            Factor = table.Factor,
            RateHz = BoardOptions.WholeRateHz(rateHz),
        };
        RateEstimate Over(bool usesI2s) =>
            RateEstimate.For(VirtualBoard.OptionsFor(wanted with { UsesI2s = usesI2s }, isBuiltIn ? null : table));
        if (Over(usesI2s: false) is not { Refusal: not null } dac)
        {
            return null;
        }

        RateEstimate i2s = Over(usesI2s: true);
        string overI2s = i2s.Refusal is null ? "Over I2S it holds this rate."
            : i2s.HighestHz > dac.HighestHz ? $"Over I2S the nearest rate that it holds is {i2s.NearestHz} Hz."
            : "I2S is no faster.";
        return $"With {name}, the virtual esp32 board holds at most {dac.HighestHz} Hz in through its on-chip DAC. {overI2s}"
            + (i2s.Refusal is null ? "" : " For a file, 'upsampler convert' has no such limit.");
    }

    private void WriteJson(Comparison comparison) => _terminal.WriteJson(new
    {
        comparison.Source,
        comparison.RateHz,
        comparison.Reference.Factor,
        Stretch = comparison.Part is LoudestPart used ? new { FirstSample = used.First + 1, Samples = used.Samples.Length } : null,
        Kernels = comparison.Ranking.Select(score => new
        {
            Kernel = score.Name,
            score.Thd,
            score.SquaredError,
            score.SnrDb,
            score.ImageRejectionDb,
            score.DroopDb,
            Delay = score.Table.DelayOutputs(),
            score.Table.Taps,
            score.SameAs,
        }),
        Skipped = comparison.KernelSet.Skipped.Select(skipped => new { skipped.Kernel, skipped.Reason }),
        Notes = comparison.Notes(),
        Recommended = comparison.Picks.ForBoard.Name,
        RecommendedFor16Bits = comparison.Picks.ForSixteenBits.Name,
        Recommendation = string.Join(' ', comparison.Advice()),
    });

    private void WriteText(Comparison comparison, string? pagePath)
    {
        TextWriter text = _terminal.Out;
        text.WriteLine(comparison.Title);
        text.WriteLine();
        TextTable.Write(text, Comparison.Headings, comparison.Rows);
        string[] written = pagePath is null ? [] : [$"Wrote {pagePath}."];
        string[] lines = ["", .. comparison.Notes(), .. written, "", .. comparison.Advice()];
        Array.ForEach(lines, text.WriteLine);
    }
}
