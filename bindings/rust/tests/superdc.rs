//! The crate against closed forms.

use std::{cell::Cell, error::Error as _, f64::consts::PI, panic};
use superdc::{eig_stack, eigvals_stack, last_plan, last_statistic, last_warning, memory_limit, with_progress};
use superdc::{Complex, Decomposition, ErrorKind, General, Matrix, Node, Op, Options, Result, Side, Svd, Triangle};

const N: usize = 40;

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().zip(expected).all(|(x, y)| (x - y).abs() <= tolerance), "{found:?} is not {expected:?}");
}

fn chain() -> Result<Matrix> {
    Matrix::tridiagonal(&[3.0; N], &[-1.0; N - 1], &Options::new())
}

fn angle(k: usize) -> f64 {
    PI * (k + 1) as f64 / (N + 1) as f64
}

fn chain_values() -> Vec<f64> {
    (0..N).map(|k| 3.0 - 2.0 * angle(k).cos()).collect()
}

#[test]
fn a_complex_shift() -> Result<()> {
    let eig = Matrix::tridiagonal(&[1.0, 2.0], &[0.0], &Options::new())?.eig(&Options::new())?;
    let x = eig.solve_complex(Complex::new(1.0, 1.0), &[Complex::from(1.0); 2])?;
    assert_close(&[x[0].re, x[0].im, x[1].re, x[1].im], &[0.0, 1.0, 0.5, 0.5], 1e-14);
    Ok(())
}

#[test]
fn a_pencil_of_commuting_matrices() -> Result<()> {
    let o = &Options::new();
    let with_mass = |d| Matrix::pencil(&chain()?, &Matrix::tridiagonal(&[d; N], &[1.0; N - 1], o)?, o);
    let quotients: Vec<_> = chain_values().iter().map(|w| w / (7.0 - w)).collect();
    assert_close(&with_mass(4.0)?.eigvals(o)?, &quotients, 1e-13);
    assert_eq!(with_mass(1.0).unwrap_err().kind(), ErrorKind::NotDefinite);
    Ok(())
}

#[test]
fn a_massless_row_has_no_eigenvector() -> Result<()> {
    let o = &Options::new();
    let mass = Matrix::tridiagonal(&[1.0, 0.0, 1.0], &[0.0; 2], o)?;
    let pencil = Matrix::pencil(&Matrix::tridiagonal(&[3.0; 3], &[-1.0; 2], o)?, &mass, o)?;
    assert_eq!(pencil.eigvals(o)?[2], f64::INFINITY);
    let eig = pencil.eig(o)?;
    assert_close(&eig.eigenvalues()?, &[7.0 / 3.0, 3.0], 1e-13);
    assert_close(&eig.function_diagonal(&[1.0; 2])?, &[1.0, 2.0 / 9.0, 1.0], 1e-13);
    let modes = eig.apply_q(Op::Transpose, &[1.0, 0.0, 1.0])?;
    assert_close(&eig.apply_q(Op::Plain, &modes)?, &[1.0, 2.0 / 3.0, 1.0], 1e-13);
    Ok(())
}

#[test]
fn ranges_intervals_and_counts() -> Result<()> {
    let (a, o, w) = (chain()?, &Options::new(), chain_values());
    assert_close(&a.eig_range(3..8, o)?.eigenvalues()?, &w[3..8], 1e-13);
    assert_close(&a.eigvals_range(N - 2..N, o)?, &w[N - 2..], 1e-13);
    assert_close(&a.eigvals_interval(0.0, 3.0, o)?, &w[..N / 2], 1e-13);
    assert_eq!(a.count_below(3.0, o)?, N / 2);
    assert_eq!(a.eig_range(0..N + 1, o).unwrap_err().kind(), ErrorKind::Argument);
    Ok(())
}

#[test]
fn constructors_give_the_same_complex_matrix() -> Result<()> {
    let [zero, one, two] = [0.0, 1.0, 2.0].map(Complex::from);
    let (i, minus_i) = (Complex::new(0.0, 1.0), Complex::new(0.0, -1.0));
    let (a, o) = ([two, i, minus_i, two], &Options::new());
    let entries = |rows: &[usize], cols: &[usize], block: &mut [Complex]| {
        for (k, entry) in block.iter_mut().enumerate() {
            *entry = a[rows[k % rows.len()] + 2 * cols[k / rows.len()]];
        }
        Ok(())
    };
    let dense = Matrix::dense(2, &a, Triangle::Both, o)?;
    let matvec = |x: &[Complex], y: &mut [Complex]| {
        y.copy_from_slice(&dense.multiply(x)?);
        Ok(())
    };
    let leaf = Node { size: 1, rank: 1, d: &[two], u: &[one], ..Node::default() };
    let root = Node { children: vec![leaf; 2], rank: 1, b: &[minus_i], u: &[one], v: &[i], ..Node::default() };
    for made in [
        Matrix::dense(2, &[two, zero, minus_i, two], Triangle::Upper, o)?,
        Matrix::tridiagonal(&[2.0, 2.0], &[i], o)?,
        Matrix::banded(1, &[two, i, two, zero], Triangle::Lower, o)?,
        Matrix::lowrank(&[1.0, 1.0], &[one, i], &[1.0], o)?,
        Matrix::arrowhead(&[2.0, 2.0], &[i], o)?,
        Matrix::toeplitz(&[two, i], o)?,
        Matrix::sparse(2, &[(0, 0, two), (1, 0, i), (1, 1, two)], Triangle::Lower, o)?,
        Matrix::from_entries(2, entries, o)?,
        Matrix::from_matvec(2, matvec, o)?,
        Matrix::from_matvec_and_entries(2, matvec, entries, o)?,
        Matrix::from_generators(&root, o)?,
        Matrix::from_hodlr(&root, o)?,
    ] {
        assert!(made.is_complex());
        let parts: Vec<_> = made.multiply(&[one, zero, zero, one])?.iter().flat_map(|z| [z.re, z.im]).collect();
        assert_close(&parts, &[2.0, 0.0, 0.0, 1.0, 0.0, -1.0, 2.0, 0.0], 1e-12);
    }
    Ok(())
}

#[test]
fn kernel_and_nested_bases() -> Result<()> {
    let o = &Options::new();
    let kernel = Matrix::kernel("cauchy", 5.0, 2, &[0.0, 0.0, 3.0, 4.0], o)?;
    assert_close(&kernel.multiply(&[1.0, 0.0])?, &[1.0, 0.5], 1e-14);
    let leaf = |r| Node { size: 1, rank: 1, d: &[1.0], u: &[1.0], r, ..Node::default() };
    let pair = Node { children: vec![leaf(&[2.0]), leaf(&[3.0])], rank: 1, b: &[1.0], ..Node::default() };
    let mut root = Node { children: vec![pair, leaf(&[])], b: &[2.0], ..Node::default() };
    assert_close(&Matrix::from_generators(&root, o)?.multiply(&[0.0, 0.0, 1.0])?, &[4.0, 6.0, 1.0], 1e-13);
    root.children[0].children[1].r = &[];
    assert!(Matrix::from_generators(&root, o).unwrap_err().to_string().contains("r of a child of node 1"));
    Ok(())
}

#[test]
fn the_use_of_q_is_an_option() -> Result<()> {
    let o = &Options::new().string("eigenvectors", "explicit")?;
    assert_close(&chain()?.eig(o)?.eigenvalues()?, &chain_values(), 1e-13);
    assert!(Options::new().string("eigenvectors", "all").is_err());
    Ok(())
}

#[test]
fn solving_matches_the_closed_form() -> Result<()> {
    let o = &Options::new().string("method", "superdc")?.int("leaf_size", 8)?.real("tol", 0.0)?;
    let whole = chain()?.eig(o)?;
    assert_eq!(whole.statistic("method")?, 1.0);
    assert_close(&whole.eigenvalues()?, &chain_values(), 1e-13);
    assert_close(&chain()?.eigvals(o)?, &chain_values(), 1e-13);

    let part = chain()?.eig_interval(0.0, 3.0, &Options::new())?;
    assert_eq!((part.size(), part.count()), (N, N / 2));
    let q = part.eigenvectors::<f64>(3..4)?;
    assert_close(&[q[0].abs()], &[angle(3).sin() * (2.0 / (N + 1) as f64).sqrt()], 1e-12);
    assert_close(&part.eigenvector_block(5..9, 3..4)?, &q[5..9], 1e-12);
    let mut unit = [0.0; N / 2];
    unit[3] = 1.0;
    assert_close(&part.apply_q(Op::Adjoint, &q)?, &unit, 1e-12);
    assert_close(&part.apply_q(Op::Plain, &unit)?, &q, 1e-12);
    Ok(())
}

#[test]
fn functions_solves_and_updates() -> Result<()> {
    let o = &Options::new();
    let eig = chain()?.eig(o)?;
    let mut product = [1.0; N];
    (product[0], product[N - 1]) = (2.0, 2.0);
    assert_close(&eig.apply_function(&chain_values(), &[1.0; N])?, &product, 1e-12);
    assert_close(&eig.solve(0.0, &product)?, &[1.0; N], 1e-12);
    assert_close(&eig.function_diagonal(&chain_values())?, &[3.0; N], 1e-12);

    let (mut corner, mut d) = ([0.0; N], [3.0; N]);
    (corner[0], d[0]) = (1.0, 8.0);
    let changed = eig.update(&corner, &[5.0], o)?;
    assert!(changed.check(&Matrix::tridiagonal(&d, &[-1.0; N - 1], o)?, 0, o)?.residual < 1e-12);
    assert!(changed.check(&chain()?, 0, o)?.residual > 0.01);
    Ok(())
}

#[test]
fn a_decomposition_is_saved_and_moves_between_threads() -> Result<()> {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/chain.sdc");
    chain()?.eig(&Options::new())?.save(path)?;
    let copy = Decomposition::from_bytes(&Decomposition::load(path)?.to_bytes()?)?;
    assert_close(&std::thread::spawn(move || copy.eigenvalues()).join().unwrap()?, &chain_values(), 1e-13);
    assert_eq!(Decomposition::from_bytes(b"not one").unwrap_err().kind(), ErrorKind::Format);
    Ok(())
}

#[test]
fn a_projector_keeps_half_of_a_symmetric_spectrum() -> Result<()> {
    let p = chain()?.projector(3.0, &Options::new())?;
    assert_eq!(p.statistic("count")?, (N / 2) as f64);
    assert_close(&p.diagonal()?, &[0.5; N], 1e-7);
    let lowest: Vec<_> = (0..N).map(|i| angle(i).sin()).collect();
    assert_close(&p.apply(&lowest)?, &lowest, 1e-7);
    Ok(())
}

#[test]
fn errors_name_their_cause() -> Result<()> {
    let o = &Options::new();
    let eig = chain()?.eig(o)?;
    for (error, kind, naming) in [
        (Matrix::tridiagonal(&[1.0, f64::NAN], &[0.0], o).err(), ErrorKind::NotFinite, "d[1]"),
        (Matrix::tridiagonal(&[1.0], &[0.0], o).err(), ErrorKind::Argument, "e has 1"),
        (Matrix::dense(usize::MAX, &[1.0], Triangle::Both, o).err(), ErrorKind::Argument, "a has 1"),
        (Options::new().int("nothing", 1).err(), ErrorKind::Argument, "nothing"),
        (eig.apply_q(Op::Plain, &[1.0; N + 1]).err(), ErrorKind::Argument, "columns of 40"),
        (eig.eigenvectors::<f64>(0..N + 1).err(), ErrorKind::Argument, "0..41"),
        (eig.solve(eig.eigenvalues()?[0], &[1.0; N]).err(), ErrorKind::Singular, "shift"),
    ] {
        let error = error.expect(naming);
        assert!(error.kind() == kind && error.to_string().contains(naming), "{error:?}");
    }
    Ok(())
}

#[test]
fn callbacks_report_cancel_and_fail() -> Result<()> {
    let last = Cell::new(0.0);
    chain()?.eigvals(&Options::new().progress(|_, fraction| last.replace(fraction) <= fraction)?)?;
    assert_eq!(last.get(), 1.0);
    assert_eq!(chain()?.eig(&Options::new().progress(|_, _| false)?).unwrap_err().kind(), ErrorKind::Cancelled);
    let error = Matrix::from_matvec::<f64>(4, |_, _| Err("mine".into()), &Options::new()).unwrap_err();
    assert_eq!((error.kind(), error.source().unwrap().to_string()), (ErrorKind::Callback, "mine".into()));
    Ok(())
}

#[test]
#[should_panic(expected = "mine")]
fn a_panic_comes_out_of_the_call() {
    let _ = Matrix::from_entries::<f64>(4, |_, _, _| panic!("mine"), &Options::new());
}

#[test]
fn progress_scopes_report_cancel_and_nest() -> Result<()> {
    let (eig, last) = (chain()?.eig(&Options::new())?, Cell::new(0.0));
    let solve = || eig.solve(0.0, &[1.0; N]);
    with_progress(
        |_, fraction| last.replace(fraction) <= fraction,
        || {
            assert_eq!(with_progress(|_, _| false, solve).unwrap_err().kind(), ErrorKind::Cancelled);
            assert!(panic::catch_unwind(|| with_progress(|_, _| panic!("mine"), solve)).is_err());
            assert_eq!(last.get(), 0.0);
            solve()
        },
    )?;
    assert_eq!(last.replace(-1.0), 1.0);
    solve()?;
    assert_eq!(last.get(), -1.0);
    Ok(())
}

#[test]
fn only_a_graded_matrix_leaves_a_warning() -> Result<()> {
    let (mut walled, o) = ([3.0; N], &Options::new());
    walled[N - 1] = 1e30;
    Matrix::tridiagonal(&walled, &[-1.0; N - 1], o)?.eigvals(&Options::new().string("method", "superdc")?)?;
    assert!(last_warning().unwrap().contains("eigenvalues"));
    assert!(last_plan().contains("rank-one updates"));
    assert_eq!(last_statistic("unresolved")?, (N - 1) as f64);
    assert_eq!(chain()?.eig(o)?.statistic("unresolved")?, 0.0);
    assert_eq!(last_warning(), None);
    assert_eq!(last_statistic("nothing").unwrap_err().kind(), ErrorKind::Argument);
    Ok(())
}

#[test]
fn the_memory_limit_leaves_room_for_a_matrix() -> Result<()> {
    assert!(memory_limit()? as f64 > chain()?.statistic("bytes")?);
    Ok(())
}

#[test]
fn a_stack() -> Result<()> {
    let (a, options) = ([2.0, 1.0, 1.0, 2.0, 5.0, 2.0, 0.0, 2.0], Options::new());
    let (w, v) = eig_stack(2, &a, Triangle::Lower, &options)?;
    assert_close(&w, &[1.0, 3.0, 1.0, 6.0], 1e-14);
    assert_close(&[v[1] / v[0], v[7] / v[6]], &[-1.0, 0.5], 1e-14);
    assert_close(&eigvals_stack(2, &a.map(Complex::from), Triangle::Upper, &options)?, &[1.0, 3.0, 2.0, 5.0], 1e-14);
    assert!(eig_stack(2, &a, Triangle::Both, &options).unwrap_err().to_string().contains("matrix 1"));
    assert_eq!(eigvals_stack(3, &a, Triangle::Lower, &options).unwrap_err().kind(), ErrorKind::Argument);
    Ok(())
}

/// The matrix is [2, 1/2; 1/2, 3], whose determinant is 23/4.
#[test]
fn diagonals_of_an_own_kernel() -> Result<()> {
    let o = &Options::new();
    let a = Matrix::radial(|r| (-r).exp2(), 1, &[0.0, 1.0], Some(&[1.0, 2.0]), o)?;
    let g = a.resolvent_diagonal(&[0.0, 1.0].map(Complex::from), o)?;
    assert_close(&[g[0].re, g[1].re, g[2].re, g[3].re], &[12.0 / 23.0, 8.0 / 23.0, 8.0 / 7.0, 4.0 / 7.0], 1e-14);
    let eig = a.eig(o)?;
    let w = eig.eigenvalues()?;
    assert_close(&eig.function_diagonals(&[1.0, 1.0, w[0], w[1]])?, &[1.0, 1.0, 2.0, 3.0], 1e-14);
    assert_close(&eig.apply_functions(&[1.0, 1.0, w[0], w[1]], &[1.0, 0.0])?, &[1.0, 0.0, 2.0, 0.5], 1e-14);
    let d = eig.complex_function_diagonals(&[Complex::new(1.0, w[0]), Complex::new(1.0, w[1])])?;
    assert_close(&[d[0].re, d[0].im, d[1].re, d[1].im], &[1.0, 2.0, 1.0, 3.0], 1e-14);
    assert_eq!(Matrix::radial(|r| r, 1, &[0.0, 1.0], Some(&[1.0]), o).unwrap_err().kind(), ErrorKind::Argument);
    Ok(())
}

/// The matrix is [2, 3; 0, 2; 0, 0].
#[test]
fn an_svd_by_every_constructor() -> Result<()> {
    let (o, entries) = (&Options::new(), [2.0, 0.0, 0.0, 3.0, 2.0, 0.0]);
    let block = |rows: &[usize], cols: &[usize], out: &mut [f64]| {
        for (k, entry) in out.iter_mut().enumerate() {
            *entry = entries[rows[k % rows.len()] + 3 * cols[k / rows.len()]];
        }
        Ok(())
    };
    for made in [
        General::banded(3, 0, 1, &[0.0, 2.0, 3.0, 2.0], o)?,
        General::toeplitz(3, 2, &[3.0, 2.0, 0.0, 0.0], o)?,
        General::hankel(3, 2, &[3.0, 2.0, 0.0, 0.0], o)?,
        General::sparse(3, 2, &[(0, 0, 2.0), (0, 1, 3.0), (1, 1, 2.0)], o)?,
        General::from_entries(3, 2, block, o)?,
    ] {
        assert_close(&made.svdvals(o)?, &[4.0, 1.0], 1e-14);
    }
    let a = General::dense(3, 2, &entries, o)?;
    let svd = Svd::from_bytes(&a.svd(o)?.to_bytes()?)?;
    assert_close(&svd.values()?, &[4.0, 1.0], 1e-14);
    let v: Vec<f64> = svd.vectors(Side::V, 0..1)?;
    assert_close(&a.multiply(Op::Plain, &v)?, &svd.apply(Side::U, Op::Plain, &[4.0, 0.0])?, 1e-14);
    assert_close(&svd.filter(&[0.25, 1.0], &[5.0, 2.0, 9.0])?, &[1.0, 1.0], 1e-14);
    assert!(svd.check(&a, 0, o)?.residual < 1e-14);
    assert_eq!(svd.filter(&[1.0], &[5.0, 2.0, 9.0]).unwrap_err().kind(), ErrorKind::Argument);
    Ok(())
}
