using Buildward.Diagnostics;
using Buildward.Platform;
using Buildward.Secrets.Export;
using McMaster.Extensions.CommandLineUtils;

namespace Buildward.Tool.Commands.Secrets;

internal static class RunCommand
{
    public static Command Command => new("run", "Runs a command with the inputs and secrets as environment variables, and masks its output.")
    {
        Examples = ["buildward run -- dotnet ef database update", "buildward run --set Stage=prod --secret FeedKey -- ./deploy.sh"],
        Configure = Configure,
        ReadsInputs = true,
    };

    private static CommandAction Configure(CommandLineApplication app)
    {
        app.AllowArgumentSeparator = true;
        app.UnrecognizedArgumentHandling = UnrecognizedArgumentHandling.StopParsingAndCollect;
        var only = app.Option("--secret <NAME>", "Fetches and passes only this secret. Repeatable. Default: all.", CommandOptionType.MultipleValue);
        return context =>
        {
            if (app.RemainingArguments is [] or [['-', ..], ..])
            {
                var unknown = app.RemainingArguments is [var option, ..] ? $"Unknown option '{option.Split('=')[0]}'. " : "";
                throw GeneralCodes.Usage.Fatal($"{unknown}Name the command after --, as in 'buildward run -- dotnet test'.");
            }

            var secrets = Variables.Choose(context.RequireConfig().Secrets, [.. only.Values.OfType<string>()]);
            var start = ChildProcess.Describe(app.RemainingArguments, context.Surroundings);
            var variables = Variables.Of(context.Session, secrets);
            Variables.Require(variables, variable => variable.EnvironmentProblem);
            foreach (var variable in variables)
            {
                start.Environment[variable.Name] = variable.Value.Reveal();
            }

            // The child inherits the variables behind env: references, even those of secrets that were not fetched.
            var inherited = new Dictionary<string, string>(start.Environment!, Surroundings.NameComparer);
            AmbientSecrets.Add(context.KnownSecrets, context.Config, context.Surroundings with { Variables = inherited });
            return ForegroundChild.Run(start, context);
        };
    }
}
