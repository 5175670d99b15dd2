# Progress, cancelling and Ctrl-C.

chain(n) = SuperDC.tridiagonal(fill(3.0, n), fill(-1.0, n - 1))

@testset "every long call reports and can be stopped" begin
    A, x, path = chain(200), ones(200), tempname()
    F, P = eigen(A), SuperDC.projector(A, 3)
    bytes = SuperDC.to_bytes(F)
    for call in (
        () -> chain(200), () -> A * x, () -> eigen(A), () -> eigvals(A), () -> F.vectors * x, () -> F.vectors[:, 1],
        () -> F \ x, () -> SuperDC.apply_function(exp, F, x), () -> SuperDC.function_diagonal(exp, F),
        () -> SuperDC.update(F, x, [1.0]), () -> SuperDC.check(F, A), () -> SuperDC.save(path, F),
        () -> SuperDC.load(path), () -> SuperDC.from_bytes(bytes), () -> SuperDC.projector(A, 3), () -> P * x,
    )
        @test_throws DomainError SuperDC.with_progress(call, (stage, fraction) -> sqrt(-1))
        seen = Float64[]
        SuperDC.with_progress(call, (stage, fraction) -> push!(seen, fraction))
        @test issorted(seen) && seen[1] < seen[end] == 1
    end
end

@testset "scopes nest, give way to the option, and do not hear calls within callbacks" begin
    A, ends = chain(50), Symbol[]
    note(name) = (stage, fraction) -> fraction == 1 && push!(ends, name)
    SuperDC.with_progress(note(:outer)) do
        SuperDC.with_progress(() -> eigvals(A), note(:inner))
        eigvals(A; progress=note(:option))
        SuperDC.from_matvec(X -> A * X, 50)
    end
    eigvals(A)
    @test ends == [:inner, :option, :outer]
end

@testset "tasks whose callbacks yield each hear their own call" begin
    A = chain(2000)
    function solve_and_multiply()
        seen = Float64[]
        F = eigen(A; progress=(stage, fraction) -> yield())
        y = SuperDC.with_progress(() -> F \ (A * ones(2000)), (stage, fraction) -> (yield(); push!(seen, fraction)))
        return y ≈ ones(2000) && count(==(1), seen) == 2
    end
    @test all(fetch, [@async solve_and_multiply() for _ in 1:4])
    @test all(fetch, [Threads.@spawn solve_and_multiply() for _ in 1:4])
    left, user = Ref{Ptr{Cvoid}}(1), Ref{Ptr{Cvoid}}()
    SuperDC.sdc_thread_get_progress(left, user)
    @test left[] == C_NULL
end

@testset "Ctrl-C stops a call" begin
    Base.exit_on_sigint(false)
    F, seen = eigen(chain(50_000)), Float64[]
    function interrupt_once(stage, fraction)
        push!(seen, fraction)
        length(seen) == 1 && ccall(:kill, Cint, (Cint, Cint), getpid(), Base.SIGINT)
    end
    @test_throws InterruptException SuperDC.with_progress(() -> SuperDC.function_diagonal(exp, F), interrupt_once)
    @test seen[end] < 1
end
