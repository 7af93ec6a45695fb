using McMaster.Extensions.CommandLineUtils;

namespace Buildward.Tool.Commands.Inputs;

internal static class ChoiceOptions
{
    /// <summary>An option that help and completion show with its choices, such as "text|json". McMaster would split a template at each <c>|</c>.</summary>
    public static CommandOption ChoiceOption(this CommandLineApplication app, string name, string choices, string description)
    {
        var option = app.Option(name, description, CommandOptionType.SingleValue);
        option.ValueName = choices;
        return option;
    }
}
