using PuppeteerSharp;

namespace NanoUpsampler.Tests.Panel;

/// <summary>The browser that is installed. Nothing is downloaded.</summary>
internal static class Chromium
{
    public const string Missing = "The panel's browser tests are skipped: there is no chromium on the PATH, and CHROMIUM is not set.";

    /// <returns>Null if there is none.</returns>
    public static async Task<IBrowser?> Launch()
    {
        if (Find() is not string path)
        {
            return null;
        }

        string[] offline = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

        // Its sandbox will not start as root.
        string[] sandbox = Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? ["--no-sandbox"] : [];
        return await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = path,
            Args = [.. offline, .. sandbox],
            Timeout = (int)RunningPanel.Patience.TotalMilliseconds,
        });
    }

    private static string? Find() => Environment.GetEnvironmentVariable("CHROMIUM") is { Length: > 0 } setting
        ? setting
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium"))
            .FirstOrDefault(File.Exists);
}
