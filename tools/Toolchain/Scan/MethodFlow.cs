using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoUpsampler.Toolchain.Scan;

/// <summary>Follows the evaluation stack along every path through one method, for one set of arguments.</summary>
/// <remarks>A store to a local or an argument leaves that variable's type as it was, so only the stack has a state.</remarks>
internal sealed class MethodFlow(ProgramFlow program, MethodDefinition method, Value[] arguments)
{
    private readonly Dictionary<Instruction, Value[]> _stackBefore = [];
    private readonly Dictionary<Instruction, Value[]> _operands = [];
    private readonly Stack<Instruction> _pending = new();

    public MethodDefinition Method => method;

    /// <summary>The same method, given arguments of the declared types.</summary>
    public MethodFlow AsDeclared => program.Of(method);

    /// <summary>What each instruction takes from the stack, deepest first.</summary>
    public IReadOnlyDictionary<Instruction, Value[]> Operands => _operands;

    /// <summary>What it returns; null until a return has been reached.</summary>
    public Value? Returned { get; private set; }

    public IEnumerable<MethodFlow> CalleesGivenUnsigned(Instruction instruction) =>
        instruction.OpCode.FlowControl == FlowControl.Call && instruction.Operand is MethodReference callee
            ? program.CalleesGivenUnsigned(callee, _operands[instruction])
            : [];

    public void Follow()
    {
        Reach(method.Body.Instructions[0], []);
        foreach (ExceptionHandler handler in method.Body.ExceptionHandlers)
        {
            Reach(handler.HandlerStart, handler.HandlerType is ExceptionHandlerType.Catch or ExceptionHandlerType.Filter ? [default] : []);
            if (handler.FilterStart is not null)
            {
                Reach(handler.FilterStart, [default]);
            }
        }

        while (_pending.TryPop(out Instruction? instruction))
        {
            Value[] after = Execute(instruction, _stackBefore[instruction]);
            foreach (Instruction next in Successors(instruction))
            {
                Reach(next, after);
            }
        }
    }

    private static Instruction[] Successors(Instruction instruction) => (instruction.OpCode.FlowControl, instruction.Operand) switch
    {
        (FlowControl.Return or FlowControl.Throw, _) => [],
        (FlowControl.Branch, Instruction target) => [target],
        (FlowControl.Cond_Branch, Instruction target) => [target, instruction.Next],
        (FlowControl.Cond_Branch, Instruction[] targets) => [.. targets, instruction.Next],
        _ => [instruction.Next],
    };

    private static int Pops(Instruction instruction, int depth) => instruction.OpCode.StackBehaviourPop switch
    {
        StackBehaviour.Pop0 => 0,
        StackBehaviour.PopAll => depth,
        StackBehaviour.Varpop when instruction.Operand is IMethodSignature callee =>
            callee.Parameters.Count + (callee.HasThis && instruction.OpCode.Code != Code.Newobj ? 1 : 0)
                + (instruction.OpCode.Code == Code.Calli ? 1 : 0),
        StackBehaviour.Varpop => depth,

        // The other names spell out their operands, as Popref_popi_popi8 does.
        StackBehaviour named => named.ToString().Count(letter => letter == '_') + 1,
    };

    private void Reach(Instruction instruction, Value[] stack)
    {
        bool seen = _stackBefore.TryGetValue(instruction, out Value[]? known);
        Value[] joined = seen ? [.. known!.Zip(stack, (old, added) => old.Join(added))] : stack;
        if (!seen || !joined.SequenceEqual(known!))
        {
            _stackBefore[instruction] = joined;
            _pending.Push(instruction);
        }
    }

    private Value[] Execute(Instruction instruction, Value[] stack)
    {
        if (instruction.OpCode.Code == Code.Dup)
        {
            return [.. stack, stack[^1]];
        }

        int kept = stack.Length - Pops(instruction, stack.Length);
        Value[] operands = _operands[instruction] = stack[kept..];
        if (instruction.OpCode.Code == Code.Ret && operands is [Value returned])
        {
            Returned = Returned?.Join(returned) ?? returned;
        }

        return [.. stack[..kept], .. Pushes(instruction, operands)];
    }

    private Value[] Pushes(Instruction instruction, Value[] operands) => (instruction.OpCode.StackBehaviourPush, instruction.Operand) switch
    {
        (StackBehaviour.Push0, _) => [],
        (StackBehaviour.Varpush, IMethodSignature callee)
            when Value.Declared(callee.ReturnType).Type!.MetadataType == MetadataType.Void => [],
        (StackBehaviour.Varpush, MethodReference callee) => [program.ResultOf(callee, operands)],
        (_, ParameterDefinition parameter) when instruction.OpCode.Code == Code.Ldarg => [Argument(parameter)],
        (_, ParameterDefinition parameter) =>
            [PushedValue.Of(instruction, operands) with
            {
                HidesUnsigned = Argument(parameter).IsUnsigned && !Value.Declared(parameter.ParameterType).IsUnsigned,
            }],
        _ => [PushedValue.Of(instruction, operands)],
    };

    private Value Argument(ParameterDefinition parameter)
    {
        Value declared = Value.Declared(parameter.ParameterType);
        if (parameter == method.Body.ThisParameter)
        {
            return declared;
        }

        // Once the method assigns to a parameter, only the type is still the caller's.
        bool assigned = method.Body.Instructions.Any(other => other.Operand == parameter && other.OpCode.Code != Code.Ldarg);
        return assigned ? arguments[parameter.Index].Join(declared) : arguments[parameter.Index];
    }
}
