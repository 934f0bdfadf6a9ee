using Mono.Cecil;

namespace NanoUpsampler.Toolchain.Running;

/// <summary>Counts the tests in an assembly without asking the launcher, which can pass over tests in silence.</summary>
internal static class DeclaredTests
{
    /// <returns>For each test method, under the launcher's name for it, how many times it must run.</returns>
    public static IReadOnlyDictionary<string, int> In(string assemblyPath)
    {
        using var module = ModuleDefinition.ReadModule(assemblyPath);
        return module.GetTypes().SelectMany(type => type.Methods)
            .Select(method => (Name: $"{method.DeclaringType.FullName.Replace('/', '+')}.{method.Name}", Runs: Runs(method)))
            .Where(test => test.Runs > 0)
            .AggregateBy(test => test.Name, 0, (runs, test) => runs + test.Runs)
            .ToDictionary();
    }

    // A method with rows runs once for each, whether or not it is marked [TestMethod] too.
    private static int Runs(MethodDefinition method) => Math.Max(Count(method, "DataRowAttribute"), Count(method, "TestMethodAttribute"));

    private static int Count(MethodDefinition method, string attribute) =>
        method.CustomAttributes.Count(found => found.AttributeType.Name == attribute);
}
