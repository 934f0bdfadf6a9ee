using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoUpsampler.Toolchain.Building;

/// <summary>How full an assembly is, known without the metadata processor.</summary>
internal static class ByteCode
{
    /// <summary>Methods are found by 16-bit offsets. The metadata processor refuses an assembly with more.</summary>
    public const int MostBytes = ushort.MaxValue;

    private const int BytesOfAHandler = 12;

    /// <summary>The bytes of byte code in the .pe that this .NET assembly converts to.</summary>
    public static int Count(byte[] assembly)
    {
        using var image = new MemoryStream(assembly);
        using var module = ModuleDefinition.ReadModule(image);
        return module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody).Sum(method => Count(method.Body));
    }

    /// <summary>Keeps a third of each assembly free for users' changes. Debug is the larger build, and Visual Studio's default.</summary>
    public static void RequireRoom(string assemblyName, int debugBytes)
    {
        if (debugBytes > MostBytes * 2 / 3)
        {
            throw new CheckFailedException(
                $"{assemblyName} has {debugBytes:N0} bytes of byte code in Debug, over two thirds of the {MostBytes:N0} that fit. "
                + "Move a part of it to an assembly of its own.");
        }
    }

    // A method's handlers follow its code, and then their count.
    private static int Count(MethodBody body) =>
        body.Instructions.Sum(Count) + (body.HasExceptionHandlers ? (body.ExceptionHandlers.Count * BytesOfAHandler) + 1 : 0);

    // Tokens and long jumps shrink from 4 bytes to 2, and a switch's length to 1.
    private static int Count(Instruction instruction) => instruction.OpCode.OperandType switch
    {
        OperandType.InlineSwitch => instruction.OpCode.Size + 1 + (2 * ((Instruction[])instruction.Operand).Length),
        OperandType.InlineBrTarget or OperandType.InlineString or OperandType.InlineMethod or OperandType.InlineType
            or OperandType.InlineField => instruction.OpCode.Size + 2,
        _ => instruction.GetSize(),
    };
}
