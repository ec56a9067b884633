using System.Collections.Immutable;
using ScadaStream.Core.Models;
using ScadaStream.Core.Reconstruction;
using ScadaStream.Core.Records;
using ScadaStream.Core.Settings;

namespace ScadaStream.Training.Reconstruction;

/// <summary>Learns the models that stand in for a lost power signal. Single-threaded and deterministic.</summary>
internal static class FillTrainer
{
    private const int MaxRows = 18_000;
    private const int MaxLightRows = 6_000;

    /// <param name="turbines">Screened histories in time order, in every operating state. Several are judged on each other.</param>
    /// <returns>The least held-out error first; empty when nothing can be learnt.</returns>
    public static ImmutableArray<FillModel> Train(IReadOnlyList<IReadOnlyList<ScadaRecord>> turbines, Ratings ratings, Preset preset)
    {
        List<FillSample> samples = FillSample.Draw(turbines, MaxRows);
        List<FillSample> few = FillSample.Draw(turbines, MaxLightRows);
        FillModel[] fitted =
        [
            .. FillRecipe.Ladder(SignalGroups.Find(few), few)
                .Select(recipe => FillFit.Fit(recipe, Learner(recipe, preset), recipe.IsLight ? few : samples, ratings))
                .OfType<FillModel>()
                .OrderBy(model => model.Mae),
        ];

        // A model is never chosen if a better one needs only some of its inputs.
        return [.. fitted.Where((model, rank) => !fitted.Take(rank).Any(better => better.Wind == model.Wind && better.Features.All(model.Features.Contains)))];
    }

    private static FillLearner Learner(FillRecipe recipe, Preset preset) =>
        preset == Preset.Paper ? FillLearner.Forest : recipe.IsLight ? FillLearner.LightBoosted : FillLearner.Boosted;
}
