using System.Runtime.InteropServices;
using ActorExchange.Matching;

namespace ActorExchange.ChallengeAdapter;

/// <summary>The C functions that the harness looks up in the library.</summary>
internal static unsafe class Exports
{
    private static Translator? translator;

    /// <summary>Offers our ring, unless CHALLENGE_HARNESS_QUEUE is set to compare engines on the harness's.</summary>
    [UnmanagedCallersOnly(EntryPoint = "engine_get_transport")]
    public static Transport* OfferTransport() =>
        Environment.GetEnvironmentVariable("CHALLENGE_HARNESS_QUEUE") is null ? Transport.OfRing : null;

    [UnmanagedCallersOnly(EntryPoint = "engine_init")]
    public static void Start(ulong nonce, Transport* transport, void* queue) =>
        translator = new Translator(new ReportQueue(transport, queue));

    [UnmanagedCallersOnly(EntryPoint = "engine_shutdown")]
    public static void Stop() => translator = null;

    [UnmanagedCallersOnly(EntryPoint = "engine_on_new_order")]
    public static void OnNewOrder(NewOrder* message) => translator!.Handle(*message);

    [UnmanagedCallersOnly(EntryPoint = "engine_on_cancel")]
    public static void OnCancel(Cancel* message) => translator!.Handle(*message);

    [UnmanagedCallersOnly(EntryPoint = "engine_on_modify")]
    public static void OnModify(Modify* message) => translator!.Handle(*message);

    [UnmanagedCallersOnly(EntryPoint = "engine_on_batch")]
    public static void OnBatch(Message* messages, uint count) =>
        translator!.Handle(new ReadOnlySpan<Message>(messages, checked((int)count)));

    [UnmanagedCallersOnly(EntryPoint = "engine_flush")]
    public static void Flush()
    {
        // Each call has pushed its reports by the time that it returns.
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_query_best_bid")]
    public static long BestBid() => translator!.BestBid;

    [UnmanagedCallersOnly(EntryPoint = "engine_query_best_ask")]
    public static long BestAsk() => translator!.BestAsk;

    [UnmanagedCallersOnly(EntryPoint = "engine_query_depth_at")]
    public static ulong QuantityAt(long price, Side side) => translator!.QuantityAt(side, price);
}
