namespace ScadaStream.Cli;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>Something failed while running.</summary>
    public const int Failure = 1;

    /// <summary>Bad usage or unusable input.</summary>
    public const int BadUsage = 2;
}
