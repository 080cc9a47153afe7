namespace ActorExchange.Protocol.Text;

/// <summary>What a line of the text form asks for. Each name is also a word for it.</summary>
internal enum TextVerb
{
    Buy,
    Sell,
    Modify,
    Cancel,
    Print,
    Halt,
    Resume,
    Auction,
    Uncross,
    Deposit,
    Withdraw,
    Credit,
    Balance,
}
