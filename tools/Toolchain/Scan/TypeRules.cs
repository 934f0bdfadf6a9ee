using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoUpsampler.Toolchain.Scan;

/// <summary>Rejects generics, multi-dimensional arrays and pointers, wherever a type can be named.</summary>
internal static class TypeRules
{
    public static IEnumerable<Finding> Check(TypeDefinition type)
    {
        TypeReference[] declaration = [type, .. type.Interfaces.Select(item => item.InterfaceType), type.BaseType ?? type];
        return declaration.SelectMany(BrokenBy).Select(rule => Finding.In(type, rule, Explain(rule)))
            .Concat(type.Fields.SelectMany(field => BrokenBy(field.FieldType).Select(rule => Finding.In(field, rule, Explain(rule)))))
            .Concat(type.Methods.SelectMany(Check));
    }

    private static IEnumerable<Finding> Check(MethodDefinition method)
    {
        IEnumerable<VariableDefinition> locals = method.HasBody ? method.Body.Variables : [];
        IEnumerable<Instruction> instructions = method.HasBody ? method.Body.Instructions : [];
        return BrokenBy(method).Concat(locals.SelectMany(local => BrokenBy(local.VariableType)))
            .Select(rule => Finding.In(method, rule, Explain(rule)))
            .Concat(instructions.SelectMany(instruction =>
                BrokenBy(instruction).Select(rule => Finding.At(method, instruction, rule, Explain(rule)))));
    }

    private static IEnumerable<Rule> BrokenBy(Instruction instruction) => instruction.Operand switch
    {
        TypeReference type => BrokenBy(type),
        FieldReference field => BrokenBy(field.DeclaringType).Concat(BrokenBy(field.FieldType)),
        MethodReference method => BrokenBy(method.DeclaringType).Concat(BrokenBy(method)),
        _ => instruction.OpCode.Code is Code.Localloc or Code.Calli || TakesAddress(instruction) ? [Rule.Pointer] : [],
    };

    // The optimiser can remove every local of pointer type, which leaves only this trace of '&x'.
    private static bool TakesAddress(Instruction instruction) =>
        instruction.OpCode.Code == Code.Conv_U
        && instruction.Previous.OpCode.Code is Code.Ldloca or Code.Ldloca_S or Code.Ldarga or Code.Ldarga_S or Code.Ldflda;

    private static IEnumerable<Rule> BrokenBy(MethodReference method) =>
        method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType).SelectMany(BrokenBy)
            .Concat(method.HasGenericParameters || method.IsGenericInstance ? [Rule.Generics] : []);

    private static IEnumerable<Rule> BrokenBy(TypeReference type) => type switch
    {
        GenericInstanceType or GenericParameter or { HasGenericParameters: true } => [Rule.Generics],
        ArrayType { IsVector: false } => [Rule.MultiDimensionalArray],
        PointerType or PinnedType or FunctionPointerType => [Rule.Pointer],
        TypeSpecification wrapper => BrokenBy(wrapper.ElementType),
        _ => [],
    };

    private static string Explain(Rule rule) => rule switch
    {
        Rule.Generics => "generics crash nanoCLR as it loads; use a concrete type",
        Rule.MultiDimensionalArray => "a multi-dimensional array crashes nanoCLR as it loads; use a flat or jagged array",
        _ => "pointers, fixed and stackalloc throw on nanoCLR; index an array",
    };
}
