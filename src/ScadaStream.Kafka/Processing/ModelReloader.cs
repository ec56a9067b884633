using Microsoft.Extensions.Logging;
using ScadaStream.Core;
using ScadaStream.Core.Monitoring;
using ScadaStream.Formats.Bundles;

namespace ScadaStream.Kafka.Processing;

/// <summary>
/// Puts a new bundle into service. It loads beside the loop, which goes on polling and serving with the old one meanwhile.
/// It looks at the file from time to time, since change notices do not come from network shares or Kubernetes volumes.
/// </summary>
/// <param name="load">Throws <see cref="UnusableInputException"/> for a bundle that must not serve.</param>
internal sealed class ModelReloader(string models, Func<TurbineMonitor> load, Pipeline pipeline, ILogger logger)
{
    private static readonly TimeSpan Every = TimeSpan.FromSeconds(5);

    // Enough for the header, which has the checksum of the rest.
    private const int HeadBytes = 256;

    // A share that fails for a moment can also make a good bundle look missing or cut short, so no refusal is final.
    private static readonly TimeSpan RetryRefused = TimeSpan.FromMinutes(1);

    private string? _tried;
    private DateTimeOffset? _retryAt;

    public async Task Watch(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(Every, pipeline.Clock);
        await using CancellationTokenRegistration stop = stopping.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
            Check();
    }

    /// <summary>Tries each new version of the file, and a refused one again when that is due.</summary>
    public void Check()
    {
        (string head, string version) = Look();
        string serving = pipeline.Monitor.Bundle.Id;
        DateTimeOffset now = pipeline.Clock.GetUtcNow();
        bool again = version == _tried;
        if (again && !(now >= _retryAt))
            return;
        (_tried, _retryAt) = (version, null);
        try
        {
            if (!head.Contains($"\"{serving}", StringComparison.Ordinal))
            {
                pipeline.Monitor = load();
                logger.ModelsReplaced(pipeline.Monitor.Bundle.Id, serving);
            }

            pipeline.Vitals.ModelsChecked(refusal: null);
        }
        catch (UnusableInputException refused)
        {
            _retryAt = refused.InnerException is IOException or UnauthorizedAccessException ? now : now + RetryRefused;
            if (!again || refused.Message != pipeline.Vitals.ModelsRefused)
                logger.ModelsRefused(serving, refused.Message);
            pipeline.Vitals.ModelsChecked(refused.Message);
        }
    }

    private (string Head, string Version) Look()
    {
        try
        {
            string path = File.Exists(models) ? models : BundleStore.PathIn(models);
            using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using var reader = new StreamReader(file);
            char[] start = new char[HeadBytes];
            string head = new string(start, 0, reader.ReadBlock(start)).Split('\n')[0];
            return (head, $"{file.Length} {File.GetLastWriteTimeUtc(file.SafeFileHandle).Ticks} {head}");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return ("", failure.Message);
        }
    }
}
