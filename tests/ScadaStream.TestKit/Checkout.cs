namespace ScadaStream.TestKit;

internal static class Checkout
{
    /// <summary>The folder that holds the solution.</summary>
    public static string Root { get; } = Find(AppContext.BaseDirectory);

    private static string Find(string? folder) =>
        folder is null ? throw new DirectoryNotFoundException("The tests are not running inside a checkout.")
        : File.Exists(Path.Combine(folder, "ScadaStream.sln")) ? folder
        : Find(Path.GetDirectoryName(folder));
}
