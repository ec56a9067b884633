using System.Collections.Immutable;

namespace ScadaStream.Core.Reconstruction;

/// <summary>A stand-in for a lost power reading, in kW, with its 95 % interval.</summary>
/// <param name="Model">Names the learner and the set of signals that it used.</param>
/// <param name="Sources">The signals that went into it. None of them may be judged against it.</param>
internal sealed record ReconstructedPower(double Value, double Low, double High, string Model, ImmutableArray<string> Sources);
