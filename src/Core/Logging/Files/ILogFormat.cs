using System.Buffers;

namespace Buildward.Logging.Files;

/// <summary>Turns masked events into the UTF-8 records of one kind of file.</summary>
internal interface ILogFormat
{
    /// <summary>What each new file starts with.</summary>
    ReadOnlySpan<byte> Header { get; }

    /// <summary>Writes one record, with its line ending.</summary>
    void Write(LogEvent entry, ArrayBufferWriter<byte> output);
}
