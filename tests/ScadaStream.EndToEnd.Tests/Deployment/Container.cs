using YamlDotNet.RepresentationModel;

namespace ScadaStream.EndToEnd.Tests.Deployment;

/// <summary>A container of our image, as the Compose file or the chart would start it.</summary>
internal sealed record Container(string[] Arguments, string[] Variables, string[] Mounts)
{
    public static YamlNode[] ComposeServices() =>
        [.. ((YamlMappingNode)Load(File.ReadAllText(Path.Combine(Checkout.Root, "docker-compose.yml")))[0]["services"]).Children.Values];

    public static Container[] InCompose() =>
    [
        .. ComposeServices().Where(service => Find(service, "build") is not null).Select(service => new Container(
            [.. Items(service, "command").Select(word => word.ToString())],
            [.. (Find(service, "environment") as YamlMappingNode)?.Children.Keys.Select(name => name.ToString()) ?? []],
            [.. Items(service, "volumes").Select(volume => volume.ToString().Split(':')[1])])),
    ];

    /// <summary>Skips the test when helm is not installed.</summary>
    public static async Task<Container[]> InChart(params string[] options) =>
    [
        .. Load((await Render(options)).Succeeded().Output).SelectMany(manifest => manifest.AllNodes)
            .SelectMany(node => Items(node, "containers")).Select(container => new Container(
                [.. Items(container, "args").Select(word => word.ToString())],
                [.. Items(container, "env").Select(variable => variable["name"].ToString())],
                [.. Items(container, "volumeMounts").Select(mount => mount["mountPath"].ToString())])),
    ];

    public static Task<CliResult> Render(params string[] options)
    {
        var helm = InstalledTool.StartInfo("helm", ["template", "north", ".", .. options]);
        helm.WorkingDirectory = Path.Combine(Checkout.Root, "helm", "scadastream");
        return Executable.Run(helm);
    }

    public static IEnumerable<YamlNode> Items(YamlNode node, string key) => (Find(node, key) as YamlSequenceNode)?.Children ?? [];

    // YamlDotNet's node model leaves merge keys to its caller.
    private static YamlNode? Find(YamlNode node, string key) =>
        node is not YamlMappingNode map ? null
        : map.Children.TryGetValue(key, out var value) ? value
        : map.Children.TryGetValue("<<", out var merged) ? Find(merged, key)
        : null;

    private static YamlNode[] Load(string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));
        return [.. stream.Documents.Select(document => document.RootNode)];
    }
}
