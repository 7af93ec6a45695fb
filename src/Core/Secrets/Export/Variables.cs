using Buildward.Diagnostics;
using Buildward.Masking;

namespace Buildward.Secrets.Export;

/// <summary>A session's inputs and secrets as variables.</summary>
internal static class Variables
{
    /// <summary>Each input under its name and its <c>env</c> name, then the secrets. Nothing is fetched unless the inputs are valid.</summary>
    public static IReadOnlyList<Variable> Of(Session session, IReadOnlyList<SecretDeclaration> secrets)
    {
        var inputs = session.RequireValidInputs();
        var variables = new OrderedDictionary<string, Variable>(Platform.Surroundings.NameComparer);
        foreach (var input in session.Config.Inputs.Declarations)
        {
            if (inputs.Find(input.Name) is { } value)
            {
                var variable = new Variable(input.Name, value.Secret ?? new Secret(value.Text), value.Secret is not null);
                variables[input.Name] = variable;
                variables.TryAdd(input.Variable, variable with { Name = input.Variable });
            }
        }

        foreach (var secret in secrets.Count == 0 ? [] : session.Secrets.Resolve(secrets))
        {
            variables[secret.Name] = new Variable(secret.Name, secret.Value, IsSecret: true);
        }

        return [.. variables.Values];
    }

    /// <summary>The secrets of these names; all of them when none is named.</summary>
    public static IReadOnlyList<SecretDeclaration> Choose(SecretsConfig config, IReadOnlyList<string> names) => names.Count == 0
        ? config.Declarations
        :
        [
            .. names.Select(name => config.Find(name) ?? throw ExportCodes.UnknownSecret.Fatal(
                $"The config declares no secret '{name}'.{Suggestion.DidYouMean(name, config.Declarations.Select(secret => secret.Name))}")),
        ];

    /// <summary>Throws for all variables that have a problem, which goes on from "'Name' ".</summary>
    public static void Require(IReadOnlyList<Variable> variables, Func<Variable, string?> problem)
    {
        var errors = variables.Where(variable => problem(variable) is not null)
            .Select(variable => ExportCodes.Unfit.Error($"'{variable.Name}' {problem(variable)}")).ToList();
        if (errors.Count > 0)
        {
            throw new BuildwardException(errors);
        }
    }
}
