using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using ScadaStream.Core;
using ScadaStream.Core.Monitoring;
using ScadaStream.Core.Settings;
using ScadaStream.Formats.Bundles;
using ScadaStream.Kafka.Processing;

namespace ScadaStream.Kafka.Tests.Processing;

public sealed class ModelReloaderTests
{
    [Theory]
    [InlineData(true, 5)]
    [InlineData(false, 60)]
    public void A_good_bundle_that_could_not_be_read_or_found_for_a_moment_is_tried_again(bool readError, int seconds)
    {
        using var folder = new ScratchFolder();
        var (clock, loads) = (new FakeTimeProvider(), 0);
        var pipeline = Traffic.Pipeline(clock: clock);
        var id = BundleStore.Save(SampleModels.Bundle("T01"), folder.Root).Id;
        var reloader = new ModelReloader(folder.Root, Load, pipeline, NullLogger.Instance);
        reloader.Check();
        Assert.NotNull(pipeline.Vitals.ModelsRefused);

        clock.Advance(TimeSpan.FromSeconds(seconds));
        reloader.Check();

        Assert.Equal((id, null), (pipeline.Monitor.Bundle.Id, pipeline.Vitals.ModelsRefused));

        TurbineMonitor Load() => loads++ == 0
            ? throw new UnusableInputException("The share is away.", readError ? new IOException() : null)
            : new(BundleStore.Load(folder.Root), FarmSettings.Default);
    }

    [Fact]
    public void A_new_bundle_serves_from_the_next_batch_and_a_damaged_one_leaves_the_old_one_serving()
    {
        using var folder = new ScratchFolder();
        using var log = new MemorySession();
        var (pipeline, loads, step) = (Traffic.Pipeline(), 0, 0);
        var loop = new ProcessingLoop(pipeline, log, NullLogger.Instance);
        var reloader = new ModelReloader(folder.Root, Load, pipeline, NullLogger.Instance);

        var first = BundleStore.Save(SampleModels.Bundle("T01"), folder.Root).Id;
        Serve();
        File.WriteAllText(BundleStore.PathIn(folder.Root), "half a copy");
        Serve();
        Assert.Contains("damaged", pipeline.Vitals.ModelsRefused);
        var second = BundleStore.Save(SampleModels.Bundle("T01", "T02"), folder.Root).Id;
        Serve();
        BundleStore.Save(SampleModels.Bundle("T01", "T02"), folder.Root);
        Serve();

        Assert.Equal([first, first, second, second], log.Json("scada.assessments").Select(json => json.GetProperty("model").GetString()));
        Assert.Null(pipeline.Vitals.ModelsRefused);
        Assert.Equal(3, loads);

        TurbineMonitor Load()
        {
            loads++;
            return new(BundleStore.Load(folder.Root), FarmSettings.Default);
        }

        void Serve()
        {
            reloader.Check();
            reloader.Check();
            log.Append("T01", step++, 1);
            loop.Step();
        }
    }
}
