using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoUpsampler.Toolchain.Scan;

/// <summary>Rejects overflow checks, which nanoCLR does not make.</summary>
internal static class CheckedArithmeticRule
{
    public static IEnumerable<Finding> Check(MethodDefinition method) =>
        method.Body.Instructions.Where(instruction => ChecksOverflow(instruction.OpCode)).Select(instruction =>
            Finding.At(method, instruction, Rule.CheckedArithmetic,
                "checked arithmetic wraps silently on nanoCLR; test the range yourself"));

    // The compiler itself emits conv.ovf.i for an array index or length of 64 bits.
    private static bool ChecksOverflow(OpCode opCode) =>
        opCode.Name.Contains(".ovf", StringComparison.Ordinal) && opCode.Code is not (Code.Conv_Ovf_I or Code.Conv_Ovf_I_Un);
}
