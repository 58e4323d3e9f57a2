using System.CommandLine;
using Dset.Parsing;
using Dset.Rendering;
using Siri.Versioning;
using Siri.Versioning.History;
using Siri.Versioning.Operations;

namespace Dset.Commands;

internal sealed class TagCommand : DsetCommand
{
    private readonly Argument<string> name, revision;
    private readonly Option<string?> message, format;
    private readonly Option<bool> delete, force;

    public TagCommand()
        : base("tag", "List, make or delete tags: names that stay with one commit.",
            "dset tag v1.0", "dset tag march-report HEAD~2 -m \"As sent to the board\"", "dset tag -d v1.0")
    {
        name = this.OptionalWord("NAME", "The tag; leave it out to list them.");
        revision = this.OptionalWord("REV", "The commit; HEAD if left out.");
        message = this.Text("--message", "MSG", "A note to keep with the tag.", "-m");
        delete = this.Flag("--delete", "Delete the tag.", "-d");
        force = this.Flag("--force", "Move a tag that exists.", "-f");
        this.Flag("--annotate", "Accepted, as in Git.", "-a");
        this.Flag("--list", "List the tags, as happens with no NAME.", "-l");
        format = this.Format();
    }

    public override int Run(Session session)
    {
        Repository repository = session.Repository;
        if (session.Optional(name) is string tag)
        {
            string target = session.Optional(revision) ?? Slots.Head;
            session.Out.Line(session[delete] ? $"Deleted tag {tag} (was {repository.DeleteTag(tag).Short})"
                : $"Tagged {repository.CreateTag(tag, target, session[message], session[force]).Id.Short} as {tag}");
            return 0;
        }
        if (session[delete] || session[message] is not null)
            throw session.Usage("dset tag needs NAME");
        IEnumerable<(string Name, Commit Commit, string? Message)> tags = repository.State.Under(Slots.Tag)
            .Select(each => (each.Name, repository.Load(each.Value.Id), repository.State[Slots.TagMessage + each.Name].Text));
        if (session[format] == "json")
        {
            return session.Out.JsonList(tags, (json, each) =>
            {
                json.WriteString("name", each.Name);
                json.WriteString("id", each.Commit.Id.ToString());
                json.WriteString("message", each.Message);
            });
        }
        Grid.Write(session.Out, null,
            tags.Select(each => new[] { each.Name, each.Commit.Id.Short, each.Message?.Trim() ?? each.Commit.Subject }));
        return 0;
    }
}
