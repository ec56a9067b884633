using ScadaStream.Core;

namespace ScadaStream.Formats.Containers;

/// <summary>How much one file may unpack to, with all that is nested in it. A bomb packs about 1,000 times.</summary>
internal sealed class UnpackBudget(string name, long packedBytes)
{
    private const int MaxRatio = 200;
    private const long AlwaysAllowed = 64 << 20;

    private long _left = Math.Max(AlwaysAllowed, MaxRatio * packedBytes);

    public void Spend(long bytes) => _left -= bytes >= 0 && bytes <= _left ? bytes : throw new UnusableInputException(
        $"{name} unpacks to over {AlwaysAllowed >> 20} MiB and {MaxRatio} times its size; if that is right, give it as plain CSV.");
}
