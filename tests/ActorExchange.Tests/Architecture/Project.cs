using System.Runtime.CompilerServices;
using Mono.Cecil;

namespace ActorExchange.Tests.Architecture;

/// <summary>What a built project refers to and grants. Names are without the common prefix.</summary>
internal sealed class Project : IDisposable
{
    public const string Prefix = "ActorExchange.";

    private readonly DefaultAssemblyResolver resolver = new();
    private readonly ModuleDefinition module;

    public Project(string name)
    {
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        module = ModuleDefinition.ReadModule(PathOf(name), new ReaderParameters { AssemblyResolver = resolver });
    }

    public IEnumerable<string> References => Ours(module.AssemblyReferences.Select(reference => reference.Name));

    public IEnumerable<string> Grants => module.Assembly.CustomAttributes
        .Where(attribute => attribute.AttributeType.Name == nameof(InternalsVisibleToAttribute))
        .Select(attribute => ((string)attribute.ConstructorArguments[0].Value).Replace(Prefix, ""));

    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, $"{Prefix}{name}.dll");

    public bool UsesInternalsOf(string other)
    {
        return module.GetTypeReferences().Any(type => IsTheirs(type) && IsInternal(type.Resolve()))
            || module.GetMemberReferences()
                .Any(member => IsTheirs(member.DeclaringType) && IsInternal(member.Resolve()));

        bool IsTheirs(TypeReference type) => !type.IsArray && type.Scope.Name == Prefix + other;
    }

    public void Dispose()
    {
        module.Dispose();
        resolver.Dispose();
    }

    private static IEnumerable<string> Ours(IEnumerable<string> names) =>
        names.Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Select(name => name[Prefix.Length..]);

    private static bool IsInternal(IMemberDefinition member) => member
        is TypeDefinition { IsNotPublic: true } or TypeDefinition { IsNestedAssembly: true }
        or MethodDefinition { IsAssembly: true } or MethodDefinition { IsFamilyAndAssembly: true }
        or FieldDefinition { IsAssembly: true };
}
