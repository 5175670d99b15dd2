# Closing, and collecting what was not closed.

@testset "close frees at once, and a closed object says so" begin
    A = chain(200)
    GC.gc()
    before = SuperDC.held_bytes[]
    F, P = eigen(A), SuperDC.projector(A, 3)
    @test SuperDC.held_bytes[] - before == SuperDC.statistic(F, :bytes) + SuperDC.statistic(P, :bytes)
    @test isopen(F)
    foreach(close, (F, F, F.vectors, P))
    @test SuperDC.held_bytes[] == before
    @test !isopen(F) && length(F.values) == 200
    @test_throws ArgumentError F.vectors * ones(200)
    @test_throws ArgumentError diag(P)
    # Those that the package makes for itself are closed, and the caller's are not.
    T = SymTridiagonal(fill(3.0, 200), fill(-1.0, 199))
    @test eigvals(A, T, SuperDC.Algorithm()) ≈ ones(200)
    @test eigvals(A, SuperDC.Algorithm()) ≈ eigvals(T, SuperDC.Algorithm())
    @test SuperDC.held_bytes[] == before && isopen(A)
end

@testset "a call and a deep copy outlast close" begin
    A, x = chain(200), ones(200)
    F = eigen(A)
    G = deepcopy(F)
    close(F)
    GC.gc()
    before, bytes = SuperDC.held_bytes[], SuperDC.statistic(G, :bytes)
    held = Int[]
    y = SuperDC.with_progress(() -> G \ x, (stage, fraction) -> (close(G); push!(held, SuperDC.held_bytes[])))
    @test A * y ≈ x
    @test unique(held) == [before] && SuperDC.held_bytes[] == before - bytes
end

resident_bytes() = parse(Int, split(read("/proc/self/statm", String))[2]) * ccall(:getpagesize, Cint, ())

Sys.islinux() && @testset "a loop that closes nothing stays bounded" begin
    # Each matrix holds megabytes, takes no solve, and allocates next to nothing on Julia's heap.
    band = ones(8, 200_000)
    make() = SuperDC.statistic(SuperDC.banded(band, :L), :bytes)
    make()
    GC.gc()
    bound = 2 * max(SuperDC.LEAST_GROWTH, Base.gc_live_bytes()) + 2^26
    start, peak, made = resident_bytes(), 0, 0.0
    while made < 4 * bound
        made += make()
        peak = max(peak, resident_bytes() - start)
    end
    @test peak < bound
end
