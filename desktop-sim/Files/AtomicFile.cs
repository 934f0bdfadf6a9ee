using System.Text;
using NanoUpsampler.Files.Output;

namespace NanoUpsampler.Files;

/// <summary>An output that appears whole or not at all: it is written beside its place, and renamed by <see cref="Commit()"/>.</summary>
public sealed class AtomicFile : IDisposable
{
    private const int LongestNameBytes = 255;

    // Also the lock that keeps a signal's clean-up out of the middle of a commit.
    private static readonly List<AtomicFile> Unfinished = [];
    private static bool abandoned;

    private readonly ResolvedPath target;
    private readonly FileStream file;
    private readonly string? temporaryPath;
    private bool outlastsInterruption;

    private AtomicFile(string path, ResolvedPath target)
    {
        Path = path;
        this.target = target;
        if (target.IsDevice)
        {
            file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        else
        {
            temporaryPath = System.IO.Path.Join(target.Folder, ".upsampler-" + System.IO.Path.GetRandomFileName());
            file = new FileStream(temporaryPath, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
        }

        Stream = new OutputStream(file, "'" + path + "'");
    }

    /// <summary>The path that it was created by.</summary>
    public string Path { get; }

    /// <summary>Takes the contents. It has no buffer and cannot seek, and disposing it does nothing.</summary>
    public Stream Stream { get; }

    /// <summary>Starts an output. Call it before long work, so that a bad path is refused at once.</summary>
    /// <param name="path">Where the file will appear. A symbolic link is followed, and a device is written directly.</param>
    /// <param name="inputs">Files that must not be written over. Nulls are ignored.</param>
    /// <exception cref="InputException">The path is an input, another unfinished output or a folder, or cannot be written.</exception>
    public static AtomicFile Create(string path, params string?[] inputs)
    {
        try
        {
            return Start(path, Resolve(path, inputs));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw OutputStream.CannotWrite($"'{path}'", failure);
        }
    }

    /// <summary>Puts several outputs in place, with no interruption between them. Nulls are ignored.</summary>
    public static void Commit(params AtomicFile?[] outputs)
    {
        lock (Unfinished)
        {
            if (!Array.TrueForAll(outputs, output => output is { outlastsInterruption: true }))
            {
                ThrowIfAbandoned();
            }

            // Whatever can fail is tried on all of them before any is renamed.
            ForEach(outputs, output => output.Close());
            ForEach(outputs, output => output.Rename());
        }
    }

    /// <summary>For a process that is told to stop: removes every unfinished output, and lets no other start or commit.</summary>
    public static void AbandonAll()
    {
        lock (Unfinished)
        {
            abandoned = true;
            Unfinished.FindAll(output => !output.outlastsInterruption).ForEach(output => output.DeleteTemporary());
        }
    }

    /// <summary>Appends text as UTF-8. It does not commit.</summary>
    public void WriteText(string text) => Stream.Write(Encoding.UTF8.GetBytes(text));

    /// <summary>Puts the file in place of any earlier one.</summary>
    public void Commit() => Commit(this);

    /// <summary>Without a commit, removes what was written and leaves any earlier file as it was.</summary>
    public void Dispose()
    {
        lock (Unfinished)
        {
            file.Dispose();
            if (Unfinished.Remove(this))
            {
                DeleteTemporary();
            }
        }
    }

    /// <summary>For a command that Ctrl-C ends in the usual way: <see cref="AbandonAll"/> leaves this output to be committed.</summary>
    internal void KeepIfInterrupted()
    {
        lock (Unfinished)
        {
            ThrowIfAbandoned();
            outlastsInterruption = true;
        }
    }

    // Kept out of Create's try block: under its filter, a Release build on .NET 10.0.12 left the lock held after the refusal.
    private static AtomicFile Start(string path, ResolvedPath target)
    {
        // Opening a named pipe waits for its reader, and a signal's clean-up must not wait with it. A device needs no clean-up.
        if (target.IsDevice)
        {
            ThrowIfAbandoned();
            return new AtomicFile(path, target);
        }

        lock (Unfinished)
        {
            ThrowIfAbandoned();
            if (Unfinished.Exists(other => target.IsSameFileAs(other.target)))
            {
                throw new InputException($"Two outputs would go to the same file, '{path}'. Give each its own name.");
            }

            var output = new AtomicFile(path, target);
            Unfinished.Add(output);
            return output;
        }
    }

    private static ResolvedPath Resolve(string path, string?[] inputs)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
        {
            throw new InputException("An output needs a file name.");
        }

        var target = new ResolvedPath(path);
        if (Directory.Exists(target.RealPath) || System.IO.Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"Cannot write '{path}': it is a folder. Name a file.");
        }

        foreach (string? input in inputs)
        {
            if (!string.IsNullOrEmpty(input) && target.IsSameFileAs(new ResolvedPath(input)))
            {
                throw new InputException(
                    $"The output '{path}' is the same file as the input '{input}', and would overwrite it. Choose another name.");
            }
        }

        if (!target.IsDevice && !Directory.Exists(target.Folder))
        {
            throw new InputException($"Cannot write '{path}': the folder '{target.Folder}' does not exist.");
        }

        // The rename would meet a long name only after all the work, and would get round a file's protection.
        if (!OperatingSystem.IsWindows() && Encoding.UTF8.GetByteCount(System.IO.Path.GetFileName(target.RealPath)) > LongestNameBytes)
        {
            throw new PathTooLongException();
        }

        return target.IsReadOnly ? throw new InputException($"Cannot write '{path}': the file is read-only.") : target;
    }

    private static void ForEach(AtomicFile?[] outputs, Action<AtomicFile> step)
    {
        foreach (AtomicFile? output in outputs)
        {
            try
            {
                if (output is not null)
                {
                    step(output);
                }
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                throw OutputStream.CannotWrite($"'{output?.Path}'", failure);
            }
        }
    }

    private static void ThrowIfAbandoned()
    {
        if (abandoned)
        {
            throw new OperationCanceledException();
        }
    }

    private void Close()
    {
        file.Dispose();
        if (temporaryPath is null)
        {
            return;
        }

        if (Directory.Exists(target.RealPath))
        {
            throw new IOException("it is a folder");
        }

        if (!OperatingSystem.IsWindows() && File.Exists(target.RealPath))
        {
            File.SetUnixFileMode(temporaryPath, File.GetUnixFileMode(target.RealPath));
        }
    }

    private void Rename()
    {
        if (temporaryPath is not null)
        {
            File.Move(temporaryPath, target.RealPath, overwrite: true);
        }

        Unfinished.Remove(this);
    }

    private void DeleteTemporary()
    {
        if (File.Exists(temporaryPath))
        {
            File.Delete(temporaryPath);
        }
    }
}
