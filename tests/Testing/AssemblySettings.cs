// More workers than a small machine has cores, since many tests only wait on a process or a lease.
[assembly: Parallelize(Workers = 4, Scope = ExecutionScope.MethodLevel)]
