using System.Text;

namespace Buildward.Tasks.Projects;

/// <summary>Makes text reach a target exactly as it is.</summary>
internal static class Escaping
{
    // MSBuild's own special characters; the backslash, which on Unix it turns into a slash in text that looks like a path;
    // and white space that it would trim from an item.
    private static readonly char[] Special = ['%', '*', '?', '@', '$', '(', ')', ';', '\'', '\\', ' ', '\t', '\r', '\n'];

    public static string Escape(string text)
    {
        if (text.IndexOfAny(Special) < 0)
        {
            return text;
        }

        var escaped = new StringBuilder(text.Length + 16);
        foreach (var character in text)
        {
            if (Array.IndexOf(Special, character) >= 0)
            {
                escaped.Append('%').Append(((int)character).ToString("X2", CultureInfo.InvariantCulture));
            }
            else
            {
                escaped.Append(character);
            }
        }

        return escaped.ToString();
    }
}
