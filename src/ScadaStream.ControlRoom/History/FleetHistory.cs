using System.Numerics;

namespace ScadaStream.ControlRoom.History;

/// <summary>Shares one budget evenly among the turbines, so a small farm is remembered for longer. Not thread-safe.</summary>
internal sealed class FleetHistory(long budgetBytes)
{
    /// <summary>Room for the largest fleet beside all the unknown ids that the processors admit.</summary>
    public const int MaxTurbines = 65_536;

    private const long MaxTurbineBytes = 8 << 20;
    private const int FleetEvents = 131_072;
    private const int MaxTurbineEvents = 4_096;

    private readonly Dictionary<string, TurbineHistory> _turbines = [];
    private Allowance _allowance;

    public IReadOnlyCollection<TurbineHistory> Turbines => _turbines.Values;

    /// <summary>Whether a turbine has been turned away.</summary>
    public bool Overflowed { get; private set; }

    public TurbineHistory? Find(string turbine) => _turbines.GetValueOrDefault(turbine);

    public void Remove(string turbine) => _turbines.Remove(turbine);

    /// <returns>Null when there is no room for another turbine.</returns>
    public TurbineHistory? Admit(string turbine)
    {
        if (_turbines.TryGetValue(turbine, out TurbineHistory? history))
            return history;
        if (_turbines.Count == MaxTurbines)
        {
            Overflowed = true;
            return null;
        }

        // Shares are halved when the fleet doubles, so that a new turbine seldom disturbs the others.
        int shares = (int)BitOperations.RoundUpToPowerOf2((uint)_turbines.Count + 1);
        Allowance allowance = new(Math.Min(MaxTurbineBytes, budgetBytes / shares), Math.Min(MaxTurbineEvents, FleetEvents / shares));
        if (allowance != _allowance)
        {
            _allowance = allowance;
            foreach (TurbineHistory other in _turbines.Values)
                other.Limit(allowance);
        }

        _turbines[turbine] = history = new(turbine);
        history.Limit(allowance);
        return history;
    }
}
