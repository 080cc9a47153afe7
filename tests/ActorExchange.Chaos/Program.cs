using System.CommandLine;
using ActorExchange.Chaos;
using ActorExchange.Chaos.Clusters;
using ActorExchange.Chaos.Simulation;

var program = new Option<string>("--program") { Description = "The exchange program.", Required = true, Hidden = true };
var rounds = new Option<int>("--rounds") { Description = "How many kills or cuts.", DefaultValueFactory = _ => 10 };
var seed = new Option<int?>("--seed") { Description = "Seeds the commands and the pauses; random by default." };
var postgres = new Option<string>("--postgres")
{
    Description = "Journal to a temporary database on this PostgreSQL server, instead of SQLite.",
    HelpName = "CONNECTION",
};
var proxy = new Option<bool>("--proxy") { Description = "Cut connections at random, instead of killing the host." };
var command = new RootCommand("Kills a host under load, and checks that nothing is lost or done twice.")
{
    program, rounds, seed, postgres, proxy,
};
command.SetAction((given, _) => new CrashTest(
    given.GetRequiredValue(program),
    given.GetValue(rounds),
    given.GetValue(seed) ?? Random.Shared.Next(1_000_000),
    given.GetValue(postgres),
    given.GetValue(proxy)).RunAsync());
command.Add(ClusterTest.Command(program, seed));
command.Add(Simulator.Command(seed));
return await command.Parse(args).InvokeAsync();
