# What the package tells of the digits' worth.

@testset "only a graded matrix warns" begin
    n = 200
    walled = SuperDC.tridiagonal([fill(2.0, n - 1); 1e30], fill(-1.0, n - 1))
    warning = (:warn, r"no correct digit")
    @test_logs warning eigvals(walled; method=:superdc)
    @test SuperDC.last_statistic(:unresolved) == n - 1
    @test occursin("leaves", SuperDC.last_plan())
    @test SuperDC.last_statistic(:error_bound) ≈ 20 * eps() * sqrt(n) * 1e30
    @test_logs warning eigen(walled, -Inf, Inf; method=:superdc)
    F = @test_logs warning eigen(walled; method=:superdc)
    @test_logs warning SuperDC.update(F, ones(n), [1.0])
    @test_logs eigvals(SuperDC.tridiagonal([1; fill(2.0, n - 2); 1], fill(-1.0, n - 1)))
    @test SuperDC.last_statistic(:unresolved) == 1
    @test_logs eigvals(SuperDC.kernel(:gaussian, range(0, 1; length=n)))
    @test SuperDC.last_statistic(:unresolved) > n / 2
    @test_throws SuperDC.SuperDCError SuperDC.last_statistic(:nothing)
end

@testset "the memory limit" begin
    @test 0 < SuperDC.memory_limit() <= Sys.total_memory()
end
