using System.Collections.Concurrent;
using NanoUpsampler.Link;
using NanoUpsampler.Link.Watching;

namespace NanoUpsampler.Panel.Following;

/// <summary>
/// Owns the link to a board. It checks the stream, sends the controls' commands between two blocks, and connects again
/// whenever the board is lost. Any thread may read its state and give it commands.
/// </summary>
internal sealed class BoardFollower : IDisposable
{
    // After a change, the old picture stays until there is enough for a new one.
    private const double FirstPictureSeconds = 0.2;

    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(150);

    private readonly ConcurrentQueue<(Action<RemoteBoard> Command, TaskCompletionSource Done)> _commands = new();
    private readonly Func<ScpiClient> _connect;
    private RemoteBoard _board;
    private volatile BoardState _state;

    /// <param name="connect">Opens the link, now and after each loss.</param>
    /// <exception cref="LinkException">There is no board to begin with.</exception>
    public BoardFollower(Func<ScpiClient> connect)
    {
        _connect = connect;
        _board = new RemoteBoard(connect());
        try
        {
            _state = ReadState() with { Errors = _board.Scpi.EarlierErrors };
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public BoardState State => _state;

    /// <summary>Ends when the board has obeyed, and <see cref="State"/> shows it.</summary>
    /// <exception cref="RefusedException">The board refused.</exception>
    /// <exception cref="LinkException">The board is lost. The command is not kept for its return.</exception>
    public Task Do(Action<RemoteBoard> command)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _commands.Enqueue((command, done));
        if (_state.Loss is not null)
        {
            DropCommands();
        }

        return done.Task;
    }

    /// <inheritdoc cref="Do"/>
    public Task Save() => Do(board =>
    {
        board.Save();
        _state = _state with { Saved = board.ReadSettings() };
    });

    /// <summary>Runs on the calling thread until it is stopped.</summary>
    public void Run(CancellationToken stop)
    {
        BoardSetup? known = null;
        while (!stop.IsCancellationRequested)
        {
            try
            {
                if (_state.Loss is not null)
                {
                    _board = new RemoteBoard(_connect());
                    _state = _state with { Errors = _board.Scpi.EarlierErrors };
                }

                _state = ReadState() with { Check = _state.Check, Codes = _state.Codes, Errors = _state.Errors, Saved = _state.Saved };
                known = Follow(known, stop);
            }
            catch (Exception failure) when (failure is LinkException or RefusedException)
            {
                known = null;
                Lose(failure.Message);
                stop.WaitHandle.WaitOne(RetryInterval);
            }
            catch (OperationCanceledException)
            {
                break;
            }
        }

        Lose("The panel has stopped.");
    }

    public void Dispose() => _board.Scpi.Dispose();

    private BoardState ReadState() =>
        new(_board.Scpi.Identity, BoardKernels.Of(_board), _board.ReadStatus()) { HasMedian = _board.HasMedian };

    // A reset need not break the link. Errors from -100 to -199 are only those of a query that was garbled on its way.
    private void NoteErrors(List<string> errors)
    {
        errors.RemoveAll(error => error.StartsWith("-1", StringComparison.Ordinal));
        _state = errors.Count > 0 ? _state with { Errors = errors } : _state;
    }

    /// <summary>Returns when the settings may have changed.</summary>
    /// <returns>The setup, if a control changed them, since that leaves the table and the calibration. A reset might not.</returns>
    private BoardSetup? Follow(BoardSetup? known, CancellationToken stop)
    {
        Watcher watcher;
        try
        {
            watcher = Watcher.Start(_board, known);
        }
        catch (RefusedException refusal)
        {
            _state = _state with { StreamRefusal = refusal.Message, Codes = null };
            PollStatus(stop);
            return null;
        }

        return CheckStream(watcher, stop) ? watcher.Setup : null;
    }

    /// <returns>True if a control ended the stream, and false if the board did.</returns>
    private bool CheckStream(Watcher watcher, CancellationToken stop)
    {
        BoardState before = _state;
        var noCodes = new RecentCodes(watcher.Settings, watcher.Table, [], []);
        RecentCodes codes = noCodes;
        while (watcher.Next() is WatchedBlock block)
        {
            stop.ThrowIfCancellationRequested();
            codes = (block.FollowsGap ? noCodes : codes).Append(block.KernelInputs, block.Outputs);
            bool isEnough = codes.History.Length > Math.Min(FirstPictureSeconds * watcher.Settings.RateHz, RecentCodes.ShownInputs);
            _state = before.With(watcher.Tally, watcher.Settings) with { Codes = isEnough ? codes : _state.Codes };
            if (!_commands.IsEmpty)
            {
                watcher.Suspend();
                if (SendCommands())
                {
                    return true;
                }
            }
        }

        NoteErrors(watcher.Suspend());
        return false;
    }

    // Asking for the stream again would pause the output each time, so that waits for other settings.
    private void PollStatus(CancellationToken stop)
    {
        Settings settings = _state.Status.Settings;
        while (!SendCommands() && _state.Status.Settings == settings && !stop.WaitHandle.WaitOne(PollInterval))
        {
            NoteErrors(_board.Scpi.TakeErrors());
            _state = _state with { Status = _board.ReadStatus() };
        }
    }

    /// <returns>Whether the board obeyed any.</returns>
    private bool SendCommands()
    {
        bool anyObeyed = false;
        while (_commands.TryDequeue(out var next))
        {
            try
            {
                next.Command(_board);
                _state = _state with { Status = _board.ReadStatus() };
                next.Done.SetResult();
                anyObeyed = true;
            }
            catch (Exception failure)
            {
                next.Done.SetException(failure);
                if (failure is not RefusedException)
                {
                    throw;
                }
            }
        }

        return anyObeyed;
    }

    private void Lose(string cause)
    {
        _board.Scpi.Dispose();
        _state = _state with { Loss = cause, Saved = null };
        DropCommands();
    }

    private void DropCommands()
    {
        while (_commands.TryDequeue(out var next))
        {
            next.Done.SetException(new LinkException("The board is lost, so nothing was sent."));
        }
    }
}
