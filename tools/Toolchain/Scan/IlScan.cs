using Mono.Cecil;
using Mono.Cecil.Cil;
using NanoUpsampler.Toolchain.Building;

namespace NanoUpsampler.Toolchain.Scan;

/// <summary>Finds IL that compiles and converts, and then crashes nanoCLR or gives another result there.</summary>
internal static class IlScan
{
    public static IReadOnlyList<Finding> Run(CompiledAssembly assembly)
    {
        using var references = new ReferenceResolver(assembly.References);
        using var image = new MemoryStream(assembly.Image);
        using var module = ModuleDefinition.ReadModule(
            image, new ReaderParameters { AssemblyResolver = references, SymbolReaderProvider = new EmbeddedPortablePdbReaderProvider() });

        TypeDefinition[] types = [.. module.GetTypes()];
        MethodDefinition[] methods = [.. types.SelectMany(type => type.Methods).Where(method => method.HasBody)];
        var flow = new ProgramFlow(methods);
        return
        [
            .. types.SelectMany(TypeRules.Check)
                .Concat(methods.SelectMany(CheckedArithmeticRule.Check))
                .Concat(methods.SelectMany(StaticConstructorRule.Check))
                .Concat(methods.SelectMany(LongSwitchRule.Check))
                .Concat(methods.SelectMany(method => EnumTextRule.Check(flow.Of(method))))
                .Concat(methods.SelectMany(method => UnsignedRule.Check(flow.Of(method))))
                .Distinct(),
        ];
    }

    /// <summary>Resolves to the given files alone, never to the desktop's assemblies of the same name.</summary>
    private sealed class ReferenceResolver : IAssemblyResolver
    {
        private readonly Dictionary<string, AssemblyDefinition> _assemblies;

        public ReferenceResolver(IEnumerable<string> paths) => _assemblies = paths
            .Select(path => AssemblyDefinition.ReadAssembly(path, new ReaderParameters { AssemblyResolver = this, InMemory = true }))
            .ToDictionary(assembly => assembly.Name.Name);

        public AssemblyDefinition Resolve(AssemblyNameReference name) =>
            _assemblies.GetValueOrDefault(name.Name)
                ?? throw new CheckFailedException($"{name.Name} is needed by a library, but is not referenced.");

        public AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

        public void Dispose()
        {
            foreach (AssemblyDefinition assembly in _assemblies.Values)
            {
                assembly.Dispose();
            }
        }
    }
}
