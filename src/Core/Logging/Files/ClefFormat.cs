using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Buildward.Logging.Files;

/// <summary>The Compact Log Event Format: one JSON object a line, as Serilog's tools and Seq read it.</summary>
internal sealed class ClefFormat(IReadOnlyDictionary<string, string>? renames) : ILogFormat
{
    private static readonly string[] Levels = ["Debug", "Information", "Information", "Warning", "Error", "Fatal"];

    private readonly JsonEncodedText time = Encode(ClefNames.Time, renames);
    private readonly JsonEncodedText message = Encode(ClefNames.Message, renames);
    private readonly JsonEncodedText level = Encode(ClefNames.Level, renames);
    private readonly Dictionary<string, JsonEncodedText> names = ClefNames.All.ToDictionary(name => name, name => Encode(name, renames));
    private readonly HashSet<string> taken = [.. ClefNames.All, .. renames?.Values ?? []];
    private Utf8JsonWriter? json;
    private LogScope? lastScope;
    private (JsonEncodedText Name, JsonEncodedText Value)[] scopeFields = [];

    public ReadOnlySpan<byte> Header => [];

    public void Write(LogEvent entry, IBufferWriter<byte> output)
    {
        json ??= new Utf8JsonWriter(output, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true });
        json.Reset(output);
        json.WriteStartObject();
        json.WriteString(time, entry.Time.UtcDateTime);
        json.WriteString(message, entry.Message);
        json.WriteString(level, Levels[(int)entry.Level]);
        if (entry.Code is not null)
        {
            json.WriteString(names[ClefNames.Code], entry.Code);
        }

        foreach (var (name, value) in ScopeFields(entry.Scope))
        {
            json.WriteString(name, value);
        }

        if (entry is not { Position: null, Duration: null, Level: not LogLevel.Success, Fields.Count: 0 })
        {
            WriteRareFields(entry, json);
        }

        json.WriteEndObject();
        json.Flush();
        output.Write("\n"u8);
    }

    // By way of UTF-8, since JsonEncodedText refuses half a surrogate pair.
    private static JsonEncodedText Encode(string text, IReadOnlyDictionary<string, string>? renames = null) =>
        JsonEncodedText.Encode(System.Text.Encoding.UTF8.GetBytes(renames?.GetValueOrDefault(text) ?? text), JavaScriptEncoder.UnsafeRelaxedJsonEscaping);

    private (JsonEncodedText Name, JsonEncodedText Value)[] ScopeFields(LogScope scope)
    {
        if (!ReferenceEquals(scope, lastScope))
        {
            lastScope = scope;
            scopeFields = EncodeScope(scope);
        }

        return scopeFields;
    }

    private (JsonEncodedText, JsonEncodedText)[] EncodeScope(LogScope scope)
    {
        (string Name, string? Value)[] fields =
            [(ClefNames.Project, scope.Project), (ClefNames.Framework, scope.Framework), (ClefNames.Target, scope.Target), (ClefNames.Task, scope.Task)];
        return [.. fields.Where(field => field.Value is not null).Select(field => (names[field.Name], Encode(field.Value!)))];
    }

    private void WriteRareFields(LogEvent entry, Utf8JsonWriter writer)
    {
        if (entry.Position is { } position)
        {
            writer.WriteString(names[ClefNames.File], position.File);
            if (position.Line > 0)
            {
                writer.WriteNumber(names[ClefNames.Line], position.Line);
                writer.WriteNumber(names[ClefNames.Column], position.Column);
            }
        }

        if (entry.Duration is { } duration)
        {
            writer.WriteNumber(names[ClefNames.Duration], Math.Round(duration.TotalMilliseconds, 1));
        }

        if (entry.Level == LogLevel.Success)
        {
            writer.WriteBoolean(names[ClefNames.Success], true);
        }

        foreach (var (name, value) in entry.Fields)
        {
            writer.WriteString(name.StartsWith('@') ? "@" + name : taken.Contains(name) ? "_" + name : name, value);
        }
    }
}
