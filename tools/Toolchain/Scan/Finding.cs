using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoUpsampler.Toolchain.Scan;

internal enum Rule
{
    Generics,
    MultiDimensionalArray,
    Pointer,
    CheckedArithmetic,
    EnumAsText,
    UnsignedInSignedArithmetic,
    StaticConstructorOrder,
    LongSwitch,
}

/// <summary>One place that breaks a rule. The place is a file and line where the symbols give one.</summary>
internal sealed record Finding(Rule Rule, string Member, string? Place, string Message)
{
    public static Finding In(IMemberDefinition member, Rule rule, string message) => new(rule, NameOf(member), null, message);

    public static Finding At(MethodDefinition method, Instruction instruction, Rule rule, string message)
    {
        SequencePoint? point = method.DebugInformation.SequencePoints
            .LastOrDefault(point => !point.IsHidden && point.Offset <= instruction.Offset);
        return new Finding(rule, NameOf(method), point is null ? null : $"{point.Document.Url}({point.StartLine})", message);
    }

    public override string ToString() => Place is null ? $"{Member}: {Message}" : $"{Place}: {Member}: {Message}";

    private static string NameOf(IMemberDefinition member) =>
        member is TypeDefinition ? member.Name : $"{member.DeclaringType.Name}.{member.Name}";
}
