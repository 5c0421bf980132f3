//! Diophant inside a Rust program. Run it with `cargo run --no-default-features --example embed`.

use std::time::Duration;

use diophant::{BigInt, Engine, Error, ErrorKind};

const LUCAS_LEHMER: &str = "
is_mersenne(p) :=
    s ← 4
    for k ∈ 3..p
        s ← mod(s^2 - 2, 2^p - 1)
    return s = 0
";

fn main() -> Result<(), Error> {
    let mut engine = Engine::new();

    // Define a program, then call it with Rust values.
    engine.run(LUCAS_LEHMER)?;
    println!("2^127 - 1 is prime: {}", engine.call::<bool>("is_mersenne", (127,))?);

    // Integers of any size go in, and arrays come out.
    engine.set("n", (BigInt::from(1) << 64) + 1)?;
    let factors: Vec<Vec<u64>> = engine.eval("factor(n)")?;
    println!("2^64 + 1 has the primes and exponents {factors:?}");

    // Closures take the output, and become functions of the language.
    engine.on_output(|output| print!("  | {}", output.text));
    engine.register("ones", |n: u64| n.count_ones());
    engine.run("print(\"primes below 100 with five ones in binary:\", search(p ∈ primes(100), ones(p) = 5)ᵀ)")?;

    // An error knows its kind and its place.
    if let Err(error) = engine.run("nextprim(10)") {
        println!("{:?} error at {error}", error.kind());
    }

    // Another thread can stop a run, and so can a limit. Either way the definitions stay.
    let mut limits = engine.limits();
    limits.time = Some(Duration::from_secs(5));
    engine.set_limits(limits);
    let interrupter = engine.interrupter();
    std::thread::spawn(move || {
        std::thread::sleep(Duration::from_millis(200));
        interrupter.interrupt();
    });
    match engine.call::<bool>("is_mersenne", (1_257_787,)) {
        Err(error) if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::Timeout) => {
            println!("gave up: {error}")
        }
        other => println!("2^1257787 - 1 is prime: {}", other?),
    }
    println!("n is still {}", engine.get::<BigInt>("n")?);
    Ok(())
}
