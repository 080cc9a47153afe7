using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ActorExchange.Tests.Releases;

/// <summary>A pseudo-terminal, for what a program does only when a person is looking.</summary>
internal sealed class Terminal : IDisposable
{
    private readonly FileStream screen = new("/dev/ptmx", FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0);

    /// <summary>Has a shell start the program with this as its standard output.</summary>
    public void TakeOutputOf(ProcessStartInfo start)
    {
        Assert.Equal((0, 0), (grantpt(screen.SafeFileHandle), unlockpt(screen.SafeFileHandle)));
        var device = Marshal.PtrToStringUTF8(ptsname(screen.SafeFileHandle))!;
        foreach (var word in (string[])[start.FileName, device, "exec \"$@\" >\"$0\"", "-c"])
            start.ArgumentList.Insert(0, word);
        start.FileName = "/bin/sh";
    }

    public async Task<string> ReadUpToAsync(string text)
    {
        var (drawn, buffer) = ("", new byte[4096]);
        while (!drawn.Contains(text, StringComparison.Ordinal) && await screen.ReadAsync(buffer) is > 0 and var count)
            drawn += Encoding.UTF8.GetString(buffer, 0, count);
        return drawn;
    }

    public void Dispose() => screen.Dispose();

    [DllImport("libc")]
    private static extern int grantpt(SafeFileHandle terminal);

    [DllImport("libc")]
    private static extern int unlockpt(SafeFileHandle terminal);

    [DllImport("libc")]
    private static extern nint ptsname(SafeFileHandle terminal);
}
