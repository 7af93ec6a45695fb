namespace Buildward.Tasks;

/// <summary>An expected failure, which becomes one coded build error.</summary>
internal sealed class TaskFailedException(string code, string message) : Exception(message)
{
    public string Code { get; } = code;
}
