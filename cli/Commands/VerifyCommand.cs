using System.CommandLine;
using Dset.Parsing;
using Dset.Rendering;
using Siri.Store;
using Siri.Versioning;
using Siri.Versioning.Trust;

namespace Dset.Commands;

internal sealed class VerifyCommand : DsetCommand
{
    private readonly Option<string?> repair, format;
    private readonly Option<bool> quick;

    public VerifyCommand()
        : base("verify", "Check every stored byte, and that every version of every file can be rebuilt.",
            "dset verify", "dset verify --repair origin")
    {
        repair = this.Text("--repair", "REMOTE", "First fetch what is damaged from a remote, or from any clone's folder.");
        quick = this.Flag("--quick", "Check hashes only, not the structure of each version.");
        format = this.Format();
    }

    public override int Run(Session session)
    {
        Repository repository = session.Repository;
        if (session[repair] is string remote)
            session.Terminal.Notice($"took {Wording.Count(repository.Repair(remote), "object")} from {remote}, and rewrote the packs");
        var result = new Verification(repository, isThorough: !session[quick]);
        if (session[format] == "json")
        {
            session.Out.JsonList(result.Problems, (json, problem) =>
            {
                json.WriteString("problem", problem.Description);
                json.WriteString("table", problem.Table);
                json.WriteStrings("commits", problem.Commits.Select(commit => commit.ToString()));
            });
        }
        else if (result.Problems.Count == 0)
        {
            session.Out.Line($"All is well: {Wording.Count(result.Commits, "commit")}, "
                + $"{Wording.Count(result.Versions, "file version")}, {Wording.Count(result.Objects, "object")}.");
        }
        else
        {
            result.Problems.ForEach(problem => session.Out.Line(Describe(problem)));
        }
        return result.Problems.Count == 0
            ? 0
            : throw SiriException.Refused($"the repository is damaged: {Wording.Count(result.Problems.Count, "problem")}",
                "fetch what is damaged from a remote or another clone (dset verify --repair origin)");
    }

    private static string Describe(Problem problem)
    {
        const int Listed = 8;
        string commits = string.Join(", ", problem.Commits.Take(Listed).Select(commit => commit.Short))
            + (problem.Commits.Count > Listed ? $" and {problem.Commits.Count - Listed:N0} more" : "");
        string table = problem.Table is null ? "" : $"{problem.Table} in ";
        return problem.Commits.Count == 0 ? problem.Description
            : $"{table}commit{(problem.Commits.Count == 1 ? "" : "s")} {commits}: {problem.Description}";
    }
}
