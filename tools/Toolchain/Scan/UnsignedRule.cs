using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoUpsampler.Toolchain.Scan;

/// <summary>Rejects an unsigned value that reaches an instruction where nanoCLR goes by the value's type instead of the opcode.</summary>
/// <remarks>Comparisons, division and the instructions that ignore sign are the same on both runtimes.</remarks>
internal static class UnsignedRule
{
    private const string Advice = "on nanoCLR a cast between uint and int or ulong and long changes nothing, "
        + "a result takes its left operand's type, and widening a byte, ushort, char or uint to long gives an unsigned value; "
        + "put a signed operand on the left, or keep the value in a signed field";

    public static IEnumerable<Finding> Check(MethodFlow flow) =>
        Misuses(flow, []).Select(misuse =>
            Finding.At(flow.Method, misuse.Instruction, Rule.UnsignedInSignedArithmetic,
                $"an unsigned value reaches {misuse.Use}: {Advice}"));

    private static IEnumerable<(Instruction Instruction, string Use)> Misuses(MethodFlow flow, MethodFlow[] callers)
    {
        foreach ((Instruction instruction, Value[] operands) in flow.Operands)
        {
            if (SignedUse(instruction, operands) is string use)
            {
                yield return (instruction, use);
            }

            // An argument keeps its type, so the caller answers for what goes wrong only because of what it passed.
            foreach (MethodFlow callee in flow.CalleesGivenUnsigned(instruction).Except([flow, .. callers]))
            {
                IEnumerable<Instruction> wrongAnyway = Misuses(callee.AsDeclared, [flow, .. callers]).Select(misuse => misuse.Instruction);
                foreach ((_, string inner) in Misuses(callee, [flow, .. callers]).ExceptBy(wrongAnyway, misuse => misuse.Instruction))
                {
                    yield return (instruction, $"{inner}, through {callee.Method.Name}");
                }
            }
        }
    }

    private static string? SignedUse(Instruction instruction, Value[] operands) => (instruction.OpCode.Code, operands) switch
    {
        (Code.Shr, [{ MayBeMisread: true }, _]) => "a signed >>",
        (Code.Rem, [{ MayBeMisread: true }, _] or [{ IsUnsigned: true }, { TopBitClear: false }]) => "a signed %",
        (Code.Conv_I8, [{ MayBeMisread: true }]) => "a widening to long",
        (Code.Conv_R4 or Code.Conv_R8, [{ MayBeMisread: true }]) => "a conversion to floating point",

        // Unlike every other store, this one changes the type of a local or field for good.
        (Code.Stind_I4 or Code.Stind_I8, [{ IsElementAddress: false } address, { IsUnsigned: true }]) when !address.Target.IsUnsigned =>
            "a signed variable by ref or out, which then stays unsigned",
        _ when operands.Skip(IsInstanceCall(instruction) ? 1 : 0).Any(operand => operand.HidesUnsigned) =>
            "a signed variable by ref or out",
        _ => null,
    };

    private static bool IsInstanceCall(Instruction instruction) =>
        instruction is { OpCode.Code: not Code.Newobj, Operand: MethodReference { HasThis: true } };
}
