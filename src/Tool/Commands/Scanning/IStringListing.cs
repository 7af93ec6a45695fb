using Buildward.Scanning;
using Buildward.Scanning.Strings;

namespace Buildward.Tool.Commands.Scanning;

/// <summary>Prints strings as they are found.</summary>
internal interface IStringListing
{
    void Add(FoundString found);

    void End(ScanReport report);
}
