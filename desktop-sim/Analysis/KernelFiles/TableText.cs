using System.Text;

namespace NanoUpsampler.Analysis;

/// <summary>A table as source code. Its name is the user's text, so it appears only as an escaped literal, never in a comment.</summary>
internal static class TableText
{
    private const int WeightsPerRow = 8;

    /// <summary>A whole file that takes the place of firmware/UserKernel.cs.</summary>
    public static string CSharp(KernelTable table) => $$"""
        // Written by 'upsampler table'. Save it as firmware/UserKernel.cs, then build and flash.
        // {{table.Taps}} taps a phase; weights in time order, with {{KernelTable.One}} for 1.0.
        namespace NanoUpsampler.Firmware
        {
            internal static class UserKernel
            {
                public static KernelTable Build() => new KernelTable("{{CSharpText(table.Name)}}", {{table.Factor}}, new int[]
                {
        {{Rows(table, new string(' ', 12))}},
                }, {{table.DelayHalves}});
            }
        }

        """;

    public static string C(KernelTable table) => $$"""
        // Written by 'upsampler table'. Weights are in time order:
        // output[k * FACTOR + phase] = sum over age of impulse[age * FACTOR + phase] * input[k - age] / ONE.
        // Sum in 64 bits, and take weights past the end as 0.
        #include <stdint.h>

        #define KERNEL_NAME "{{CText(table.Name)}}"
        #define KERNEL_FACTOR {{table.Factor}}
        #define KERNEL_TAPS {{table.Taps}}
        #define KERNEL_LENGTH {{table.Length}}
        #define KERNEL_ONE {{KernelTable.One}}
        #define KERNEL_DELAY_HALF_OUTPUTS {{table.DelayHalves}}

        static const int32_t kernel_impulse[KERNEL_LENGTH] = {
        {{Rows(table, "    ")}},
        };

        """;

    /// <summary>The weights in time order, with commas between them, on lines of a readable length.</summary>
    public static string Rows(KernelTable table, string indent) =>
        string.Join(",\n", table.Impulse().Chunk(WeightsPerRow).Select(row => indent + string.Join(", ", row)));

    private static string CSharpText(string text) => string.Concat(text.Select(unit => IsPlain(unit) ? $"{unit}" : $"\\u{(int)unit:X4}"));

    // Octal, since a hexadecimal escape would swallow the letters after it.
    private static string CText(string text) => string.Concat(Encoding.UTF8.GetBytes(text)
        .Select(unit => IsPlain((char)unit) ? $"{(char)unit}" : "\\" + Convert.ToString(unit, 8).PadLeft(3, '0')));

    // Two question marks start a trigraph in C.
    private static bool IsPlain(char letter) => letter is >= ' ' and <= '~' and not ('"' or '\\' or '?');
}
