using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoUpsampler.Toolchain.Scan;

/// <summary>Rejects a jump table whose length does not fit the byte that the metadata processor cuts it down to.</summary>
internal static class LongSwitchRule
{
    public static IEnumerable<Finding> Check(MethodDefinition method) => method.Body.Instructions
        .Where(instruction => instruction.Operand is Instruction[] { Length: > byte.MaxValue })
        .Select(instruction =>
            Finding.At(method, instruction, Rule.LongSwitch, "a switch over more than 255 values goes astray on nanoCLR; use an array"));
}
