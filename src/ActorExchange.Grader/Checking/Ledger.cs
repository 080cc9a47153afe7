using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Checking;

/// <summary>The state of every command and book after some lines of output. Each line can be taken back.</summary>
internal sealed class Ledger
{
    private readonly Dictionary<uint, SentOrder> orders;
    private readonly Dictionary<uint, List<CancelQueue>> cancels = [];
    private long arrivals;

    public Ledger(Script script, CheckOptions options)
    {
        orders = new(script.Orders.Count);
        Commands = new(script.Commands.Count);
        var books = new Dictionary<Ticker, PlainBook>();
        var lastOfClient = new Dictionary<int, SentCommand>();
        foreach (var command in script.Commands)
        {
            var keepsOrder = command.IsOrder || options.CancelsInOrder;
            var previous = keepsOrder ? lastOfClient.GetValueOrDefault(command.Client) : null;
            Commands.Add(command.IsOrder ? AddOrder(command, previous, books) : AddCancel(command, previous));
            if (keepsOrder)
                lastOfClient[command.Client] = Commands[^1];
        }
    }

    public List<SentCommand> Commands { get; }

    /// <summary>Whether several connections cancel one id, so that an X line does not show whom it answers.</summary>
    public bool HasRivalCancels { get; private set; }

    public int RestingOrders => orders.Values.Count(order => order.IsResting);

    public SentOrder? Order(uint id) => orders.GetValueOrDefault(id);

    /// <summary>The commands that a line may answer, likeliest first. Empty if the script has none.</summary>
    public SentCommand[] Candidates(in OutputLine line)
    {
        if (!line.AnswersCancel)
            return Order(line.Id) is { } order ? [order] : [];
        if (!cancels.TryGetValue(line.Id, out var queues))
            return [];
        if (queues is [var only])
            return [only.Next ?? only.Cancels[^1]];

        return [.. queues.Select(queue => queue.Next ?? queue.Cancels[^1])
            .OrderBy(cancel => (cancel.IsAnswered, cancel.Previous is { IsAnswered: false }, cancel.Deadline))];
    }

    /// <summary>Records a line that <see cref="Rules"/> has allowed.</summary>
    public void Apply(in OutputLine line, SentCommand command)
    {
        command.IsAnswered = true;
        switch (command)
        {
            case SentOrder incoming when line.Outcome == Outcome.Traded:
                var resting = orders[line.RestingId];
                resting.Fills++;
                resting.Open -= line.Count;
                incoming.Open -= line.Count;
                incoming.IsAnswered = incoming.Open == 0;
                if (resting.Open == 0)
                    resting.Book.Remove(resting);
                break;
            case SentOrder order:
                (order.Arrival, order.RestTime) = (++arrivals, line.Time);
                order.Book.Add(order);
                break;
            case SentCancel cancel:
                cancel.Queue.Answered++;
                if (line.Outcome == Outcome.CancelAccepted)
                    orders[line.Id].Book.Remove(orders[line.Id]);
                break;
        }
    }

    /// <summary>Takes back the line last applied.</summary>
    public void Undo(in OutputLine line, SentCommand command)
    {
        command.IsAnswered = false;
        switch (command)
        {
            case SentOrder incoming when line.Outcome == Outcome.Traded:
                var resting = orders[line.RestingId];
                resting.Book.Add(resting);
                resting.Fills--;
                resting.Open += line.Count;
                incoming.Open += line.Count;
                break;
            case SentOrder order:
                order.Book.Remove(order);
                break;
            case SentCancel cancel:
                cancel.Queue.Answered--;
                if (line.Outcome == Outcome.CancelAccepted)
                    orders[line.Id].Book.Add(orders[line.Id]);
                break;
        }
    }

    private SentOrder AddOrder(ScriptCommand command, SentCommand? previous, Dictionary<Ticker, PlainBook> books)
    {
        if (!books.TryGetValue(command.Symbol, out var book))
            books[command.Symbol] = book = new PlainBook(command.Symbol);
        return orders[command.Id] = new SentOrder(command, previous, book);
    }

    private SentCancel AddCancel(ScriptCommand command, SentCommand? previous)
    {
        if (!cancels.TryGetValue(command.Id, out var queues))
            cancels[command.Id] = queues = [];
        var queue = queues.FindLast(queue => queue.Cancels[0].Command.Client == command.Client);
        if (queue is null)
            queues.Add(queue = new CancelQueue());
        HasRivalCancels |= queues.Count > 1;
        queue.Cancels.Add(new SentCancel(command, previous, queue));
        return queue.Cancels[^1];
    }
}
