namespace NanoUpsampler.Link.Watching;

/// <summary>A run of outputs whose checksum is not the desktop's. Outputs count from 0 at the start of the stream.</summary>
/// <param name="FirstOutput">The first of the run.</param>
/// <param name="LastOutput">The last.</param>
/// <param name="Seconds">When the run began.</param>
/// <param name="Likeliest">The smallest error in one code that would give the board's checksum, or null if none would.</param>
internal sealed record WrongOutput(long FirstOutput, long LastOutput, double Seconds, WrongOutput.OneCode? Likeliest)
{
    public override string ToString() =>
        $"The board made a wrong output {Seconds:0.000} s in, among outputs {FirstOutput} to {LastOutput}. "
        + (Likeliest is var (output, input, boardCode, desktopCode)
            ? $"Its checksum fits output {output}, of input {input}, being {boardCode} and not {desktopCode}."
            : "Its checksum shows that more than one of them is wrong.");

    internal sealed record OneCode(long Output, long Input, int BoardCode, int DesktopCode);
}
