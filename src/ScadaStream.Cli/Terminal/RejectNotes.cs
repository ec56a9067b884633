using ScadaStream.Core.Records;
using ScadaStream.Formats.Text;

namespace ScadaStream.Cli.Terminal;

/// <summary>Shows the first few rejected rows on standard error. The tally counts the rest.</summary>
internal sealed class RejectNotes
{
    private const int Shown = 5;

    private int _count;

    public void Add(RejectedInput reject)
    {
        if (Interlocked.Increment(ref _count) <= Shown)
        {
            Console.Error.WriteLine(UserText.Printable($"Rejected {reject.Source}: {reject.Rejection.Message}"));
        }
    }
}
