using Buildward.Config;

namespace Buildward.Secrets.Sources;

/// <summary>A kind of reference. <paramref name="Form"/> is shown when <paramref name="IsValid"/> refuses one.</summary>
internal sealed record SecretScheme(string Name, string Form, Func<SecretReference, bool> IsValid)
{
    /// <summary>Makes a local source. Remote ones come from <see cref="SecretOptions.RemoteSources"/>.</summary>
    public Func<SourceContext, SecretSource>? Create { get; init; }

    /// <summary>A remote scheme's keys under <c>providers</c>.</summary>
    public Func<IReadOnlyList<Key>>? Settings { get; init; }

    public bool IsRemote => Create is null;
}
