using ActorExchange.Client;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Text;

/// <summary>Prints a session's reports as they come, also while the input is waiting for its next line.</summary>
internal sealed class SessionReports
{
    private readonly Lock gate = new();
    private readonly ExchangeClient client;
    private readonly ReportText text;
    private readonly RejectionNotes notes = new(Console.Error);

    public SessionReports(ExchangeClient client, Stream output)
    {
        (this.client, text) = (client, new ReportText(output));
        client.Session.BeginReading();
        Completion = Task.Run(PrintUntilEndAsync);
    }

    /// <summary>Completes when the session has ended and all its reports are printed.</summary>
    public Task Completion { get; }

    /// <summary>Prints the account's resting orders, after the reports of every command so far.</summary>
    public async Task PrintOrdersAsync(Symbol symbol)
    {
        var orders = await client.RowsAsync(QueryKind.GetOrders, symbol, 0, CancellationToken.None);
        PrintAfterReports(() => text.WriteOrders(orders));
    }

    /// <summary>Prints an account's balances, likewise.</summary>
    public async Task PrintBalancesAsync(string? account)
    {
        var balances = await client.GetBalancesAsync(account);
        PrintAfterReports(() => text.WriteBalances(balances, DateTime.UtcNow.Ticks));
    }

    private void PrintAfterReports(Action write)
    {
        lock (gate)
        {
            PrintArrived();
            write();
            text.Flush();
        }
    }

    private async Task PrintUntilEndAsync()
    {
        while (await client.Session.WaitForReportsAsync(CancellationToken.None))
        {
            lock (gate)
                PrintArrived();
        }
    }

    private void PrintArrived()
    {
        while (client.Session.TakeReports() is { } packet)
        {
            for (var reader = new ByteReader(packet.Bytes.Span); reader.HasMore;)
            {
                var report = ReportCodec.Read(reader.Record());
                text.Write(report);
                notes.Add(report);
            }
            text.Flush();
            notes.Flush();
        }
    }
}
