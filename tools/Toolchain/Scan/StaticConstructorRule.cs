using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoUpsampler.Toolchain.Scan;

/// <summary>
/// Rejects a static constructor that needs another to have run. The desktop runs each on first use. nanoCLR runs them all
/// at boot, in the order in which assemblies load and types are listed, and one that throws there dies in silence.
/// </summary>
internal sealed class StaticConstructorRule
{
    private readonly TypeDefinition _owner;
    private readonly HashSet<MethodDefinition> _reached = [];
    private readonly HashSet<MethodDefinition> _virtualsCalled = [];
    private readonly HashSet<TypeDefinition> _instantiated = [];

    private StaticConstructorRule(TypeDefinition owner) => _owner = owner;

    public static IEnumerable<Finding> Check(MethodDefinition method)
    {
        if (method is not { IsConstructor: true, IsStatic: true })
        {
            yield break;
        }

        var rule = new StaticConstructorRule(method.DeclaringType);
        foreach (Instruction instruction in method.Body.Instructions)
        {
            if (rule.Need(instruction) is string need)
            {
                string message =
                    $"a static constructor may run before any other on nanoCLR, but this one needs {need}; do the work on first use";
                yield return Finding.At(method, instruction, Rule.StaticConstructorOrder, message);
            }
        }
    }

    private static IEnumerable<TypeDefinition> WithBases(TypeDefinition? type) =>
        type is null ? [] : WithBases(type.BaseType?.Resolve()).Prepend(type);

    private static bool MayOverride(MethodDefinition method, MethodDefinition called) => method.IsVirtual
        && (method.Overrides.Any(other => other.Name == called.Name) || method.Name == called.Name)
        && method.Parameters.Count == called.Parameters.Count;

    /// <returns>The first thing that running this instruction may need and not have, with the calls that lead to it; or null.</returns>
    private string? Need(Instruction instruction)
    {
        switch (instruction.OpCode.Code, instruction.Operand)
        {
            case (Code.Ldsfld or Code.Ldsflda or Code.Stsfld, FieldReference field):
                return IsInitialisedElsewhere(field.DeclaringType.Resolve()) ? $"{field.DeclaringType.Name}.{field.Name}" : null;
            case (Code.Box or Code.Constrained, TypeReference type):
                _instantiated.UnionWith(WithBases(type.Resolve()));
                return NeedOfOverrides();
            case (var code, MethodReference reference) when reference.Resolve() is MethodDefinition callee:
                if (code == Code.Newobj)
                {
                    _instantiated.UnionWith(WithBases(callee.DeclaringType));
                }
                else if (callee.IsVirtual && code is Code.Callvirt or Code.Ldvirtftn)
                {
                    _virtualsCalled.Add(callee);
                }

                return Need(callee) ?? NeedOfOverrides();
            default:
                return null;
        }
    }

    private string? Need(MethodDefinition method)
    {
        if (!_reached.Add(method))
        {
            return null;
        }

        // Only mscorlib can be followed: the desktop suite sees stand-ins for the other libraries.
        if (IsOtherLibrary(method.DeclaringType))
        {
            return $"the assembly {method.Module.Assembly.Name.Name}";
        }

        IEnumerable<Instruction> body = method.HasBody ? method.Body.Instructions : [];
        string? need = body.Select(Need).FirstOrDefault(found => found is not null);
        return need is null ? null : $"{method.DeclaringType.Name}.{method.Name} > {need}";
    }

    // A virtual call can land in any type that has been made so far.
    private string? NeedOfOverrides()
    {
        MethodDefinition[] overrides =
        [
            .. _instantiated.SelectMany(type => type.Methods).Where(method => _virtualsCalled.Any(called => MayOverride(method, called))),
        ];
        return overrides.Select(Need).FirstOrDefault(need => need is not null);
    }

    private bool IsOtherLibrary(TypeDefinition type) => type.Module != _owner.Module && type.Module.Assembly.Name.Name != "mscorlib";

    // The compiler's own class for cached lambdas counts too: its constructor is one more that may not have run.
    private bool IsInitialisedElsewhere(TypeDefinition type) =>
        type != _owner && (IsOtherLibrary(type) || type.Methods.Any(method => method is { IsConstructor: true, IsStatic: true }));
}
