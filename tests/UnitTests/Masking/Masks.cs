using System.Buffers;
using System.Text;
using Buildward.Masking;

namespace Buildward.UnitTests.Masking;

internal static class Masks
{
    public static SecretSet Of(params IEnumerable<string> values)
    {
        var set = new SecretSet();
        foreach (var value in values)
        {
            set.Add(new NamedSecret("Token", new Secret(value)));
        }

        return set;
    }

    /// <summary>What the masker lets through for this chunk.</summary>
    public static byte[] Feed(this StreamMasker masker, ReadOnlySpan<byte> chunk, bool isFinal = false)
    {
        var output = new ArrayBufferWriter<byte>();
        masker.Mask(chunk, output, isFinal);
        return output.WrittenSpan.ToArray();
    }

    public static string Feed(this StreamMasker masker, string chunk, bool isFinal = false) =>
        Encoding.UTF8.GetString(masker.Feed(Encoding.UTF8.GetBytes(chunk), isFinal));
}
