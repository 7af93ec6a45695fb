namespace Buildward.EndToEndTests.MSBuild;

[TestClass]
public sealed class InputPropertyTests
{
    [TestMethod]
    public void Good_inputs_become_canonical_properties_and_items_in_a_path_with_spaces_and_accents()
    {
        using var scratch = new Scratch("dépôt à moi");
        scratch.Write(
            "buildward.yaml",
            """
            inputs:
              Stage:   { type: enum, values: [dev, prod], default: dev }
              ApiPort: { type: int, env: API_PORT }
              Timeout: { type: duration }
              Verbose: { type: bool }
              Release: { type: version, required: false }
              Regions: { type: list, of: { type: string }, default: [north, "south *"] }
              Limits:  { type: map, of: { type: int }, default: { cpu: 0x10 } }
            sources: [.env]
            """
        );
        scratch.Write(".env", "Timeout=90s\nAPI_PORT=1\n");
        scratch.Variables["API_PORT"] = "0x1F90";
        scratch.WriteProject(
            """
            <PropertyGroup><Verbose>yes</Verbose></PropertyGroup>
            <Target Name="Show" BeforeTargets="BeforeBuild">
              <Message Importance="high" Text="got $(Stage) $(ApiPort) $(Timeout) $(Verbose) [$(Release)] @(Regions, '|') @(Limits->'%(Identity)=%(Value)')" />
            </Target>
            """
        );

        var build = scratch.Dotnet("build", "-p:stage=PROD").Succeeds();

        Assert.Contains("got prod 8080 00:01:30 true [] north|south * cpu=16", build.Output);
        Assert.IsTrue(File.Exists(scratch.PathOf("bin/Debug/net10.0/App.dll")));
    }

    [TestMethod]
    public void Bad_inputs_stop_the_build_before_compiling_with_every_error_at_its_place()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "buildward.yaml",
            "inputs:\n  Port: { type: int, max: 100 }\n  Site: { type: url }\nsources: [.env]\n"
        );
        scratch.Write(".env", "# local\nPort=8080\n");
        scratch.WriteProject(Consumer.TwoFrameworks);

        var errors = scratch.Build().Exits(1).LinesWith("error BW1");

        Assert.HasCount(2, errors);
        Assert.Contains(".env(2,6", errors[0]);
        Assert.Contains("buildward.yaml(3,3", errors[1]);
        Assert.IsEmpty(Directory.GetFiles(scratch.Root, "*.dll", SearchOption.AllDirectories));
        scratch.Rebuild("-t:Clean").Succeeds();
        Assert.HasCount(2, scratch.Rebuild("-t:Rebuild").Exits(1).LinesWith("error BW1"));
    }

    [TestMethod]
    public void Each_app_is_evaluated_with_its_own_value_and_a_missing_one_can_go_into_its_user_secrets()
    {
        using var scratch = new Scratch();
        scratch.Variables["APPDATA"] = scratch.PathOf("data");
        scratch.Write(
            "buildward.yaml",
            """
            inputs: { Port: port }
            sources: [{ appsettings: Api, environment: Development }, { appsettings: Worker }]
            """
        );
        scratch.WriteProject(
            """
            <PropertyGroup><UserSecretsId>api</UserSecretsId><Early>$(Port)</Early></PropertyGroup>
            <Target Name="Show" AfterTargets="Build"><Message Importance="high" Text="early=$(Early)" /></Target>
            """,
            "Api/Api.csproj"
        );
        scratch.Write("Api/appsettings.json", """{ "Port": null }""");
        scratch.Write("Worker/appsettings.json", """{ "Port": 2002 }""");
        scratch.Build("Api").FailsOnceWith("BW1001");

        scratch.Dotnet("user-secrets", "set", "--project", "Api", "Port", "1001").Succeeds();

        Assert.Contains("early=1001", scratch.Buildward("build", "Api", "--", "--no-restore").Succeeds().Output);
    }

    [TestMethod]
    [DataRow("k%41;z*$(Q)@(R)")]
    [DataRow("/tmp\\a\\b 'q' \"d\" ?\n\tsecond é 密 🔑 ")]
    public void Any_text_reaches_a_target_byte_for_byte_as_input_and_as_secret(string text)
    {
        using var scratch = new Scratch();
        scratch.Write(
            "buildward.yaml",
            "inputs: { Plain: { type: string, env: PLAIN_TEXT } }\nsecrets: { Hidden: { from: 'env:HIDDEN_TEXT' } }\n"
        );
        scratch.Variables["PLAIN_TEXT"] = text + "1";
        scratch.Variables["HIDDEN_TEXT"] = text + " ";
        scratch.WriteProject(
            $"""<Target Name="Show" DependsOnTargets="BeforeBuild">{Consumer.Record("Plain")}{Consumer.Record("Hidden")}</Target>"""
        );

        scratch.Build("-t:Show").Succeeds();

        Assert.AreEqual(text + "1", scratch.Recorded("Plain"));
        Assert.AreEqual(text + " ", scratch.Recorded("Hidden"));
    }

    [TestMethod]
    public void A_failed_input_of_a_referenced_project_stops_the_build_though_it_was_first_only_queried()
    {
        using var scratch = new Scratch();
        scratch.WriteProject(
            """<ItemGroup><BuildwardInput Include="Needed" Type="int" /></ItemGroup>""",
            "Lib/Lib.csproj"
        );
        scratch.WriteProject(
            """<ItemGroup><ProjectReference Include="../Lib/Lib.csproj" /></ItemGroup>""",
            "App/App.csproj",
            reference: ""
        );

        Assert.Contains("Needed", scratch.Build("App").FailsOnceWith("BW1"));
    }

    [TestMethod]
    public void BuildwardValidate_reads_what_a_target_has_changed_since()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "buildward.yaml",
            """
            inputs:
              Tag:  { type: string, pattern: "v([0-9]+)", group: 1 }
              List: { type: list, of: { type: int }, default: [1] }
            sources: [.env]
            """
        );
        scratch.WriteProject(
            """
            <Target Name="Change"><PropertyGroup><Late>0x10</Late></PropertyGroup></Target>
            <Target Name="Show" DependsOnTargets="Change">
              <WriteLinesToFile File=".env" Lines="List=2,3" />
              <ItemGroup><More Include="Late" Type="int" /></ItemGroup>
              <BuildwardValidate Inputs="@(More)" />
              <Message Importance="high" Text="got $(Tag) @(List) $(Late)" />
            </Target>
            """
        );

        Assert.Contains("got 7 2;3 16", scratch.Build("-t:Show", "-p:Tag=v7").Succeeds().Output);
    }
}
