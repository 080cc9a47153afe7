using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>Gives QuickFIX/n untyped messages. The dictionary checks them all the same.</summary>
internal sealed class PlainMessages : IMessageFactory
{
    public const string Version = "FIX.4.4";

    public static string DictionaryPath => Path.Combine(AppContext.BaseDirectory, "FIX44.xml");

    public ICollection<string> GetSupportedBeginStrings() => [Version];

    public Message Create(string beginString, string msgType) => FixFields.NewMessage(msgType);

    public Message Create(string beginString, ApplVerID applVerId, string msgType) => FixFields.NewMessage(msgType);

    public Group? Create(string beginString, string msgType, int groupCounterTag) => null;
}
