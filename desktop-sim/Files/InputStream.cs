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

    /// <summary>A pipe can be read only once, so its bytes go to a file that vanishes with the process.</summary>
    private static FileStream Spool(Stream pipe, CancellationToken cancellation)
    {
        string path = Path.GetTempFileName();
        var copy = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        try
        {
            File.Delete(path);
            using var writer = new Output.OutputStream(copy, "a temporary copy of the pipe");
            var buffer = new byte[1 << 16];
            for (int count; (count = pipe.Read(buffer)) > 0;)
            {
                cancellation.ThrowIfCancellationRequested();
                writer.Write(buffer, 0, count);
                if (copy.Position > Limits.PipeBytes)
                {
                    throw new InputException($"The pipe holds more than {Limits.PipeBytes >> 30} GB. Save it to a file, and name that.");
                }
            }

            copy.Position = 0;
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }
}
