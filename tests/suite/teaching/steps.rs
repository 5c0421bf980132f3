use super::rows;
use crate::support::{fails, passes};

#[test]
fn euclid_divides_as_in_the_textbooks() {
    assert_eq!(rows(&passes("steps(gcd(462, -1071))"))[1..], ["1071 462 2 147", "462 147 3 21", "147 21 7 0"]);
    let output = passes("steps(egcd(240, 46))");
    assert_eq!(rows(&output)[3..], ["5 10 1 -5", "4 6 -4 21", "1 4 5 -26", "1 2 -9 47", "2 0 23 -120"]);
    assert!(passes("steps(gcd(0, 0))").ends_with("= 0\n"));
}

#[test]
fn pell_runs_through_the_convergents() {
    assert_eq!(
        rows(&passes("steps(pell(7))"))[1..],
        ["0 0 1 2 2 1 -3", "1 2 3 1 3 1 2", "2 1 2 1 5 2 -3", "3 1 3 1 8 3 1"]
    );
    let output = passes("steps(pell(61), 4)");
    assert!(output.contains("period is 11") && rows(&output)[5].ends_with("1766319049 226153980 1"), "{output}");
}

#[test]
fn elimination_names_each_operation() {
    assert!(passes("steps(rref([a, 1]))").contains("R1 ← R1/a, if that is not 0"));
    let output = passes("steps(rref([0, 0, 0; 2, 4, 6; -1, -2, 1]))");
    let operations: Vec<_> = output.lines().filter(|line| line.starts_with(['R', 'S'])).collect();
    assert_eq!(
        operations,
        ["Swap R1 and R2", "R1 ← R1/2", "R3 ← R3 + R1", "Swap R2 and R3", "R2 ← R2/4", "R1 ← R1 - 3·R2"]
    );
    assert!(rows(&output).ends_with(&["[1, 2, 0", "0, 0, 1", "0, 0, 0]"].map(String::from)));
}

#[test]
fn solutions_satisfy_their_equations() {
    let mut random = fastrand::Rng::with_seed(7);
    let (mut worksheet, mut systems) = (String::new(), Vec::new());
    for _ in 0..60 {
        let names = &["x", "y", "z", "w"][..random.usize(2..=4)];
        let count = random.usize(1..names.len());
        let point: Vec<i64> = names.iter().map(|_| random.i64(-9..9)).collect();
        let mut equation = || {
            let coefficients: Vec<i64> = names.iter().map(|_| random.i64(-40..40)).collect();
            let terms: Vec<_> = coefficients.iter().zip(names).map(|(a, name)| format!("({a})·{name}")).collect();
            (terms.join(" + "), coefficients.iter().zip(&point).map(|(a, x)| a * x).sum::<i64>())
        };
        let system: Vec<_> = (0..count).map(|_| equation()).collect();
        let written: Vec<_> = system.iter().map(|(left, right)| format!("{left} = {right}")).collect();
        worksheet += &format!("steps([{}], [{}])\n", written.join("; "), names.join(", "));
        systems.push(system);
    }
    let output = passes(&worksheet);
    let answers: Vec<_> = output.lines().filter_map(|line| line.strip_prefix("So ")).collect();
    assert_eq!(answers.len(), systems.len());
    let mut claims = String::new();
    for (answer, system) in answers.iter().zip(systems) {
        let values = answer.split(", for any").next().unwrap();
        claims.extend(system.iter().map(|(left, right)| format!("{left} substitute, {values} → {right}\n")));
    }
    passes(&claims);
}

#[test]
fn every_spelling_of_an_equation_is_read() {
    let plain = passes("steps(124x - 365y = 4567)");
    assert!(plain.contains("x = 365t_1 + 28, y = 124t_1 - 3"), "{plain}");
    for other in ["124x - 365y - 4567", "124x = 365y + 4567, [x, y]", "124x - 365y = 4567 solve, [x, y], integer →"] {
        assert_eq!(passes(&format!("steps({other})")), plain);
    }
    assert_eq!(passes("x := 1\nsteps(124x - 365y = 4567, [x, y])"), plain);
    assert!(passes("steps(mod(3x, 7) = 2)").contains("x = 7t_1 + 3"));
    for impossible in ["6x + 9y = 7", "2x + 4y + 6z = 1", "[x + y = 1; x - y = 0]"] {
        assert!(passes(&format!("steps({impossible})")).ends_with("no integer solution.\n"));
    }
}

#[test]
fn misuse_is_explained() {
    fails("steps(x^2 + y = 3)", 1, &["not linear"]);
    fails("steps(x + y + 12xy = 3)", 1, &["two ways"]);
    fails("steps(η(10))", 1, &["gcd", "pell"]);
    fails("f(x) := x\nsteps(f(1))", 1, &["trace(f(1))"]);
    fails("steps(pell(9))", 1, &["perfect square"]);
    fails("steps(rref([0.1, 1; 2, 3]))", 1, &["exact entries"]);
    fails("x := 1\nsteps(2x = 2)", 1, &["no unknown"]);
}
