using Xunit;

namespace ScadaStream.TestKit;

/// <summary>Public turbine data, which is not part of the project. A test that needs it is skipped where it is absent.</summary>
internal static class RealData
{
    public static string Folder { get; } =
        Environment.GetEnvironmentVariable("SCADASTREAM_TEST_DATA") ?? Path.Combine(Checkout.Root, "..", "shared", "data");

    /// <param name="relative">Such as <c>edp/edp_T07_2016-2017.csv</c>.</param>
    public static string File(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Folder, relative));
        Assert.SkipUnless(System.IO.File.Exists(path), $"{relative} is not here; SCADASTREAM_TEST_DATA names the folder.");
        return path;
    }
}
