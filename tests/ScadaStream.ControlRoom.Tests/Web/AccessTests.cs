using System.Net;
using System.Text;
using ScadaStream.ControlRoom.Web;
using ScadaStream.Core;
using ScadaStream.EndToEnd.Tests;

namespace ScadaStream.ControlRoom.Tests.Web;

public sealed class AccessTests
{
    private const string Ack = """{"turbine":"T1","action":"ack","alert":"a1","by":"day-shift"}""";

    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://*:5080")]
    [InlineData("http://[::]:5080")]
    [InlineData("http://127.0.0.1:5080;http://192.0.2.1:5080")]
    public void Any_address_but_loopback_needs_accounts(string urls)
    {
        Assert.Contains("needs accounts", Assert.Throws<UnusableInputException>(() => new ConsoleOptions(urls)).Message);
        Assert.False(new ConsoleOptions(urls, ConsoleRig.Accounts).IsLoopback);
    }

    [Theory]
    [InlineData("http://localhost:5080")]
    [InlineData("http://[::1]:5080/")]
    public void Loopback_needs_none_unless_a_proxy_brings_others(string url)
    {
        Assert.True(new ConsoleOptions(url).IsLoopback);
        Assert.Throws<UnusableInputException>(() => new ConsoleOptions(url, null, "console.example"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("5080")]
    [InlineData("https://127.0.0.1:5080")]
    [InlineData("http://localhost.example:5080")]
    [InlineData("http://127.0.0.1:5080/console")]
    public void An_address_that_cannot_be_served_as_written_is_refused(string url) =>
        Assert.Contains("--urls takes", Assert.Throws<UnusableInputException>(() => new ConsoleOptions(url, ConsoleRig.Accounts)).Message);

    [Theory]
    [InlineData("# nobody", "names no user")]
    [InlineData("analyst:secret-secret-secret", "Line 1 of users.txt is not name:right:password")]
    [InlineData("\nanalyst:admin:secret-secret-secret", "Line 2 of users.txt has a right")]
    [InlineData("analyst:view:secret", "needs a password of 12")]
    [InlineData("a:view:secret-secret-secret\na:command:secret-secret-secret", "repeats a name")]
    [InlineData("analyst:view:secret\u00A0secret-secret", "no-break space")]
    [InlineData("analyst:view:secret\u200Bsecret-secret", "invisible character")]
    [InlineData("analyst:view:secret-secret-cafe\u0301", "accent apart")]
    [InlineData("contro\u0302le:view:secret-secret-secret", "accent apart")]
    public void A_bad_accounts_file_names_its_line_and_never_a_password(string text, string fault)
    {
        var message = Assert.Throws<UnusableInputException>(() => new Users(text, "users.txt")).Message;

        Assert.Contains(fault, message);
        Assert.DoesNotContain("secret", message);
    }

    [Theory]
    [InlineData("contrôle:first: password", true)]
    [InlineData("analyst:second password", false)]
    [InlineData("analyst:first: password", null)]
    [InlineData("analyst:", null)]
    public void A_password_proves_only_its_own_name(string credentials, bool? mayCommand)
    {
        var users = new Users("# shifts\rcontrôle:command:first: password\r\nanalyst : view : second password\r\n", "users.txt");

        Assert.Equal(mayCommand, users.Authenticate("Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes(credentials)))?.MayCommand);
    }

    [Fact]
    public async Task The_command_refuses_to_start_in_the_open()
    {
        await using var rig = new ConsoleRig();

        var result = await Executable.Run("console", "--bootstrap", rig.Broker.Bootstrap, "--urls", "http://0.0.0.0:0");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("--users", result.Error);
    }

    [Fact]
    public async Task With_accounts_only_the_probes_answer_a_stranger_and_they_do_so_under_any_host()
    {
        await using var rig = new ConsoleRig();
        rig.Publish(ConsoleRig.Overheating("T1"));
        await rig.Start(ConsoleRig.Accounts, "console.example");

        foreach (var path in
            new[] { "/", "/assets/live.js", "/api/fleet", "/api/events", "/api/alerts", "/api/history?turbine=T1", "/api/commands/x" })
            Assert.Equal(HttpStatusCode.Unauthorized, (await rig.Send(path, user: "stranger")).Status);
        Assert.Equal(HttpStatusCode.Unauthorized, (await rig.Send("/api/commands", Ack)).Status);
        foreach (var path in new[] { "/healthz", "/readyz" })
            Assert.Equal(new(HttpStatusCode.OK, "ok\n"), await rig.Send(path, headers: ("Host", "pod.example")));
        Assert.Equal(HttpStatusCode.OK, (await rig.Send("/api/fleet", null, "analyst", ("Host", "Console.example:443"))).Status);
    }

    [Fact]
    public async Task Foreign_hosts_and_other_sites_are_refused_and_send_nothing()
    {
        await using var rig = new ConsoleRig();
        rig.Publish(ConsoleRig.Overheating("T1"));
        await rig.Start();

        foreach (var (header, status) in new[]
        {
            (("Host", "other.example"), 421), (("Origin", "http://other.example"), 403), (("Origin", "null"), 403),
            (("Origin", "http://127.0.0.1:1"), 403), (("Sec-Fetch-Site", "cross-site"), 403), (("Sec-Fetch-Site", "same-site"), 403),
        })
        {
            Assert.Equal(status, (int)(await rig.Send("/api/fleet", headers: header)).Status);
            Assert.Equal(status, (int)(await rig.Send("/api/commands", Ack, headers: header)).Status);
        }

        Assert.Equal(415, (int)(await rig.Send("/api/commands", Ack, headers: ("Content-Type", "text/plain"))).Status);
        Assert.Equal(0, rig.CommandsOnTopic());
        Assert.Equal(200, (int)(await rig.Send("/", null, null, ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "document"))).Status);
        Assert.Equal(202, (int)(await rig.Send("/api/commands", Ack, headers: ("Origin", rig.Address))).Status);
    }
}
