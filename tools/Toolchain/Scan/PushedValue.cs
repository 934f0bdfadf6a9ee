using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoUpsampler.Toolchain.Scan;

/// <summary>The value that nanoCLR pushes for an instruction, other than an argument or the result of a call.</summary>
/// <remarks>The instruction is in its long form: ldloc for ldloc.0, ldc.i4 for ldc.i4.s.</remarks>
internal static class PushedValue
{
    public static Value Of(Instruction instruction, Value[] operands) => instruction.OpCode.Code switch
    {
        Code.Ldloc => Value.Declared(((VariableReference)instruction.Operand).VariableType),
        Code.Ldfld or Code.Ldsfld => Value.Declared(((FieldReference)instruction.Operand).FieldType),
        Code.Ldloca => AddressOf(((VariableReference)instruction.Operand).VariableType),
        Code.Ldarga => AddressOf(((ParameterReference)instruction.Operand).ParameterType),
        Code.Ldflda or Code.Ldsflda => AddressOf(((FieldReference)instruction.Operand).FieldType),
        Code.Ldelema => AddressOf((TypeReference)instruction.Operand) with { IsElementAddress = true },
        Code.Newarr => new Value { Type = new ArrayType((TypeReference)instruction.Operand) },
        Code.Castclass or Code.Isinst or Code.Unbox_Any or Code.Ldobj or Code.Ldelem_Any =>
            Value.Declared((TypeReference)instruction.Operand),
        Code.Box => new Value { IsBoxedEnum = Value.IsEnum((TypeReference)instruction.Operand) },
        (>= Code.Ldelem_I1 and <= Code.Ldelem_Ref) or (>= Code.Ldind_I1 and <= Code.Ldind_Ref) => operands[0].Target,
        Code.Ldlen => new Value { IsUnsigned = true, TopBitClear = true },
        Code.Ldc_I4 => new Value { TopBitClear = (int)instruction.Operand >= 0 },
        Code.Ldc_I8 => new Value { TopBitClear = (long)instruction.Operand >= 0 },

        Code.Ldc_R4 or Code.Ldc_R8 or Code.Conv_R4 or Code.Conv_R8 or Code.Conv_R_Un => new Value { IsReal = true },
        Code.Conv_U1 or Code.Conv_U2 => new Value { TopBitClear = true },
        Code.Conv_U4 or Code.Conv_U => new Value { IsUnsigned = true },
        Code.Conv_U8 => new Value { IsUnsigned = true, TopBitClear = !operands[0].IsReal },
        Code.Conv_I8 => new Value { TopBitClear = operands[0].TopBitClear },

        // Arithmetic works in place, so the result has the left operand's type.
        >= Code.Add and <= Code.Not => new Value
        {
            IsUnsigned = operands[0].IsUnsigned,
            IsReal = operands[0].IsReal,
            TopBitClear = LeavesTopBitClear(instruction, operands[0], operands[^1]),
        },
        _ => default,
    };

    private static Value AddressOf(TypeReference type) => new() { Type = new ByReferenceType(type) };

    private static bool LeavesTopBitClear(Instruction instruction, Value left, Value right) => instruction.OpCode.Code switch
    {
        Code.And or Code.Rem_Un => left.TopBitClear || right.TopBitClear,
        Code.Or or Code.Xor or Code.Div => left.TopBitClear && right.TopBitClear,
        Code.Div_Un => left.TopBitClear,

        // An unsigned operand is either small or reported here, and one report is enough.
        Code.Shr or Code.Rem => left.TopBitClear || left.IsUnsigned,

        // The compiler masks every count but a constant one, so a constant just before the shift is the count.
        Code.Shr_Un => left.TopBitClear || instruction.Previous is { OpCode.Code: Code.Ldc_I4, Operand: > 0 },
        _ => false,
    };
}
