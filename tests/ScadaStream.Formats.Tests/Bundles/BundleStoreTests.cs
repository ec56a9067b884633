using System.Security.Cryptography;
using System.Text;
using ScadaStream.Core;
using ScadaStream.Core.Models;
using ScadaStream.Formats.Bundles;

namespace ScadaStream.Formats.Tests.Bundles;

public sealed class BundleStoreTests : IDisposable
{
    private static readonly string Golden = Path.Combine(AppContext.BaseDirectory, "Golden", "bundle-v1.jsonl");

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_saved_bundle_judges_as_the_original_did_and_leaves_one_file()
    {
        var saved = BundleStore.Save(SampleModels.Bundle("T1"), _scratch.Root);

        Assert.Equal(Judgements(saved), Judgements(BundleStore.Load(_scratch.Root)));
        Assert.Equal([BundleStore.PathIn(_scratch.Root)], Directory.GetFiles(_scratch.Root));
    }

    [Fact]
    public void A_version_1_bundle_opens_whole()
    {
        var golden = BundleStore.Load(Golden);
        var models = golden.Turbines["T1"];

        Assert.Equal(Judgements(SampleModels.Bundle("T1") with { Id = golden.Id }), Judgements(golden));
        Assert.Equal(
            (SampleModels.Ratings, SampleModels.Models.Healthy, SampleModels.Models.Rows, SampleModels.Models.Temperatures[0].Error),
            (models.Ratings, models.Healthy, models.Rows, models.Temperatures[0].Error));
    }

    [Fact]
    public void A_missing_damaged_or_newer_bundle_is_refused_in_one_sentence()
    {
        var text = File.ReadAllText(Golden);

        Assert.Contains("There is no model bundle", Assert.Throws<UnusableInputException>(() => BundleStore.Load(_scratch["none"]))
            .Message);
        Assert.Contains("checksum", Refusal(text.Replace("\"power_kw\":2000", "\"power_kw\":2001")));
        Assert.Contains("checksum", Refusal(text[..^500]));
        Assert.Contains("damaged", Refusal(""));
        Assert.Contains("format version 2", Refusal(text.Replace("\"version\":1", "\"version\":2")));
    }

    // The checksum is mended after each change, so that the damage reaches the parser and the models.
    [Fact]
    public void A_mutated_bundle_is_refused_or_serves_without_crashing()
    {
        var bytes = File.ReadAllBytes(Golden);
        var body = bytes[(Array.IndexOf(bytes, (byte)'\n') + 1)..];
        var records = SampleRecords.Healthy("T1", 12).Change("power", 10, 12, _ => double.NaN);
        SeededRandom random = new(1);
        var refused = 0;
        for (var trial = 0; trial < 1500; trial++)
        {
            var mutated = trial % 10 == 0 ? body[..random.Next(body.Length)] : [.. body];
            for (var change = 0; change <= trial % 3 && mutated.Length > 0; change++)
            {
                mutated[random.Next(mutated.Length)] = "0123456789-e.AQ/z[]{},\":"u8[random.Next(24)];
            }

            var header = $$"""{"format":"scadastream-bundle","version":1,"sha256":"{{Convert.ToHexStringLower(SHA256.HashData(mutated))}}"}""";
            try
            {
                var bundle = BundleStore.Read(new MemoryStream([.. Encoding.UTF8.GetBytes(header + "\n"), .. mutated]), "fuzz");
                Assert.Equal(12, new MonitorRun(bundle).Feed(records).Assessments.Count);
            }
            catch (UnusableInputException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 300, 1499);
    }

    private static List<string> Judgements(ModelBundle bundle) =>
        Transcript.Of(new MonitorRun(bundle).Feed(SampleRecords.Eventful("T1")[..300]).Steps);

    private string Refusal(string text) =>
        Assert.Throws<UnusableInputException>(() => BundleStore.Load(_scratch.Write("bundle.jsonl", text))).Message;
}
