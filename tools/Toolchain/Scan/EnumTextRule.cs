using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoUpsampler.Toolchain.Scan;

/// <summary>Rejects an enum's text, which on nanoCLR is its number. Once boxed, an enum may only be compared.</summary>
internal static class EnumTextRule
{
    private static readonly string[] Comparisons = ["Equals", "GetHashCode", "HasFlag", "AreEqual", "AreNotEqual"];

    public static IEnumerable<Finding> Check(MethodFlow flow) =>
        flow.Operands.Where(use => CallsToString(use.Key) || (use.Value.Any(value => value.IsBoxedEnum) && !OnlyCompares(use.Key)))
            .Select(use => Finding.At(flow.Method, use.Key, Rule.EnumAsText,
                "an enum's text is its number on nanoCLR; name it with a switch, or cast it to int"));

    private static bool CallsToString(Instruction instruction) =>
        instruction.Operand is MethodReference { Name: "ToString" }
        && instruction.Previous is { OpCode.Code: Code.Constrained, Operand: TypeReference receiver }
        && Value.IsEnum(receiver);

    private static bool OnlyCompares(Instruction instruction) =>
        instruction.Operand is MethodReference method && Comparisons.Contains(method.Name);
}
