namespace Buildward.Masking;

/// <summary>A secret and the name by which messages may speak of it.</summary>
internal sealed record NamedSecret(string Name, Secret Value);
