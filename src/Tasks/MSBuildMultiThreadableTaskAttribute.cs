namespace Microsoft.Build.Framework;

/// <summary>
/// MSBuild finds this attribute by name. Under <c>-mt</c> it moves a task that lacks it out of process, away from the
/// project. A task that has it must not rely on the working directory or change the environment.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class MSBuildMultiThreadableTaskAttribute : Attribute;
