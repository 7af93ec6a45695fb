inputs:
  Stage:    { type: enum, values: [dev, staging, prod], default: dev, help: Where this build goes. }
  Release:  { type: version, range: "[1.0,2.0)", help: The version to stamp. }
  Regions:  { type: list, of: { type: string, pattern: "[a-z]+" }, default: [north], help: Where a stamp is good. }
  ValidFor: { type: duration, min: 1h, default: 30d, help: How long a stamp is good. }
sources: [settings.env, .env]

secrets:
  SigningKey: { from: ["env:SIGNING_KEY", "vault:release/signer"], before: [] }

checks:
  sdk:
    command: [dotnet, --version]
    every: 1d
    before: [Build]
  changelog:
    file: CHANGELOG.md
    cron: "0 6 * * MON"
    before: [Build]
    on_failure: warn

scan:
  after: [Build]
