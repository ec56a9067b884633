using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using ScadaStream.Core;
using ScadaStream.Core.Records;

namespace ScadaStream.ControlRoom.Web;

/// <param name="Name">Null on a console without accounts, where operators type their own.</param>
internal sealed record User(string? Name, bool MayCommand)
{
    public static User Local { get; } = new(null, MayCommand: true);
}

/// <summary>The accounts: one <c>name:right:password</c> a line, where the right is <c>view</c> or <c>command</c>.</summary>
internal sealed class Users
{
    private const int MinPasswordLength = 12;

    private readonly List<(User User, byte[] Digest)> _accounts = [];

    /// <param name="source">Names the file or variable in errors, which never quote a line: it holds a password.</param>
    public Users(string text, string source)
    {
        foreach ((int index, string line) in text.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries).Index())
        {
            if (line.Length == 0 || line.StartsWith('#'))
                continue;
            string[] fields = line.Split(':', 3, StringSplitOptions.TrimEntries);
            if (Fault(fields) is string fault)
                throw new UnusableInputException($"Line {index + 1} of {source} {fault}.");
            _accounts.Add((new(fields[0], fields[1] == "command"), SHA256.HashData(Encoding.UTF8.GetBytes($"{fields[0]}:{fields[2]}"))));
        }

        if (_accounts.Count == 0)
            throw new UnusableInputException($"{source} names no user; write one name:right:password a line.");
    }

    /// <summary>The user that an Authorization header proves (RFC 7617), or null.</summary>
    public User? Authenticate(string authorization)
    {
        Span<byte> credentials = stackalloc byte[2048];
        if (!authorization.StartsWith("Basic ", StringComparison.OrdinalIgnoreCase)
            || !Convert.TryFromBase64Chars(authorization.AsSpan("Basic ".Length), credentials, out int length))
        {
            return null;
        }

        byte[] digest = SHA256.HashData(credentials[..length]);
        return _accounts.Find(account => CryptographicOperations.FixedTimeEquals(account.Digest, digest)).User;
    }

    // These come with pasted text. A keyboard gives a plain space and a composed letter, which look the same and would never match.
    private static bool IsUntypable(Rune rune) =>
        (Rune.IsWhiteSpace(rune) && rune.Value != ' ') || Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format
        || rune.Value is (>= 0x0300 and <= 0x036F) or (>= 0x1100 and <= 0x11FF) or 0x3099 or 0x309A;

    private string? Fault(string[] fields) => fields switch
    {
        not [_, _, _] => "is not name:right:password",
        _ when fields.Any(field => field.Contains('\uFFFD') || field.Any(char.IsControl)) => "is not plain UTF-8 text",
        _ when fields.Any(field => field.EnumerateRunes().Any(IsUntypable)) =>
            "has a no-break space, an invisible character or an accent apart from its letter; type the line afresh",
        [{ Length: 0 or > RecordLimits.MaxNameLength }, ..] => $"needs a name of 1 to {RecordLimits.MaxNameLength} characters",
        [_, not ("view" or "command"), _] => "has a right that is neither view nor command",
        [.., { Length: < MinPasswordLength or > 256 }] => $"needs a password of {MinPasswordLength} to 256 characters",
        _ when _accounts.Exists(account => account.User.Name == fields[0]) => "repeats a name",
        _ => null,
    };
}
