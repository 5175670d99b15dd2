using LinearAlgebra, SparseArrays, SuperDC, Test

@testset "constructors" begin
    A = [2 -im; im 2]
    leaf = SuperDC.Node(d=[2], u=[1])
    for made in (
        SuperDC.structured(A),
        SuperDC.structured(Hermitian([2 0; im 2], :L)),
        SuperDC.structured(sparse(A)),
        SuperDC.tridiagonal([2, 2], [1im]),
        SuperDC.banded([2 2; im 0], :L),
        SuperDC.lowrank([1, 1], [1, im], [1]),
        SuperDC.arrowhead([2, 2], [1im]),
        SuperDC.toeplitz([2, im]),
        SuperDC.from_entries((i, j) -> A[i, j], 2, ComplexF64),
        SuperDC.from_matvec(X -> A * X, 2, ComplexF64),
        SuperDC.from_generators(SuperDC.Node(children=[leaf, leaf], b=[-1im])),
        SuperDC.from_hodlr(SuperDC.Node(children=[leaf, leaf], u=[1], v=[1im])),
    )
        @test Matrix(made) ≈ A
    end
    @test Matrix(SuperDC.kernel(:cauchy, [0 3; 0 4]; scale=5)) ≈ [1 0.5; 0.5 1]
end

@testset "a chain" begin
    n = 200
    T = SymTridiagonal(fill(3.0, n), fill(-1.0, n - 1))
    A, x = SuperDC.structured(T), collect(1.0:n)
    F = eigen(T, SuperDC.Algorithm(method=:superdc, leaf_size=16))
    w, Q = F
    @test w ≈ 3 .- 2 .* cospi.((1:n) ./ (n + 1))
    @test eigvals(T, SuperDC.Algorithm()) ≈ w
    @test eigen(A, 0, 3).values ≈ w[1:n÷2]
    @test eigen(T, 4:8, SuperDC.Algorithm()).values ≈ w[4:8]
    @test eigvals(A, n-1:n) ≈ w[n-1:n]
    @test eigvals(T, 0, 3, SuperDC.Algorithm()) ≈ w[1:n÷2]
    @test SuperDC.count_below(T, 3) == n ÷ 2
    @test eigen(T, SymTridiagonal(fill(4.0, n), ones(n - 1)), SuperDC.Algorithm()).values ≈ w ./ (7 .- w)
    @test T * Q[:, 5] ≈ w[5] * Q[:, 5]
    @test Q * (w .* (Q' * x)) ≈ T * x
    @test SuperDC.solve(F, x; shift=2 + im) ≈ (Matrix(T) - (2 + im) * I) \ x
    @test F \ x ≈ T \ x
    @test SuperDC.apply_function(exp, F, x) ≈ exp(Matrix(T)) * x
    @test SuperDC.function_diagonal(identity, F) ≈ diag(T)
    @test SuperDC.update(F, x, [1e-6]).values ≈ eigvals(Symmetric(T + 1e-6 * x * x'))
    @test SuperDC.check(F, A).residual < 1e-12
    @test diag(SuperDC.projector(A, 3)) ≈ fill(0.5, n) atol = 1e-6
    path = tempname()
    SuperDC.save(path, F)
    @test SuperDC.from_bytes(SuperDC.to_bytes(SuperDC.load(path))).values == w
end

@testset "a massless row has no eigenvector" begin
    K, M = SymTridiagonal(fill(3.0, 3), fill(-1.0, 2)), Diagonal([1.0, 0.0, 1.0])
    @test eigvals(K, M, SuperDC.Algorithm())[3] == Inf
    w, Q = eigen(K, M, SuperDC.Algorithm())
    @test w ≈ [7 / 3, 3]
    @test Matrix(Q) .^ 2 ≈ [1 1; 4/9 0; 1 1] / 2
    @test Q * (Q' * [1.0, 0.0, 1.0]) ≈ [1, 2 / 3, 1]
end

@testset "all entries of Q" begin
    A = [2 -im; im 2]
    w, Q = eigen(A, SuperDC.Algorithm(eigenvectors=:explicit))
    V = Matrix(Q)
    @test A * V ≈ V * Diagonal(w)
    for (form, expected) in ((copy, V), (Matrix{ComplexF64}, V), (Array{ComplexF64,2}, V), (Q -> Matrix(Q'), V'),
                             (Q -> Matrix(transpose(Q)), transpose(V)))
        calls = 0
        @test SuperDC.with_progress(() -> form(Q), (_, fraction) -> calls += fraction == 1) == expected
        @test calls == 1
    end
    @test_throws SuperDC.SuperDCError eigen(A, SuperDC.Algorithm(eigenvectors=:all))
end

@testset "errors" begin
    @test_throws SuperDC.SuperDCError SuperDC.tridiagonal([1, NaN], [0])
    @test_throws DimensionMismatch SuperDC.tridiagonal([1, 2], [0, 0])
    @test_throws DomainError SuperDC.from_matvec(X -> sqrt(-1), 4)
end

@testset "single precision is held to its own rounding" begin
    A = Float32[2 1; nextfloat(1f0) 2]
    for made in (SuperDC.structured(A), SuperDC.structured(sparse(A)), SuperDC.from_hodlr(SuperDC.Node(d=A)),
                 SuperDC.toeplitz(ComplexF32[2 + 1e-7im, im]))
        @test eigvals(made) ≈ [1, 3] atol = 1e-6
    end
    n = 10^6
    long = Tridiagonal(ones(Float32, n - 1), fill(2f0, n), fill(nextfloat(1f0), n - 1))
    @test (SuperDC.structured(long) * ones(n))[2] ≈ 4 atol = 1e-6
    for bad in (Float64.(A), Float32[2 1; 1.001 2], Float32[2 Inf; 1 2])
        @test_throws SuperDC.SuperDCError SuperDC.structured(bad)
    end
end

@testset "a wide complex band on threads, beside Julia's own BLAS" begin
    n, kd = 600, 8
    ab = [i == 1 ? complex(sin(j)) : cis(i * j^2) for i in 1:kd+1, j in 1:n]
    A = Hermitian([0 <= i - j <= kd ? ab[i-j+1, j] : 0.0im for i in 1:n, j in 1:n], :L)
    w, Q = eigen(SuperDC.banded(ab, :L); method=:superdc, threads=2)
    V = Matrix(Q)
    @test w ≈ eigvals(A) rtol = 1e-12
    @test A * V ≈ V * Diagonal(w) rtol = 1e-12
    @test Q' * V ≈ I rtol = 1e-12
    @test transpose(Q) * conj(V) ≈ I rtol = 1e-12
end

@testset "diagonals of an own kernel" begin
    A = SuperDC.kernel(r -> 2^-r, [0, 2]; scale=2, noise=[1, 2])
    full = [2 0.5; 0.5 3]
    @test SuperDC.resolvent_diagonal(A, [0, im]) ≈ [diag(inv(full)) diag(inv(full - im * I))]
    @test SuperDC.resolvent_diagonal(full, 1) ≈ diag(inv(full - I))
    F = eigen(A)
    f = [ones(2) F.values]
    @test SuperDC.function_diagonal(f, F) ≈ [1 2; 1 3]
    @test SuperDC.function_diagonal(cis, F) ≈ diag(exp(im * full))
    @test SuperDC.apply_function(f, F, [1, 0]) ≈ [1 2; 0 0.5]
    @test SuperDC.apply_function(f, F, [1 0; 0 1]) ≈ cat([1 0; 0 1], full; dims=3)
    @test_throws DomainError SuperDC.kernel(r -> sqrt(-1 - r), [0, 1])
end

@testset "a stack" begin
    A = cat([2 -im; im 2], [4 -2im; 2im 4]; dims=3)
    w, V = SuperDC.eigen_stack(A; threads=2)
    @test w ≈ [1 2; 3 6]
    @test V[2, :, 2] ./ V[1, :, 2] ≈ [-im, im]
    @test SuperDC.eigvals_stack(imag(A), :L) ≈ [-1 -2; 1 2]
    @test SuperDC.eigvals_stack(reshape(Float32[2, 1, nextfloat(1f0), 2], 2, 2, 1)) ≈ [1, 3] atol = 1e-6
    @test_throws SuperDC.SuperDCError SuperDC.eigvals_stack(imag(A))
    @test_throws DimensionMismatch SuperDC.eigen_stack(zeros(2, 3, 1))
end

@testset "the SVD" begin
    A = [2 3; 0 2; 0 0]
    for made in (
        SuperDC.general(A),
        SuperDC.general(sparse(A)),
        SuperDC.general_banded([0 3; 2 2], 0; rows=3),
        SuperDC.toeplitz([2, 0, 0], [2, 3]),
        SuperDC.from_entries((i, j) -> A[i, j], (3, 2)),
    )
        @test Matrix(made) ≈ A
        @test svdvals(made) ≈ [4, 1]
    end
    H = SuperDC.hankel([1, 2im], [2im, 3, 4])
    U, S, V = F = SuperDC.svd_from_bytes(SuperDC.to_bytes(svd(H)))
    @test Matrix(U) * Diagonal(S) * Matrix(F.Vt) ≈ [1 2im 3; 2im 3 4]
    @test V' * V[:, 2] ≈ [0, 1]
    @test SuperDC.check(F, H).residual < 1e-14
    G = svd(A, SuperDC.Algorithm())
    @test G \ [5, 2, 9] ≈ [1, 1]
    @test SuperDC.filtered(s -> s / (s^2 + 1), G, [5, 2, 9]) ≈ (A'A + I) \ (A' * [5, 2, 9])
    @test_throws DimensionMismatch G \ [1, 2]
end

include("progress.jl")
include("accuracy.jl")
include("memory.jl")
