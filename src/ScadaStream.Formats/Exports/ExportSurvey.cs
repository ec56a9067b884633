using System.Runtime.CompilerServices;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Time;

namespace ScadaStream.Formats.Exports;

/// <summary>
/// What a first pass over a file's turbines and stamps shows. It settles what only the whole file can, and tells
/// whether the second pass may stream the rows as they stand.
/// </summary>
internal sealed class ExportSurvey
{
    private static readonly TimeSpan Jitter = TimeSpan.FromSeconds(45);

    private readonly Dictionary<string, Track> _tracks = [];
    private long _steps;
    private long _oddSteps;
    private TimeSpan _shortestOddStep = TimeSpan.MaxValue;

    /// <param name="collect">Receives the rows whose stamps a clock change leaves open.</param>
    public ExportSurvey(ExportRows rows, RepeatedHours? collect)
    {
        while (rows.MoveNext())
        {
            if (rows.Fault is null)
            {
                HasStampsWithoutOffset |= rows.Stamp.Offset is null;
                Add(rows.Turbine!, rows.Time);
                continue;
            }

            FirstFault ??= rows.Rejected();
            if (rows.Stamp != default && rows.Stamp.Offset is null)
            {
                collect?.Add(rows.Turbine!, rows.Line, rows.Stamp.Clock);
            }
        }
    }

    public IReadOnlyCollection<string> Turbines => _tracks.Keys;

    public DateTimeOffset First { get; private set; } = DateTimeOffset.MaxValue;

    public DateTimeOffset Last { get; private set; } = DateTimeOffset.MinValue;

    public bool IsInTimeOrder { get; private set; } = true;

    public bool IsEachTurbineInTimeOrder { get; private set; } = true;

    public bool HasStampsWithoutOffset { get; private set; }

    public RejectedInput? FirstFault { get; private set; }

    /// <summary>The file's interval, if most of its rows show that it is not ten minutes.</summary>
    public TimeSpan? OtherInterval => _steps >= 5 && 2 * _oddSteps > _steps ? _shortestOddStep : null;

    public bool Overlaps(ExportSurvey other) => First <= other.Last && other.First <= Last && Turbines.Any(other._tracks.ContainsKey);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(string turbine, DateTimeOffset time)
    {
        IsInTimeOrder &= time >= Last;
        First = time < First ? time : First;
        Last = time > Last ? time : Last;
        if (!_tracks.TryGetValue(turbine, out Track? track))
        {
            _tracks.Add(turbine, new() { Time = time });
        }
        else if (time != track.Time)
        {
            IsEachTurbineInTimeOrder &= time > track.Time;
            TimeSpan step = (time - track.Time).Duration();
            if (step != ScadaRecord.Interval && IsOdd(step, track.Step))
            {
                _oddSteps++;
                _shortestOddStep = step < _shortestOddStep ? step : _shortestOddStep;
            }

            _steps++;
            (track.Time, track.Step) = (time, step);
        }
    }

    /// <summary>Holes and shuffled rows give whole numbers of intervals, but not the same long step again and again.</summary>
    private static bool IsOdd(TimeSpan step, TimeSpan previous)
    {
        double intervals = Math.Max(1, Math.Round(step / ScadaRecord.Interval));
        return (step - (intervals * ScadaRecord.Interval)).Duration() > Jitter || (intervals > 1 && step == previous);
    }

    private sealed class Track
    {
        public DateTimeOffset Time { get; set; }

        public TimeSpan Step { get; set; }
    }
}
