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
    private const int MaxTrialRows = 9_000;

    /// <param name="turbines">Screened histories in time order, in every operating state. Several are judged on each other.</param>
    /// <returns>The least held-out error first; empty when nothing can be learnt.</returns>
    public static ImmutableArray<FillModel> Train(IReadOnlyList<IReadOnlyList<ScadaRecord>> turbines, Ratings ratings, Preset preset)
    {
        // Every recipe is tried once on a smaller sample, and only the main ones are then fitted again on all of the data.
        List<FillSample> trial = FillSample.Draw(turbines, MaxTrialRows);
        List<(FillRecipe Recipe, FillModel Model)> tried = [];
        foreach (FillRecipe recipe in FillRecipe.Ladder(SignalGroups.Find(trial), trial))
        {
            if (FillFit.Fit(recipe, Learner(recipe, preset), trial, ratings) is { } model)
            {
                tried.Add((recipe, model));
            }
        }

        List<FillSample> all = FillSample.Draw(turbines, MaxRows);
        List<FillModel> kept = [];
        foreach ((FillRecipe recipe, FillModel model) in tried.OrderBy(each => each.Model.Mae))
        {
            // A model would never be chosen if a better one needs only some of its inputs.
            if (!kept.Exists(better => better.Wind == model.Wind && better.Features.All(model.Features.Contains)))
            {
                kept.Add(recipe.IsLight ? model : model with { Regressor = FillFit.FitAll(recipe, Learner(recipe, preset), all, ratings) });
            }
        }

        return [.. kept];
    }

    private static FillLearner Learner(FillRecipe recipe, Preset preset) =>
        preset == Preset.Paper ? FillLearner.Forest : recipe.IsLight ? FillLearner.LightBoosted : FillLearner.Boosted;
}
