using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Board;

/// <summary>A copy of shared/ and firmware/ in which each straight run of IL first tells the <see cref="Meter"/> its length.</summary>
internal sealed class MeteredCode : AssemblyLoadContext
{
    private static readonly Assembly[] Originals = [typeof(Upsampler).Assembly, typeof(Firmware.Program).Assembly];
    private static readonly MeteredCode Copy = new();

    /// <summary>The metered twin of one of the board's types.</summary>
    public static Type Of(Type type) => Copy.LoadFromAssemblyName(type.Assembly.GetName()).GetType(type.FullName!, throwOnError: true)!;

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (Array.Find(Originals, original => original.GetName().Name == assemblyName.Name) is not Assembly original)
        {
            return null;
        }

        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(Path.GetDirectoryName(original.Location));
        using var module = ModuleDefinition.ReadModule(original.Location, new ReaderParameters { AssemblyResolver = resolver });
        MethodReference count = module.ImportReference(typeof(Meter).GetMethod(nameof(Meter.Count)));
        foreach (MethodDefinition method in module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody))
        {
            Weave(method.Body, count);
        }

        using var image = new MemoryStream();
        module.Write(image);
        image.Position = 0;
        return LoadFromStream(image);
    }

    private static void Weave(Mono.Cecil.Cil.MethodBody body, MethodReference count)
    {
        body.SimplifyMacros();
        ILProcessor editor = body.GetILProcessor();
        foreach (List<Instruction> run in StraightRuns(body))
        {
            // The run's first instruction becomes the first of the count, so that jumps to it still arrive.
            Instruction first = run[0];
            Instruction moved = Instruction.Create(OpCodes.Nop);
            int allocations = run.Count(Allocates);
            int surcharge = run.Sum(CallCost) + (allocations * Cost.Allocation);
            (moved.OpCode, moved.Operand, first.OpCode, first.Operand) = (first.OpCode, first.Operand, OpCodes.Ldc_I4, run.Count);
            Instruction[] additions =
            [
                moved, editor.Create(OpCodes.Call, count),
                editor.Create(OpCodes.Ldc_I4, allocations), editor.Create(OpCodes.Ldc_I4, surcharge),
            ];
            foreach (Instruction added in additions)
            {
                editor.InsertAfter(first, added);
            }
        }
    }

    // A run ends at a call too, so that a driver sees the time of just what came before it.
    private static List<List<Instruction>> StraightRuns(Mono.Cecil.Cil.MethodBody body)
    {
        HashSet<Instruction> entries =
        [
            .. body.Instructions.SelectMany(instruction =>
                instruction.Operand switch { Instruction one => [one], Instruction[] many => many, _ => [] }),
            .. body.ExceptionHandlers.Select(handler => handler.TryStart),
        ];
        var runs = new List<List<Instruction>>();
        foreach (Instruction instruction in body.Instructions)
        {
            if (entries.Contains(instruction) || instruction.Previous?.OpCode.FlowControl is not (FlowControl.Next or FlowControl.Meta))
            {
                runs.Add([]);
            }

            runs[^1].Add(instruction);
        }

        return runs;
    }

    // On the board a string literal is allocated each time that it is loaded.
    private static bool Allocates(Instruction instruction) =>
        instruction.OpCode.Code is Code.Newobj or Code.Newarr or Code.Box or Code.Ldstr;

    // The virtual drivers charge for themselves, and what is left of mscorlib on these paths is native.
    private static int CallCost(Instruction instruction) =>
        instruction is { OpCode.FlowControl: FlowControl.Call, Operand: MethodReference callee }
        ? callee.DeclaringType.Scope.Name switch
        {
            "NanoUpsampler.Esp32" => 0,
            var scope when scope.StartsWith("NanoUpsampler.", StringComparison.Ordinal) => Cost.Call,
            _ => Cost.NativeCall,
        }
        : 0;
}
