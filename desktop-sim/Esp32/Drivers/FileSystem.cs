#nullable disable

using System;
using System.IO;
using NanoUpsampler.Esp32;

// The desktop has classes of these names, so there they are in the firmware's namespace, and hide them from the firmware alone.
#if NANOCLR
namespace System.IO
#else
namespace NanoUpsampler.Firmware
#endif
{
    internal static class Directory
    {
        /// <summary>The drive's letter is known even when its partition did not mount, so that throws nothing.</summary>
        public static bool Exists(string path) => File.NameOf(path).Length == 0 && Chip.Current.HasDrive;
    }

    internal static class File
    {
        private const string Root = @"I:\";

        public static bool Exists(string path) => Chip.Current.ReadFile(NameOf(path)) != null;

        public static FileStream OpenRead(string path) =>
            new(NameOf(path), Chip.Current.ReadFile(NameOf(path)) ?? throw new IOException(string.Empty));

        /// <summary>Empties a file that exists, before anything is written to it.</summary>
        public static FileStream Create(string path)
        {
            Chip.Current.CreateFile(NameOf(path));
            return new FileStream(NameOf(path), null);
        }

        public static void Delete(string path) =>
            Chip.Current.DeleteFile(Chip.Current.HasDrive ? NameOf(path) : throw new IOException(string.Empty));

        internal static string NameOf(string path) =>
            path.StartsWith(Root) ? path.Substring(Root.Length) : throw new NotSupportedException("The board has no drive but " + Root);
    }

    internal abstract class Stream : IDisposable
    {
        public abstract long Length { get; }

        public abstract int Read(byte[] buffer, int offset, int count);

        public abstract void Write(byte[] buffer, int offset, int count);

        public void Dispose() => Chip.Current.CloseFile();
    }

    /// <summary>Either reads or writes. As in the library, disposing it reports no failure and leaves its finalizer due.</summary>
    internal sealed class FileStream : Stream
    {
        private readonly string _name;
        private readonly byte[] _contents;
        private int _position;

        internal FileStream(string name, byte[] contents)
        {
            _name = name;
            _contents = contents;
            Chip.Current.OpenFile();
        }

        public override long Length => _contents.Length;

        public override int Read(byte[] buffer, int offset, int count)
        {
            int taken = count < _contents.Length - _position ? count : _contents.Length - _position;
            Array.Copy(_contents, _position, buffer, offset, taken);
            _position += taken;
            return taken;
        }

        public override void Write(byte[] buffer, int offset, int count) => Chip.Current.AppendToFile(_name, buffer, offset, count);
    }
}
