using CsCheck;

namespace ActorExchange.Matching.Tests.Harness;

internal static class Seeded
{
    /// <summary>Checks the same cases on every run. A CsCheck seed fixes only the first case of a sample.</summary>
    public static void ForEachSeed<T>(this Gen<T> cases, int seeds, Action<T> check, Func<T, string>? print = null)
    {
        for (uint stream = 1; stream <= seeds; stream++)
        {
            string seed = new PCG(stream, stream * 0x9E3779B97F4A7C15).ToString();
            try
            {
                cases.Sample(check, seed: seed, iter: 1, threads: 1);
            }
            catch (CsCheckException)
            {
                // From the failing case, further iterations look for a smaller one to report.
                cases.Sample(check, seed: seed, time: 5, print: print);
                throw;
            }
        }
    }
}
