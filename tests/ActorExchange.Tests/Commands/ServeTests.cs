using System.Net;
using System.Net.Sockets;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.Commands;

public sealed class ServeTests : IDisposable
{
    private readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task Two_clients_trade_over_Akka_Remote()
    {
        var (host, address) = await bench.ServeAsync();
        await using (var alice = await ExchangeClient.ConnectAsync(address, new() { Account = "alice" }))
        await using (var bob = await ExchangeClient.ConnectAsync(address, new() { Account = "bob" }))
        {
            await alice.SubmitAsync(new PlaceOrder(1, "GOOG", Side.Sell, 2700, 10));
            var bought = await bob.SubmitAsync(new PlaceOrder(7, "GOOG", Side.Buy, 2705, 4));

            Assert.Equal(["E - 7 1 2700 4"], ExchangeTest.Lines(bought));
            Assert.Equal(["S 1 GOOG 2700 10", "E 1 - 1 2700 4"], ExchangeTest.Lines(
                await alice.ReadReportsAsync().NextAsync(2)));
            Assert.Equal([new DepthLevel(2700, 6)], (await bob.GetDepthAsync("GOOG")).Asks);
        }

        host.Signal("TERM");
        var (code, output, errors) = await host.ExitAsync();
        Assert.Equal((0, ""), (code, output));
        Assert.Contains($"send --to {address}", errors);
        Assert.Contains("sandbox", errors);
    }

    [Fact]
    public async Task Send_prints_only_its_own_new_reports_and_orders()
    {
        var (_, address) = await bench.ServeAsync();
        await bench.PipeAsync("S 1 A 100 5;S 2 A 101 5", "send", "--to", address, "--account", "alice");

        var (code, output, errors) = await bench.PipeAsync(
            "B 1 A 100 7;P;S 2 A 100 1;@alice C 2;C 2;C *;P A", "send", "--to", address.Replace(
                "127.0.0.1", "localhost"));

        Assert.Equal(
            ["E - 1 1 100 5", "B 1 A 100 2", "# B 1 A 100 2", "E 1 2 1 100 1", "X 2 R", "X 1 A", "# no resting orders"],
            RunningProgram.WithoutTimes(output));
        Assert.Equal(
            [
                "cancel of order 2 rejected: the account has no open order 2: it has filled, was removed, or was never"
                + " accepted",
                "stdin:4: this session acts as 'default'; use --account to act as another",
            ],
            errors.Split('\n')[..^1].Order());
        Assert.Equal(2, code);
    }

    [Fact]
    public async Task Send_explains_a_rejection_on_standard_error()
    {
        var (_, address) = await bench.ServeAsync();

        var (code, output, errors) = await bench.PipeAsync("B 1 A 150.25 1", "send", "--to", address);

        Assert.Equal(["R 1 price"], RunningProgram.WithoutTimes(output));
        Assert.Equal((0, "order 1 rejected: 150.25 is not a multiple of the tick, 1\n"), (code, errors));
    }

    [Fact]
    public async Task Send_prints_a_later_fill_while_it_waits_for_input()
    {
        var (_, address) = await bench.ServeAsync();
        var typing = bench.Start("send", "--to", address, "--account", "alice");
        await typing.Input.WriteLineAsync("S 1 A 100 5");
        await typing.LinesAsync(1);

        await bench.PipeAsync("B 9 A 100 2", "send", "--to", address, "--account", "bob");

        Assert.Equal(["S 1 A 100 5", "E 1 - 1 100 2"], await typing.LinesAsync(2));
    }

    [Fact]
    public async Task Socket_clients_trade_with_remote_ones()
    {
        var (host, address) = await bench.ServeAsync("--socket", bench.PathOf("s"));
        using var socket = await CourseClient.ConnectAsync(bench.PathOf("s"));
        socket.Send('S', 1, "A", 100, 5);
        await host.LinesAsync(1);

        var (_, output, _) = await bench.PipeAsync("C 1;B 1 A 100 2;B 2 A 1 1", "send", "--to", address);
        socket.Send('C', 1);

        Assert.Equal(["X 1 R", "E - 1 1 100 2", "B 2 A 1 1"], RunningProgram.WithoutTimes(output));
        Assert.Equal(["S 1 A 100 5", "E 1 - 1 100 2", "X 1 A"], await host.LinesAsync(3));
    }

    [Fact]
    public async Task A_port_in_use_is_one_clear_line()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        var (code, _, errors) = await bench.RunAsync("serve", "--port", $"{((IPEndPoint)taken.LocalEndpoint).Port}");

        Assert.Equal(
            (1, $"exchange: cannot listen on {taken.LocalEndpoint}: Address already in use\n"), (code, errors));
    }

    [Fact]
    public async Task An_unreachable_host_is_one_clear_line()
    {
        // Bound but not listening, so that nothing else can take the port.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        var (code, _, errors) = await bench.PipeAsync("B 1 A 1 1", "send", "--to", $"{closed.LocalEndPoint}");

        Assert.Equal((1, $"exchange: cannot reach the exchange at {closed.LocalEndPoint}: Connection refused\n"),
            (code, errors));
    }

    [Fact]
    public async Task Send_stops_when_its_output_is_closed()
    {
        var (_, address) = await bench.ServeAsync();
        var send = bench.Start(["send", "--to", address], closeOutput: true);

        await send.Input.WriteLineAsync("B 1 A 1 1");

        Assert.Equal((1, "", "exchange: cannot write to standard output: Broken pipe\n"), await send.ExitAsync());
    }
}
