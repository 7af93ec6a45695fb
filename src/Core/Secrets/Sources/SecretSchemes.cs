namespace Buildward.Secrets.Sources;

/// <summary>Every kind of reference.</summary>
internal static class SecretSchemes
{
    public static IReadOnlyList<SecretScheme> All { get; } =
    [
        VaultSource.Scheme,
        EnvironmentSource.Scheme,
        FileSource.Scheme,
        UserSecretsSource.Scheme,
        HashiCorpScheme.Scheme,
        AzureScheme.Scheme,
        AwsScheme.Scheme,
    ];
}
