using System.CommandLine;
using NanoUpsampler.Analysis;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;
using NanoUpsampler.Plots;

namespace NanoUpsampler.Cli.Commands;

internal sealed class CompareCommand
{
    private const double DefaultRateHz = 200;

    private readonly Option<string?> _signal = new("--signal")
    {
        HelpName = "SPEC",
        Description = $"{TestSignal.Forms} [default: {TestSignal.Classic}]",
    };
    private readonly Option<double?> _rate = CommonOptions.Number(
        "--rate", "HZ", $"The rate of the kernels' input [default: {DefaultRateHz}, or a file's own over the factor]", 0.001, 1e12);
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

        Kernel? own = _kernel.GivenKernel(parsed) is null ? null : _kernel.Resolve(parsed, _terminal);
        string? ownName = own is null ? null : KernelText.Printable(_kernel.FilePath(parsed) ?? own.Name);
        int factor = own?.Factor ?? _kernel.GivenFactor(parsed) ?? KernelOptions.DefaultFactor;
        var kernelSet = new KernelSet(factor);
        if (own is not null && ownName is not null)
        {
            kernelSet.Add(ownName, own.Table);
        }

        using AtomicFile? page = DrawnFile.Html(parsed.GetValue(_report), _input.Path(parsed), _kernel.FilePath(parsed));
        using SignalFile? file = _input.OpenIfGiven(parsed, _terminal);
        Comparison comparison = file is null ? OnSignal(parsed, kernelSet, factor) : OnFile(parsed, file, kernelSet, factor);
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
        double rateHz = parsed.GetValue(_rate) ?? DefaultRateHz;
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
        double? ownHz = file.RateHz ?? (wanted.RateHz * Math.Min((double)file.Frames / wanted.Samples, 1));
        if (ownHz / wanted.RateHz is not double step || Math.Abs(Math.IEEERemainder(step, 1)) <= 1e-6 * step)
        {
            return LoudestPart.Choose(Reading(wanted));
        }

        _terminal.Warn($"the file has {ownHz:G7} samples a second and the outputs {wanted.RateHz:G7}, "
            + "so the band-limited curve through its samples is taken as the original.");
        return LoudestPart.ChooseResampled(Reading(file.ReadChannel(_input.Channel(parsed), ownHz)), step);
    }

    private Func<double[], int> Reading(ChannelReader channel) => block =>
    {
        _terminal.Interrupt.ThrowIfCancellationRequested();
        return channel.Read(block);
    };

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
