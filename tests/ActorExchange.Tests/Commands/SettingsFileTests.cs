using ActorExchange.Actors.Access;
using ActorExchange.Actors.Settings;
using ActorExchange.Cluster;
using ActorExchange.Gateways.Fix;
using ActorExchange.Host.Serving;
using ActorExchange.Host.Startup;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;
using Akka.Configuration;
using Akka.Configuration.Hocon;
using CsCheck;

namespace ActorExchange.Tests.Commands;

/// <summary>In the files here, ~ ends a line and ` stands for a double quote.</summary>
public sealed class SettingsFileTests : IDisposable
{
    private readonly Workbench bench = new();
    private readonly StringWriter warnings = new();

    public void Dispose()
    {
        bench.Dispose();
        warnings.Dispose();
    }

    [Theory]
    [InlineData("host { a { x = 1 }, b { y = 2 }, }, host.c = 3", "a.x=1 b.y=2 c=3")]
    [InlineData("{ `host`: { `a.b`: [1, `two`,], `c`: {} } }", "a.b=[1|two] c={}")]
    [InlineData("host.a = 1~host.a = ${?PORT}~host.b = 2~host.b = ${?UNSET}~host.c = ${?UNSET}", "a=7771 b=2")]
    [InlineData("host.a = `x:`${PORT} ${?UNSET}y~host.b = [${?UNSET}, ${PORT}]", "a=x:7771 y b=[7771]")]
    [InlineData("host { a = ${host.b}, b = 1, c = `${PORT}` }~host.b = 2", "a=2 b=2 c=${PORT}")]
    [InlineData("cents { x = 1, y = 2 }~host.a = ${cents} { y = 3 }~host.a.z = 4", "a.x=1 a.y=3 a.z=4")]
    [InlineData("host.a = [1]~host.a += 2~host.a = ${host.a} [3]~host.b += 4", "a=[1|2|3] b=[4]")]
    [InlineData("host { a = 1, b = 1~include `sub/ab.conf`~b = 3 }", "a=2 b=3 c=2")]
    [InlineData("host { include required(file(`sub/ab`)) }", "a=2 b=2 c=2")]
    [InlineData("host.include = 1~host { include { } }", "include={}")]
    public void Hocon_reads_as_its_specification_says(string file, string settings)
    {
        Directory.CreateDirectory(bench.PathOf("sub"));
        Write("sub/ab.conf", "a = 2~include `b.conf`");
        Write("sub/b.conf", "b = 2, c = ${a}");

        Assert.Equal(settings, string.Join(' ', Flatten(Read(file).GetValue("host"))));
        Assert.Empty(warnings.ToString());
    }

    [Theory]
    [InlineData("host~{~a =~ 5 s  // note~b : ```x`y\\z``` # note~c = `\\u0141\\t\\\\`~}")]
    [InlineData("host { a { x = 1 } b { y = a/b-c;d } two words = 1e-8~list = [~1~2 3~]~}")]
    [InlineData("host.a.x = 1~host { a = { y = 2 } }~host.b = 1~host.b { z = ${host.a.x} }~host.c = null")]
    [InlineData("akka.actor.internal-dispatcher = akka.actor.default-dispatcher")]
    public void What_Akkas_parser_read_reads_the_same(string file) => Assert.Equal(
        Flatten(ConfigurationFactory.ParseString(Text(file)).Root), Flatten(Read(file).Root));

    [Fact]
    public void So_do_the_files_of_defaults() => Assert.All(
        Directory.GetFiles(Path.Combine(Workbench.Root, "hocon")),
        path => Assert.Equal(
            Flatten(ConfigurationFactory.ParseString($"host {{\n{File.ReadAllText(path)}}}").Root),
            Flatten(Read($"host {{ include required(```{path}```) }}").Root)));

    [Theory]
    [InlineData("~include required(`none.conf`)", "my.conf:2: cannot include none.conf: no such file")]
    [InlineData("include `.`", "my.conf:1: cannot include .: is a directory")]
    [InlineData("include `loop.conf`", "loop.conf:2: ./my.conf includes itself")]
    [InlineData("include url(`http://127.0.0.1/a.conf`)", "my.conf:1: only a file can be included")]
    [InlineData("include `https://127.0.0.1/a.conf`", "my.conf:1: only a file can be included")]
    [InlineData("include other.conf", "my.conf:1: only a file can be included")]
    [InlineData("~host.port = ${UNSET}", "my.conf:2: UNSET is neither a setting nor an environment variable")]
    [InlineData("host { a = ${host.b}, b = ${host.a} }", "my.conf:1: this value depends on itself")]
    [InlineData("host.a { b = ${host.a} }", "my.conf:1: this value depends on itself")]
    [InlineData("host { a = 1 b = 2 }", "my.conf:1: expected a comma or a new line")]
    [InlineData("host.seeds = [10.0.0.1:7790]", "my.conf:1: expected a comma or a new line (put a value with such")]
    [InlineData("host {~port 1~}", "my.conf:2: 'port 1' needs = and a value")]
    [InlineData("host.a = `C:\\data`", @"my.conf:1: inside quotes, write a backslash as \\")]
    [InlineData("host.a = `x~host.b = 1", "my.conf:1: this quote is never closed")]
    [InlineData("host.a = \u201Cx\u201D", "my.conf:1: a curly quote")]
    [InlineData("# caf\uFFFD~host.a = `caf\uFFFD`", "my.conf:2: this line has bytes that are not UTF-8")]
    [InlineData("host { }~}", "my.conf:2: this '}' closes nothing")]
    [InlineData("host.a = 1 [2]", "my.conf:1: this value mixes text, lists or blocks")]
    [InlineData("akka.actor = 5", "my.conf: akka.actor: needs a block in braces")]
    [InlineData("akka.cluster.failure-detector = null", "my.conf: akka.cluster.failure-detector: needs a block")]
    [InlineData("akka.loglevel = null", "my.conf: akka.loglevel: needs a single value")]
    public void A_slip_is_named_with_its_line(string file, string cause)
    {
        Write("loop.conf", "~include `./my.conf`");

        var error = Record.Exception(() => Read(file));

        Assert.True(error is SettingsException or InputException, error?.ToString());
        Assert.StartsWith(cause, Shortened(error!.Message));
    }

    [Fact]
    public void The_clusters_own_settings_have_the_shapes_that_Akka_expects() => Assert.True(
        Read($"include required(```{Path.Combine(Workbench.Root, "hocon", "cluster.conf")}```)")
            .HasPath("akka.cluster"));

    [Fact]
    public void An_optional_file_that_is_missing_is_skipped_with_a_warning()
    {
        Assert.Equal(1, Read("include `local.conf`~host.port = 1").GetInt("host.port"));
        Assert.Equal(
            "exchange: my.conf:1: skipped the include of local.conf: no such file",
            Shortened(warnings.ToString()).Trim());
    }

    [Fact]
    public void Nesting_and_growth_are_bounded()
    {
        var doubling = Enumerable.Range(0, 60).Select(n => $"host.a{n + 1} = ${{host.a{n}}}${{host.a{n}}}");

        Assert.Contains("at most 64 deep", Refusal("host.a = " + string.Concat(Enumerable.Repeat("[~", 100_000))));
        Assert.Contains("too large", Refusal($"host.a0 = {new string('x', 4000)}~{string.Join('~', doubling)}"));

        string Refusal(string file) => Assert.Throws<SettingsException>(() => Read(file)).Message;
    }

    [Fact]
    public void Whatever_a_file_holds_it_loads_or_is_refused_by_name()
    {
        var pieces = Gen.OneOf(
            "host", "akka", "a", ".", "=", "+=", "{", "}", "[", "]", ",", "~", " ", "`", "```", "\\", "${", "${?", "#",
            "//", "include ", "\0", "host.a = ", "${host}");
        pieces.Array[0, 12].Sample(file => AssertNoCrash(() => Read(string.Concat(file))), iter: 3000, threads: 1);
    }

    [Theory, InlineData("null"), InlineData("{}"), InlineData("{ a = 1 }"), InlineData("[]"), InlineData("[{}]")]
    [InlineData("``"), InlineData("x")]
    public void No_setting_of_the_wrong_shape_fails_without_a_name(string value)
    {
        var settings = Flatten(Configuration.BuiltIn.Root).Concat(Flatten(ExchangeSettings.BuiltIn.Root))
            .Select(setting => setting.Split('=')[0].Split('.'))
            .SelectMany(path => path.Select((_, last) => string.Join('.', path[..(last + 1)])))
            .Concat(["exchange.instruments.A.tick", "exchange.accounts.ann.key-hash"]);

        Assert.All(settings.Distinct(), setting => AssertNoCrash(() =>
        {
            Write("my.conf", $"host.cluster.seed-nodes = [`127.0.0.1:7790`]~{setting} = {value}");
            var config = new HostFiles(bench.PathOf("my.conf"), bench.PathOf("data")).Config;
            var exchange = new ExchangeSettings(config);
            _ = new HostSettings(config, exchange.Accounts.IsSandbox);
            _ = new FixSettings(config, exchange.Accounts);
            _ = new ClusterSettings(config);
        }));
    }

    [Fact]
    public void A_number_may_have_an_exponent()
    {
        var settings = new ExchangeSettings(Read("exchange { instruments.A.tick = 1e-8, limits.symbols = 2.5E+3 }"));

        Assert.Equal(0.00000001m, settings.Rules.For(Symbol.From("A")).Tick.ToDecimal());
        Assert.Equal(2500, settings.Rules.MaxSymbols);
    }

    private static void AssertNoCrash(Action load) => Assert.True(
        Record.Exception(load) is var error && error is null or SettingsException or InputException, error?.ToString());

    private static IEnumerable<string> Flatten(HoconValue block, string prefix = "") =>
        block.GetObject().Items.SelectMany(field => field.Value switch
        {
            var inner when inner.GetObject()?.Items.Count > 0 => Flatten(inner, $"{prefix}{field.Key}."),
            var empty when empty.IsObject() => [$"{prefix}{field.Key}={{}}"],
            var text when text.IsString() => [$"{prefix}{field.Key}={text.GetString()}"],
            var list => [$"{prefix}{field.Key}=[{string.Join('|', list.GetStringList())}]"],
        });

    private static string Text(string file) => file.Replace('`', '"').Replace('~', '\n');

    private string Shortened(string message) => message.Replace(bench.PathOf("") + "/", "");

    private void Write(string name, string file) => File.WriteAllText(bench.PathOf(name), Text(file));

    private Config Read(string file)
    {
        Write("my.conf", file);
        using var reader = LineReader.Open(bench.PathOf("my.conf"));
        return Configuration.Read(reader, name => name == "PORT" ? "7771" : null, warnings);
    }
}
