using System.Collections.Concurrent;
using System.Diagnostics;
using PuppeteerSharp;

namespace ActorExchange.Tests.Http;

/// <summary>The page in a browser. A script error, a breach of policy or a foreign request fails the test.</summary>
internal sealed class Screen(IPage page) : IAsyncDisposable
{
    private const string TextsOf = """
        selector => [...document.querySelectorAll(selector)].filter(it => it.checkVisibility())
          .map(it => it.innerText.replace(/\s+/g, " ").trim()).filter(Boolean).join(";")
        """;

    private readonly ConcurrentQueue<string> faults = new();

    public IPage Page => page;

    public static async Task<Screen> OpenAsync(Chromium browser, string url)
    {
        var screen = new Screen(await browser.NewPageAsync());
        screen.Watch(url);
        await screen.Page.GoToAsync(url, (int)Wait.Patience.TotalMilliseconds);
        return screen;
    }

    /// <summary>Waits until the visible texts of the elements, with ';' between them, are these.</summary>
    public Task ShowsAsync(string selector, string texts) => GivesAsync(texts, TextsOf, selector);

    /// <summary>Waits until a script's function returns this text.</summary>
    public async Task GivesAsync(string text, string function, params object[] arguments)
    {
        var (start, shown) = (Stopwatch.GetTimestamp(), "");
        while ((shown = await page.EvaluateFunctionAsync<string>(function, arguments)) != text
            && faults.IsEmpty && Stopwatch.GetElapsedTime(start) < Wait.Patience)
        {
            await Task.Delay(20);
        }
        Assert.Empty(faults);
        Assert.Equal(text, shown);
    }

    /// <summary>Types words and presses the keys in braces, such as "b 10 {Tab} 5 {Enter}".</summary>
    public async Task TypeAsync(string keys)
    {
        foreach (var word in keys.Split(' '))
            await (word.StartsWith('{') ? page.Keyboard.PressAsync(word[1..^1]) : page.Keyboard.TypeAsync(word));
    }

    public async Task LogInAsync(string credential)
    {
        await page.WaitForSelectorAsync("#credential", new() { Visible = true });
        await page.EvaluateExpressionAsync("credential.focus(), credential.select()");
        await TypeAsync($"{credential} {{Enter}}");
    }

    public async ValueTask DisposeAsync()
    {
        await page.DisposeAsync();
        Assert.Empty(faults);
    }

    private void Watch(string url)
    {
        page.PageError += (_, error) => faults.Enqueue(error.Message);
        page.Console += (_, entry) =>
        {
            if (entry.Message.Text?.Contains("Content Security Policy") == true)
                faults.Enqueue(entry.Message.Text);
        };
        page.Request += (_, sent) =>
        {
            if (!sent.Request.Url.StartsWith(url, StringComparison.Ordinal) || sent.Request.Url.Contains("ax_"))
                faults.Enqueue($"a request for {sent.Request.Url}");
        };
    }
}
