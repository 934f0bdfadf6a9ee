using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace NanoUpsampler.Toolchain.Scan;

/// <summary>Follows values through calls, into libraries too: nanoCLR converts no argument or result to its declared type.</summary>
internal sealed class ProgramFlow(IReadOnlyList<MethodDefinition> methods)
{
    // Declared as int, but the ESP32's native code returns the count as a uint.
    private static readonly string[] UnsignedCounts = ["System.IO.Ports.SerialPort.get_BytesToRead", "System.IO.Ports.SerialPort.Read"];

    private readonly Dictionary<(MethodDefinition Method, string Arguments), MethodFlow> _flows = [];
    private readonly ILookup<string, MethodDefinition> _virtualsByName =
        methods.Where(method => method.IsVirtual).ToLookup(method => method.Name.Split('.')[^1]);
    private readonly MethodReference[] _delegateTargets =
    [
        .. methods.SelectMany(method => method.Body.Instructions)
            .Where(instruction => instruction.OpCode.Code is Code.Ldftn or Code.Ldvirtftn)
            .Select(instruction => (MethodReference)instruction.Operand),
    ];

    public MethodFlow Of(MethodDefinition method) => Of(method, DeclaredArguments(method));

    public Value ResultOf(MethodReference callee, Value[] operands)
    {
        Value declared = Value.Declared(callee.ReturnType);
        if (!IsWideSigned(declared))
        {
            return declared;
        }

        if (UnsignedCounts.Contains($"{callee.DeclaringType.FullName}.{callee.Name}"))
        {
            return declared with { IsUnsigned = true, TopBitClear = true };
        }

        Value[] arguments = Arguments(callee, operands);
        Value[] results = [.. Targets(callee).Select(target => Of(target, arguments).Returned ?? declared)];
        return results.Length == 0 ? declared : results.Aggregate((all, result) => all.Join(result));
    }

    /// <summary>The methods that a call may reach, if it passes an unsigned value for a signed parameter.</summary>
    public IEnumerable<MethodFlow> CalleesGivenUnsigned(MethodReference callee, Value[] operands)
    {
        Value[] arguments = Arguments(callee, operands);
        return arguments.SequenceEqual(DeclaredArguments(callee)) ? [] : Targets(callee).Select(target => Of(target, arguments));
    }

    private static bool IsWideSigned(Value declared) =>
        !declared.IsUnsigned && (declared.Type!.MetadataType is MetadataType.Int32 or MetadataType.Int64 || Value.IsEnum(declared.Type));

    private static Value[] DeclaredArguments(MethodReference method) =>
        [.. method.Parameters.Select(parameter => Value.Declared(parameter.ParameterType))];

    private static Value[] Arguments(MethodReference callee, Value[] operands) =>
    [
        .. DeclaredArguments(callee).Zip(
            operands.TakeLast(callee.Parameters.Count),
            (declared, given) => given.IsUnsigned && IsWideSigned(declared)
                ? declared with { IsUnsigned = true, TopBitClear = given.TopBitClear }
                : declared),
    ];

    private static bool SameSignature(MethodReference one, MethodReference other) =>
        one.ReturnType.FullName == other.ReturnType.FullName
        && one.Parameters.Select(parameter => parameter.ParameterType.FullName)
            .SequenceEqual(other.Parameters.Select(parameter => parameter.ParameterType.FullName));

    private MethodFlow Of(MethodDefinition method, Value[] arguments)
    {
        string signs = string.Concat(arguments.Select(argument => $"{argument.IsUnsigned}{argument.TopBitClear}"));
        (MethodDefinition, string) key = (method, signs);
        if (!_flows.TryGetValue(key, out MethodFlow? flow))
        {
            method.Body.SimplifyMacros();

            // Stored first, so that a recursive call finds it.
            flow = _flows[key] = new MethodFlow(this, method, arguments);
            flow.Follow();
        }

        return flow;
    }

    /// <summary>The managed methods that a call may reach. Native ones take their arguments' bits and ignore the type.</summary>
    private IEnumerable<MethodDefinition> Targets(MethodReference callee)
    {
        if (callee.Resolve() is not MethodDefinition named)
        {
            return [];
        }

        IEnumerable<MethodDefinition> targets = named is { Name: "Invoke", IsRuntime: true }
            ? _delegateTargets.Where(target => SameSignature(target, callee)).Select(target => target.Resolve())
            : [named];
        return targets
            .SelectMany(target => target.IsVirtual
                ? _virtualsByName[target.Name].Where(other => SameSignature(other, target)).Append(target)
                : [target])
            .Where(target => target.HasBody).Distinct();
    }
}
