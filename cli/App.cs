using System.CommandLine;
using Dset.Parsing;
using Dset.Terminals;
using Siri.Store;
using Siri.Store.Files;
using Siri.Versioning;

namespace Dset;

/// <summary>Runs one command line, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class App
{
    public static int Run(string[] args, Terminal terminal, Func<RepositoryHost> host)
    {
        try
        {
            int code = Dispatch(args, terminal, host);
            terminal.Out.Flush();
            return code;
        }
        catch (ClosedPipeException)
        {
            return 0;
        }
        catch (Exception error)
        {
            return Report(Explain(error), terminal);
        }
    }

    private static int Dispatch(string[] args, Terminal terminal, Func<RepositoryHost> host)
    {
        var line = new CommandLine();
        ParseResult parsed = line.Parse(args);
        if (line.WantsVersion(parsed))
        {
            terminal.Out.Line($"dset {CommandLine.Version}");
            return 0;
        }
        if (line.WantsHelp(parsed) || parsed.CommandResult.Command is not DsetCommand command)
        {
            Help.Write(parsed.CommandResult.Command, terminal);
            return 0;
        }
        using var session = new Session(parsed, terminal, line.HostFor(parsed, host()), line.WantsNoPager(parsed));
        return command.Run(session);
    }

    public static SiriException Explain(Exception error) => error switch
    {
        SiriException known => known,
        OutOfMemoryException =>
            new(ErrorKind.Failure, "there is not enough memory",
                "lower the budget, so that more is spilled to disk (dset config core.memory 64M)"),
        UnauthorizedAccessException => new(ErrorKind.Failure, error.Message, "check who may read and write there"),
        _ when error.IsFileError() =>
            new(ErrorKind.Failure, error.Message,
                "the repository holds its old state or the new one (dset status); mend the cause, then run the command again"),
        _ => new(ErrorKind.Failure,
            $"dset has a fault: {error.GetType().Name}: {error.Message}"
                + (Environment.GetEnvironmentVariable("DSET_TRACE") is null ? "" : $"\n{error.StackTrace}"),
            "check the repository (dset verify), and report this with the output of the same command under DSET_TRACE=1"),
    };

    private static int Report(SiriException error, Terminal terminal)
    {
        try
        {
            terminal.FinishOutput();
        }
        catch (Exception lost) when (lost is ClosedPipeException or IOException)
        {
            // The error at hand matters more than output that could not be delivered.
        }
        terminal.Say("error", error.Message, Style.Removed);
        if (error.Hint is string hint)
            terminal.Say("hint", hint, Style.Changed);
        return (int)error.Kind;
    }
}
