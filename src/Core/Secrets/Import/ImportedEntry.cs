using Buildward.Masking;

namespace Buildward.Secrets.Import;

/// <summary>An entry of another store, under the names that it has there.</summary>
internal sealed record ImportedEntry(string Category, string Role, Secret Password, string Username = "", string Notes = "");
