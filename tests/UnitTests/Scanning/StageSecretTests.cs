namespace Buildward.UnitTests.Scanning;

[TestClass]
public sealed class StageSecretTests
{
    [TestMethod]
    [DataRow("{ type: enum, values: [dev, prod], default: dev }", "settings.${Stage}.json")]
    [DataRow("{ type: string, default: dev }", "stages/${Stage}/.settings.json")]
    [DataRow("{ type: string, required: false }", "${Stage}/settings.${Stage}.json")]
    public void A_secret_input_of_another_stage_is_known(string stage, string source)
    {
        using var scratch = Configured(stage, source);
        scratch.Write(
            source.Replace("${Stage}", "prod"),
            $$"""{ "Key": "{{Scans.Random(24)}}", "Region": "north-west" }"""
        );
        scratch.Write("out/region.txt", "north-west a-committed-default");
        scratch.Buildward("scan", "out").Succeeds();

        scratch.Write("out/settings.prod.json", Scans.Random(24));
        Assert.Contains("BW5001: The secret 'Key'", scratch.Buildward("scan", "out").Exits(1).Output);
    }

    [TestMethod]
    public void A_template_or_an_example_is_no_secret_and_an_unreadable_stage_is_named()
    {
        using var scratch = Configured(
            "{ type: enum, values: [dev, test, prod], default: dev }",
            "settings.${Stage}.json"
        );
        scratch.Write("settings.prod.json", """{ "Key": "#{ApiKey}#" }""");
        scratch.Write("settings.example.json", """{ "Key": "put-your-own-key-here" }""");
        scratch.Write("out/all.txt", "#{ApiKey}# put-your-own-key-here");
        Assert.DoesNotContain("BW", scratch.Buildward("scan", "out").Succeeds().All);

        scratch.Write("settings.test.json", "{ broken");
        Assert.Contains("settings.test.json: warning BW5010", scratch.Buildward("scan", "out").Succeeds().Error);
    }

    [TestMethod]
    [DataRow(", environment: '${Stage}'", "app/appsettings.prod.json")]
    [DataRow(", environment: '${Stage}'", "app/appsettings.NotInTheEnum.json")]
    [DataRow(", environment: Production", "app/appsettings.Staging.json")]
    [DataRow("", "app/appsettings.Development.json")]
    [DataRow("", "home/Microsoft/UserSecrets/shop/secrets.json")]
    public void A_secret_input_of_any_environment_of_an_app_is_known(string environment, string file)
    {
        using var scratch = new Scratch();
        scratch.Variables["APPDATA"] = scratch.PathOf("home");
        scratch.Write(
            "buildward.yaml",
            $$"""
            inputs:
              Stage: { type: enum, values: [dev, prod], default: dev }
              Key: { secret: true, required: false, key: "Api:Key" }
            sources: [{ appsettings: app{{environment}} }]
            """
        );
        scratch.Write(
            "app/App.csproj",
            "<Project><PropertyGroup><UserSecretsId>shop</UserSecretsId></PropertyGroup></Project>"
        );
        scratch.Write("app/appsettings.Example.json", """{ "Api": { "Key": "put-your-own-key-here" } }""");
        scratch.Write(file, $$"""{ "Api": { "Key": "{{Scans.Random(24)}}" } }""");
        scratch.Write("out/example.txt", "put-your-own-key-here");
        scratch.Buildward("scan", "out").Succeeds();

        scratch.Write("out/shipped.json", Scans.Random(24));
        Assert.Contains("BW5001: The secret 'Key'", scratch.Buildward("scan", "out").Exits(1).Output);
    }

    [TestMethod]
    public void In_one_app_s_folder_the_secret_input_of_another_is_known()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "buildward.yaml",
            "inputs: { Key: { secret: true } }\nsources: [{ appsettings: . }, { appsettings: other }]"
        );
        scratch.Write("appsettings.json", $$"""{ "Key": "{{Scans.Random(23)}}" }""");
        scratch.Write("other/appsettings.json", $$"""{ "Key": "{{Scans.Random(24)}}" }""");
        scratch.Write("out/shipped.json", Scans.Random(24));

        Assert.Contains("BW5001: The secret 'Key'", scratch.Buildward("scan", "out").Exits(1).Output);
    }

    [TestMethod]
    public void The_stages_of_a_root_config_are_known_under_one_that_extends_it()
    {
        using var scratch = Configured("{ type: enum, values: [dev, prod], default: dev }", "settings.${Stage}.json");
        scratch.Write("nested/buildward.yaml", "extends: ..");
        scratch.Write("settings.prod.json", $$"""{ "Key": "{{Scans.Random(24)}}" }""");
        scratch.Write("out/shipped.json", Scans.Random(24));

        var scan = scratch.Buildward("scan", "out", "--config", "nested/buildward.yaml");

        Assert.Contains("BW5001: The secret 'Key'", scan.Exits(1).Output);
    }

    [TestMethod]
    [DataRow(@"Server=(localdb)\mssqllocaldb;Database=Shop;Trusted_Connection=True;MultipleActiveResultSets=true", 0)]
    [DataRow("DataSource=app.db;Cache=Shared", 0)]
    [DataRow(@"Data Source=.\SQLEXPRESS; Initial Catalog=Shop; Integrated Security=SSPI;", 0)]
    [DataRow("UseDevelopmentStorage=true", 0)]
    [DataRow("Server=db.shop.example;Database=Shop;Trusted_Connection=True", 1)]
    [DataRow("Host=localhost;Database=shop;PSW=an-odd-alias", 1)]
    [DataRow("Data Source=app.db;Password=for-sqlcipher", 1)]
    public void A_local_database_with_no_credential_is_no_secret(string connection, int exit)
    {
        using var scratch = Configured("{ type: enum, values: [dev, prod], default: prod }", ".env.${Stage}");
        scratch.Write(".env.dev", $"Key='{connection}'");
        scratch.Write("out/shipped.txt", connection);

        Assert.DoesNotContain("warning", scratch.Buildward("scan", "out", "--known-only").Exits(exit).All);
    }

    [TestMethod]
    [DataRow("buildward.yaml")]
    [DataRow("app/buildward.yaml")]
    public void The_secrets_of_a_library_s_config_are_known_wherever_it_ships(string config)
    {
        using var scratch = new Scratch();
        var (variable, file, input) = (Scans.Random(21), Scans.Random(22), Scans.Random(23));
        scratch.Variables["LIB_KEY"] = variable;
        scratch.Write("buildward.yaml", "scan: { known_only: false }");
        scratch.Write("app/buildward.yaml", "extends: ..");
        scratch.Write("broken/buildward.yaml", "{ extends");
        scratch.Write(
            "lib/buildward.yaml",
            """
            extends: ..
            inputs: { C: { secret: true }, Absent: { secret: true } }
            secrets: { A: 'env:LIB_KEY', B: ['vault:lib/b', 'file:b.txt'], Missing: 'env:NOT_SET' }
            """
        );
        scratch.Write("lib/b.txt", file);
        scratch.Write("lib/.env", $"C={input}");
        scratch.Write("out/all.txt", $"{variable} {file} {input}");

        var lines = scratch.Buildward("scan", "out", "--config", config).Exits(1).Output.Trim().Split('\n');

        Assert.AreEqual("A B C", string.Join(' ', lines.Select(line => line.Split('\'')[1])));
    }

    private static Scratch Configured(string stage, string source)
    {
        var scratch = new Scratch();
        scratch.Variables["Key"] = Scans.Password;
        scratch.Write(
            "buildward.yaml",
            $$"""
            inputs:
              Stage: {{stage}}
              Region: { type: string, default: here }
              Key: { type: string, secret: true, default: a-committed-default }
            sources: ['{{source}}']
            """
        );
        return scratch;
    }
}
