namespace NanoUpsampler.Files;

/// <summary>Opens an input so that it can be read more than once.</summary>
internal static class InputStream
{
    public static Stream Open(string path, CancellationToken cancellation)
    {
        FileStream stream = OpenFile(path);
        if (stream.CanSeek)
        {
            return stream;
        }

        using (stream)
        {
            return Spool(stream, cancellation);
        }
    }

    /// <summary>A file that vanishes with the process, at its start.</summary>
    /// <param name="name">What a message calls it.</param>
    /// <param name="fill">Writes its contents.</param>
    public static FileStream Temporary(string name, Action<Stream> fill)
    {
        string path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        try
        {
            File.Delete(path);
            using var writer = new Output.OutputStream(file, name);
            fill(writer);
            file.Position = 0;
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static FileStream OpenFile(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"There is no file '{path}'.", failure);
        }
        catch (UnauthorizedAccessException failure)
        {
            bool isFolder = Directory.Exists(path);
            throw new InputException(
                isFolder ? $"'{path}' is a folder. Name a WAV or text file." : $"There is no permission to read '{path}'.", failure);
        }
    }

    /// <summary>A pipe can be read only once.</summary>
    private static FileStream Spool(Stream pipe, CancellationToken cancellation) => Temporary("a temporary copy of the pipe", copy =>
    {
        var buffer = new byte[1 << 16];
        long bytes = 0;
        for (int count; (count = pipe.Read(buffer)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            copy.Write(buffer, 0, count);
            if ((bytes += count) > Limits.PipeBytes)
            {
                throw new InputException($"The pipe holds more than {Limits.PipeBytes >> 30} GB. Save it to a file, and name that.");
            }
        }
    });
}
