using System.Runtime.CompilerServices;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Text;

namespace ScadaStream.Formats.Exports;

/// <summary>What a first pass over a file's turbines and stamps shows: its interval, and which stretches can be streamed.</summary>
internal sealed class ExportSurvey
{
    /// <summary>Each run is read through a buffer and a file handle of its own.</summary>
    private const int MaxRuns = 2000;
    private const int MaxStepKinds = 1000;

    private static readonly TimeSpan Jitter = TimeSpan.FromSeconds(45);

    private readonly Dictionary<string, Track> _tracks = [];
    private readonly Dictionary<long, long> _oddStepsBySize = [];
    private (string? Turbine, Track? Track) _latest;
    private DateTimeOffset _previous;
    private long _steps;
    private long _oddSteps;
    private long _commonFactor;
    private long _shortestStep = long.MaxValue;

    public ExportSurvey(ExportRows rows)
    {
        while (rows.MoveNext())
        {
            if (rows.Fault is null)
            {
                Add(rows);
            }
            else
            {
                FirstFault ??= rows.Rejected();
            }
        }

        // A shuffled file's long steps are whole intervals by chance: half of them, for five-minute data.
        bool shuffledFiner = _commonFactor == _shortestStep && 3 * _oddSteps > _steps
            && Runs?.Count is not 1 && 4 * (Runs?.Count ?? _steps) > _steps;
        if (_steps >= 5 && (2 * _oddSteps > _steps || shuffledFiner))
        {
            (long commonest, long count) = _oddStepsBySize.MaxBy(step => step.Value);
            IsRegular = 2 * count > _steps || _commonFactor == _shortestStep;
            OtherInterval = TimeSpan.FromTicks(2 * count > _steps ? commonest : _shortestStep);
            IsRegular &= OtherInterval >= TimeSpan.FromSeconds(1);
        }
    }

    public IReadOnlyCollection<string> Turbines => _tracks.Keys;

    public DateTimeOffset First { get; private set; } = DateTimeOffset.MaxValue;

    /// <summary>The stretches of the file that are in time order, such as one turbine after another. Null when they are too many.</summary>
    public List<TimeRun>? Runs { get; private set; } = [new(default, default)];

    public RejectedInput? FirstFault { get; }

    /// <summary>The file's interval, if its rows show that it is not ten minutes.</summary>
    public TimeSpan? OtherInterval { get; }

    /// <summary>Whether the rows keep to <see cref="OtherInterval"/>.</summary>
    public bool IsRegular { get; }

    /// <summary>Holes and shuffled rows give whole numbers of intervals, but not the same long step again and again.</summary>
    private static bool IsOdd(TimeSpan step, TimeSpan previous)
    {
        double intervals = Math.Max(1, Math.Round(step / ScadaRecord.Interval));
        return (step - (intervals * ScadaRecord.Interval)).Duration() > Jitter || (intervals > 1 && step == previous);
    }

    private static long CommonFactor(long a, long b) => b == 0 ? a : CommonFactor(b, a % b);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ExportRows row)
    {
        DateTimeOffset time = row.Time;
        if (time < _previous && Runs is not null)
        {
            Runs.Add(new(row.Lines.Place, time));
            Runs = Runs.Count <= MaxRuns ? Runs : null;
        }

        _previous = time;
        First = time < First ? time : First;
        if (!ReferenceEquals(_latest.Turbine, row.Turbine))
        {
            _latest = (row.Turbine, _tracks.GetValueOrDefault(row.Turbine!) ?? (_tracks[row.Turbine!] = new() { Time = time }));
        }

        Track track = _latest.Track!;
        if (time != track.Time)
        {
            TimeSpan step = (time - track.Time).Duration();
            if (step != ScadaRecord.Interval && IsOdd(step, track.Step))
            {
                AddOdd(step.Ticks);
            }

            _steps++;
            (track.Time, track.Step) = (time, step);
        }
    }

    private void AddOdd(long step)
    {
        _oddSteps++;
        _shortestStep = Math.Min(_shortestStep, step);
        _commonFactor = CommonFactor(step, _commonFactor);
        if (_oddStepsBySize.TryGetValue(step, out long count) || _oddStepsBySize.Count < MaxStepKinds)
        {
            _oddStepsBySize[step] = count + 1;
        }
    }

    private sealed class Track
    {
        public DateTimeOffset Time { get; set; }

        public TimeSpan Step { get; set; }
    }
}

/// <param name="First">No row of the run is earlier than this.</param>
internal sealed record TimeRun(LinePlace From, DateTimeOffset First);
