using McMaster.Extensions.CommandLineUtils;

namespace Buildward.Tool.Commands.Logging;

internal static class LoggerSwitchCommand
{
    public static CommandAction Configure(CommandLineApplication app)
    {
        var files = app.LogFiles();
        return context =>
        {
            var config = context.Options!.ConfigPath is null ? null : context.Config.Path;
            context.Out.WriteLine(LogOptions.Settings(files, config, context).ToSwitch());
            if (context.Streams.OutputIsTerminal)
            {
                context.Out.Flush();
                context.Log.Info("Pass it in quotes, with -noconlog: MSBuild's own console output is not masked.");
            }

            return 0;
        };
    }
}
