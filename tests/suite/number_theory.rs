//! The number theory built-ins, as a worksheet sees them.

use crate::support::{fails, passes, run, worksheets_pass};

#[test]
fn worksheets() {
    worksheets_pass("tests/worksheets/number_theory", &[]);
}

#[test]
fn an_error_names_the_domain() {
    let cases: &[(&str, &[&str])] = &[
        ("η(0)", &["η(n)", "a positive integer", "it is 0"]),
        ("φ(-2..2)", &["φ(n)", "a positive integer", "it is -2"]),
        ("σ(1/2, 6)", &["k to be an integer", "1/2"]),
        ("μ(\"six\")", &["a positive integer"]),
        ("isprime(1.0e20)", &["an integer", "lost its last digits"]),
        ("π(2^63)", &["below 2^63"]),
        ("π(∞)", &["a finite real number"]),
        ("nextprime(√(-2))", &["a finite real number"]),
        ("prime(0)", &["a positive integer"]),
        ("prime(10^18)", &["at most 2·10^17"]),
        ("prevprime(2)", &["above 2"]),
        ("factor(0)", &["other than 0"]),
        ("powmod(2, -1, 6)", &["no inverse modulo 6", "share the factor 2"]),
        ("invmod(3, 0)", &["m to be a positive integer"]),
        ("chinese([1; 0; 2], [4; 5; 6])", &["1 modulo 4 and 2 modulo 6"]),
        ("chinese([1; 2], [4])", &["as many residues as moduli"]),
        ("jacobi(3, 8)", &["an odd positive integer"]),
        ("sqrtmod(2, 15)", &["2 is not a square modulo 15"]),
        ("order(6, 9)", &["coprime"]),
        ("primroot(15)", &["2p^k"]),
        ("primroot((2^521 - 1)(2^607 - 1))", &["no primitive root"]),
        ("valuation(8, 1)", &["an integer ≥ 2"]),
        ("digits(-1)", &["an integer ≥ 0"]),
        ("contfrac(√2 + √3)", &["contfrac(x, n)"]),
    ];
    cases.iter().for_each(|(call, words)| fails(&format!("{call} ="), 1, words));
}

#[test]
fn what_is_too_large_is_refused_at_once() {
    for call in ["primes(10^15)", "primes(10^30)", "divisors(200!)", "σ(10^30, 2)", "contfrac(√2, 10^20)"] {
        fails(&format!("{call} ="), 1, &["too large"]);
    }
}

#[test]
fn a_probable_prime_is_called_that() {
    let says_probable = |call: &str| {
        let run = run(&["-e", &format!("{call} =")]);
        assert_eq!(run.status, 0, "{call}\n{}", run.stderr);
        (run.stdout + &run.stderr).contains("probable prime")
    };
    for call in ["isprime(2^89 - 1)", "nextprime(2^64)", "φ(3(2^89 - 1))", "factor(2^89 - 1)", "order(2, 2^89 - 1)"] {
        assert!(says_probable(call), "{call}");
    }
    for call in ["isprime(2^64 - 59)", "isprime(2^67 - 1)", "factor(2^67 - 1)", "η(10^100)"] {
        assert!(!says_probable(call), "{call}");
    }
}

#[test]
fn long_work_obeys_the_time_limit() {
    let hard = "factor((2^127 - 1)(2^107 - 1)(2^89 - 1))";
    for call in [hard, "π(10^18)", "isprime(2^86243 - 1)", "3^(6·10^8)", "powmod(3, 7^10^5, 10^10^5 + 1)"] {
        let run = run(&["--timeout", "0.2", "-e", &format!("x := {call}")]);
        assert!(run.status == 1 && run.stderr.contains("time limit"), "{call}\n{}", run.stderr);
    }
}

#[test]
fn a_giant_shows_its_length_without_being_converted() {
    let shown = passes("2^57885161 - 1 =");
    assert!(["17425170", "581887266", "724285951"].iter().all(|part| shown.contains(part)), "{shown}");
}
