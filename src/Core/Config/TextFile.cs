using System.Text;
using Buildward.Diagnostics;
using Buildward.Platform;

namespace Buildward.Config;

/// <summary>The one path by which a user's file becomes text.</summary>
internal static class TextFile
{
    public const int MaxBytes = 16 << 20;

    /// <summary>A whole file. <paramref name="legacy"/> is the code page that the user named for files that are not Unicode.</summary>
    public static SourceText Read(string path, Surroundings surroundings, Encoding? legacy = null)
    {
        using var reader = Open(path, legacy);
        surroundings.Footprint?.NoteFile(path, File.ReadAllBytes(path));
        return new SourceText(path, reader.ReadToEnd());
    }

    /// <summary>A file of any size, streamed.</summary>
    public static TextReader Open(string path, Encoding? legacy = null) => new StreamReader(path, legacy ?? Encoding.UTF8);
}
