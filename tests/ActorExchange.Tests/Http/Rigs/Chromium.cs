using PuppeteerSharp;

namespace ActorExchange.Tests.Http;

/// <summary>Skipped where there is no browser, except in CI, where that fails.</summary>
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute()
    {
        if (Chromium.Program is null && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")))
            Skip = Chromium.Missing;
    }
}

/// <summary>One headless browser for a class of tests, started when the first needs it.</summary>
public sealed class Chromium : IAsyncLifetime
{
    internal const string Missing = "chromium is not on the PATH, and EXCHANGE_TEST_BROWSER names no other browser";

    private readonly Lazy<Task<IBrowser>> browser = new(LaunchAsync);

    internal static string? Program { get; } =
        Environment.GetEnvironmentVariable("EXCHANGE_TEST_BROWSER") is { Length: > 0 } named
            ? named
            : Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator)
                .Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (browser.IsValueCreated && browser.Value.IsCompletedSuccessfully)
            await (await browser.Value).DisposeAsync();
    }

    internal async Task<IPage> NewPageAsync() => await (await browser.Value).NewPageAsync();

    private static Task<IBrowser> LaunchAsync() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Program ?? throw new FileNotFoundException(Missing),
        Timeout = (int)Wait.Patience.TotalMilliseconds,
        DefaultViewport = new ViewPortOptions { Width = 1280, Height = 800 },
        Args =
        [
            "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync",

            // Chromium refuses to start as root with its sandbox on.
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ],
    });
}
